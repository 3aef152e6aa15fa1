"""OPB, the format of the pseudo-Boolean competitions.

What is written keeps to the part that old solvers such as MiniSat+ read: no `~x`, no `<=`, no empty sum.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

import numpy as np

from ..errors import Error, Location, warn
from ..files.reading import Text
from ..files.words import joined, lines
from ..lowering.choices import Choices
from ..lowering.clausal import arcs_as_clauses
from ..lowering.inequalities import inequalities, inequality_count
from ..lowering.objective import with_soft_literals
from ..model.formula import Formula
from .legend import MAX_VARIABLES, legend_text, read_legend, without_comments
from .numbers import LARGEST_NUMBER, locate_word
from .sums import formula_of_sums, objective_terms, read_sums, relation_words, term_words, without_empty_clauses


class _Writer:
    def lower(self, formula: Formula, choices: Choices) -> Formula:
        formula = with_soft_literals(arcs_as_clauses(formula, choices))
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


_DIGITS_TO_ZEROS = bytes.maketrans(b"123456789", b"0" * 9)
_NUMBER = rb"[-+]?+\s*+\d{1,19}+"
_TERMS = rb"(?>\s*+" + _NUMBER + rb"\s*+\*?+\s*+~?+x[1-9]\d{0,9}+(?![\w]))*+\s*+"
_OBJECTIVE = re.compile(rb"\s*+(min|max)\s*:(" + _TERMS + rb");")
_CONSTRAINTS = re.compile(rb"(?>" + _TERMS + rb"(?:>=|<=|=)\s*+" + _NUMBER + rb"\s*+;)*+\s*+")


def read_opb(text: Text) -> Formula:
    """Also reads `<=`, `~x1`, `max:` and the old `+1*x1`."""
    legend = read_legend(text, "*")
    body = without_comments(text, "*")
    goal = _OBJECTIVE.match(body)
    start = goal.end() if goal else 0
    _check_syntax(text, body, start)
    rows, sought = read_sums(body[start:]), read_sums(goal[2] + b" >= 0;" if goal else b"")
    if goal and goal[1] == b"max":
        sought = sought._replace(weights=-sought.weights)
    used = max(int(np.abs(sums.literals.values).max(initial=0)) for sums in (rows, sought))
    return formula_of_sums(text, legend, _check_header(text, used, len(rows.bounds)), rows, sought if goal else None)


def _check_syntax(text: Text, body: bytes, start: int) -> None:
    for large in re.finditer(rb"\d{19,}", body) if b"0" * 19 in body.translate(_DIGITS_TO_ZEROS) else ():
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
