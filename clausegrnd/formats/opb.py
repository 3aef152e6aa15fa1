"""OPB, the format of the pseudo-Boolean competitions.

What is written keeps to the part that old solvers such as MiniSat+ read: no `~x`, no `<=`, no empty sum.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..errors import Error, Location, warn
from ..formula import NO_RULE, Formula
from ..lowering.extension import Extension
from ..lowering.inequalities import Inequalities, inequalities, inequality_count, merged_terms
from ..lowering.linear import add_sums
from ..lowering.objective import folded_weights, with_soft_literals
from ..reading import Text
from ..rows import Ints, Rows, ints
from .dimacs import MAX_VARIABLES
from .legend import legend_text, read_legend, stored_formula, with_stored_objective
from .numbers import LARGEST_NUMBER, locate_word
from .words import Words, glued, joined, lines, numerals


class _Writer:
    def lower(self, formula: Formula) -> Formula:
        formula = with_soft_literals(formula)
        objective_terms(formula, LARGEST_NUMBER, "opb")
        return without_empty_clauses(formula)

    def chunks(self, lowered: Formula) -> Iterator[bytes]:
        count = inequality_count(lowered)
        yield f"* #variable= {lowered.variable_count} #constraint= {count}\n".encode()
        yield legend_text(lowered, "*", count)
        variables, coefficients = objective_terms(lowered, LARGEST_NUMBER, "opb")
        if len(variables):
            yield b"min: " + joined(term_words(variables, coefficients)) + b";\n"
        for rows in inequalities(lowered):
            words = term_words(rows.variables.values, rows.coefficients)
            yield lines(rows.variables, words, b"", relation_words(rows, b" ;\n"))


OPB = _Writer()


def objective_terms(lowered: Formula, largest_total: int, target: str) -> tuple[Ints, Ints]:
    """The variables and coefficients of the sum to minimise. The soft literal x with weight w gives -w x."""
    if lowered.objective is None:
        return ints(), ints()
    literals = lowered.objective.clauses.values
    return np.abs(literals), -np.sign(literals) * folded_weights(lowered.objective, largest_total, target)


def term_words(variables: Ints, coefficients: Ints) -> Words:
    signs = np.where(coefficients < 0, b"", b"+")
    return glued(signs, numerals(coefficients), numerals(variables, b" x", b" "))


def relation_words(rows: Inequalities, ending: bytes) -> Words:
    return glued(np.where(rows.exact, b"= ", b">= "), numerals(rows.bounds, after=ending))


def without_empty_clauses(formula: Formula) -> Formula:
    """Two opposite unit clauses in the place of the empty one."""
    empty = formula.clauses.lengths == 0
    if not empty.any():
        return formula
    extension = Extension(
        replace(formula, clauses=formula.clauses.take(~empty), clause_rules=formula.clause_rules[~empty])
    )
    variable = extension.new_variables(1)
    extension.add_clauses(Rows.from_columns(np.concatenate([variable, -variable])), formula.clause_rules[empty][0])
    return extension.formula()


_NUMBER = rb"[-+]?\s*+\d{1,19}+"
_TERMS = rb"(?:\s*+" + _NUMBER + rb"\s*+\*?\s*+~?x[1-9]\d{0,9}+(?![\w]))*+\s*+"
_OBJECTIVE = re.compile(rb"\s*+(min|max)\s*:(" + _TERMS + rb");")
_CONSTRAINTS = re.compile(rb"(?:" + _TERMS + rb"(?:>=|<=|=)\s*+" + _NUMBER + rb"\s*+;)*+\s*+")
_RELATIONS = {b">=": 1, b"<=": 2, b"=": 3}
_LARGEST_SUM = 2**61  # leaves room to subtract sums from bounds in 64 bits


def read_opb(text: Text) -> Formula:
    """Also reads `<=`, `~x1`, `max:` and the old `+1*x1`."""
    legend = read_legend(text, "*")
    body = re.sub(rb"(?m)^[ \t]*\*.*", b"", text.data)
    goal = _OBJECTIVE.match(body)
    start = goal.end() if goal else 0
    _check_syntax(text, body, start)
    literals, weights, relations, bounds = _read_rows(body[start:])
    sought = _read_rows(goal[2] + b" >= 0;" if goal else b"")
    used = max(int(np.abs(rows.values).max(initial=0)) for rows in (literals, sought[0]))
    variable_count = _check_header(text, used, len(literals))
    for numbers, largest in ((weights, _LARGEST_SUM), (sought[1], LARGEST_NUMBER)):
        if sum(np.abs(numbers).tolist()) > largest:
            raise Error(f"the coefficients add up to more than {largest:,}", Location(text.name))
    bounds = np.clip(bounds, -_LARGEST_SUM - 1, _LARGEST_SUM + 1)

    extension = Extension(stored_formula(text, legend, variable_count, Rows.from_lists()))
    lower = np.where(relations == _RELATIONS[b"<="], -_LARGEST_SUM, bounds)
    upper = np.where(relations == _RELATIONS[b">="], _LARGEST_SUM, bounds)
    always = np.zeros(len(literals), np.int64)
    linear = add_sums(extension, literals, weights, lower, upper, always, always + NO_RULE)
    formula = extension.formula(linear=linear)
    if not goal and not (legend and legend.levels):
        return formula
    variables, coefficients, constants = merged_terms(sought[0], sought[1] * (-1 if goal and goal[1] == b"max" else 1))
    soft = Rows.from_columns(-np.sign(coefficients) * variables.values)
    offset = int(constants.sum()) + sum(coefficients[coefficients < 0].tolist())
    return with_stored_objective(formula, legend, soft, np.abs(coefficients), offset)


def _check_syntax(text: Text, body: bytes, start: int) -> None:
    for large in re.finditer(rb"\d{19,}", body):
        if len(large[0]) > 19 or int(large[0]) > LARGEST_NUMBER:
            raise Error("this number is outside 64 bits", locate_word(text, body, large.start()))
    good = _CONSTRAINTS.match(body, start)
    position = good.end() if good else start
    if position == len(body):
        return
    lead = re.compile(rb"(?:(?:min|max)\s*:)?" if not body[:position].strip() else b"")
    sound = re.compile(lead.pattern + _TERMS + rb"(?:(?:>=|<=|=)\s*+(?:" + _NUMBER + rb"\s*+)?)?").match(body, position)
    fault = sound.end() if sound else position
    if fault == len(body):
        raise Error(
            "the last constraint is unfinished: the file may be cut short",
            locate_word(text, body, len(body.rstrip()) - 1),
        )
    cause = "expected terms such as +2 x1, then >=, <= or =, a number and ;"
    if re.match(rb"~?x\d", body[fault:]) and re.search(rb"x\d+\s*$", body[position:fault]):
        cause = "products of variables are not supported"
    raise Error(cause, locate_word(text, body, fault))


def _read_rows(body: bytes) -> tuple[Rows, Ints, Ints, Ints]:
    """Well-formed constraints become pairs of numbers: (weight, literal) for a term, (relation, 0), (bound, 0)."""
    body = re.sub(rb"(?<=[-+])\s+", b"", body).replace(b"~x", b" -").replace(b"x", b" ").replace(b"*", b" ")
    for relation, code in _RELATIONS.items():
        body = body.replace(relation, b" %d 0 " % code)
    body = body.replace(b";", b" 0 ").replace(b"+", b" ").replace(b"-", b" -")
    numbers, literals = (np.fromstring(body, np.int64, sep=" ") if body.strip() else ints()).reshape(-1, 2).T
    marks = np.flatnonzero(literals == 0)
    lengths = np.diff(marks[::2], prepend=-2) - 2
    terms = literals != 0
    return Rows.from_lengths(literals[terms], lengths), numbers[terms], numbers[marks[::2]], numbers[marks[1::2]]


def _check_header(text: Text, used: int, count: int) -> int:
    """Returns the number of variables."""
    header = re.match(rb"\s*(\*\s*#variable=\s*(\d{1,18})\s+#constraint=\s*(\d{1,18}))", text.data)
    variables, declared = (int(header[2]), int(header[3])) if header else (used, count)
    location = text.at(*header.span(1)) if header else Location(text.name)
    if max(used, variables) > MAX_VARIABLES:
        raise Error(f"more than {MAX_VARIABLES:,} variables are not supported", location)
    if used > variables:
        raise Error(f"the file declares {variables} variables and uses x{used}", location)
    if count < declared:
        raise Error(f"the file declares {declared} constraints and holds {count}: it may be cut short", location)
    if count > declared:
        warn(f"the file declares {declared} constraints and holds {count}; all are read", location)
    return variables
