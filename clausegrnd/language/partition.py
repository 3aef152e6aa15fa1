"""Cuts the clause rules into parts that can be grounded apart, once the domain is known.

A large rule is sliced by the values of one variable. The cuts depend on the program and its data alone, never on the
number of cores, so the output does not either.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from clingo import Control, Function, Infimum, Supremum, Symbol, ast
from clingo.ast import AST, ComparisonOperator, Sign

from .heads import Piece, tied_by_vocabulary
from .sizes import Column, Sizes
from .syntax import atom_literal, function, variables

MAX_SLICES = 8

_MAX_LARGE_RULES = 500
_BOUNDS = ("!low", "!high")

Add = Callable[[str, Sequence[AST], Sequence[str]], None]  # a program part's name, statements and parameters


class Part(NamedTuple):
    name: str
    arguments: tuple[Symbol, ...]
    rule: int | None  # the source rule, if it has just one


def partition(control: Control, pieces: list[Piece], add: Add, sizes: Sizes, whole: bool) -> list[Part]:
    """Add the pieces to the control, and list the parts to ground. With `whole` there is just one."""
    tied = tied_by_vocabulary(pieces)
    large = [index for index, piece in enumerate(pieces) if not (whole or index in tied) and sizes.is_large(piece.rule)]
    if not large:
        add("clauses", [piece.rule for piece in pieces], ())
        return [Part("clauses", (), None)]

    large = large[:_MAX_LARGE_RULES]
    slicing = {index: found for index in large if (found := sizes.slicing_variable(pieces[index].rule))}
    pivots = _pivots(control, {column for _, column in slicing.values()}, add, pieces[0].rule.location)
    rest = [piece.rule for index, piece in enumerate(pieces) if index not in large]
    add("rest", rest, ())
    parts = [Part("rest", (), None)]
    for index in large:
        rule, name = pieces[index].rule, f"rule{index}"
        variable, column = slicing.get(index, (None, None))
        if variable is not None and column is not None and pivots[column]:
            add(name, [rule.update(body=[*rule.body, *_between_bounds(variable)])], _BOUNDS)
            cuts = [Infimum, *pivots[column], Supremum]
            parts += [Part(name, bounds, pieces[index].source) for bounds in pairwise(cuts)]
        else:
            add(name, [rule], ())
            parts.append(Part(name, (), pieces[index].source))
    return parts


def by_rule(pieces: list[Piece], add: Add) -> list[Part]:
    """A part for each piece. Those that range over a vocabulary come after all that make it."""
    ordered = sorted(pieces, key=lambda piece: (bool(piece.ranges_over), piece.source is not None))
    for index, piece in enumerate(ordered):
        add(f"rule{index}", [piece.rule], ())
    return [Part(f"rule{index}", (), piece.source) for index, piece in enumerate(ordered)]


def _pivots(control: Control, columns: set[Column], add: Add, place: ast.Location) -> dict[Column, list[Symbol]]:
    """For each column, the values that cut it into slices with equally many values."""
    names = {column: f"!values{number}" for number, column in enumerate(sorted(columns))}
    rules = []
    for ((predicate, arity), position), name in names.items():
        arguments = variables(place, [f"X{index}" for index in range(arity)])
        head = atom_literal(place, name, [arguments[position]])
        rules.append(ast.Rule(place, head, [atom_literal(place, predicate, arguments)]))
    add("values", rules, ())
    control.ground([("values", [])])
    pivots = {}
    for column, name in names.items():
        atoms = list(control.symbolic_atoms.by_signature(name, 1))
        sample = sorted(atom.symbol.arguments[0] for atom in atoms[:: len(atoms) // 200 + 1])
        slices = min(MAX_SLICES, len(sample))
        pivots[column] = [sample[len(sample) * cut // slices] for cut in range(1, slices)]
        if control.symbolic_atoms[Function(name, [Supremum])] is not None:
            pivots[column] = []  # no slice would hold it
    return pivots


def _between_bounds(variable: AST) -> list[AST]:
    place = variable.location
    comparisons = (ComparisonOperator.GreaterEqual, ComparisonOperator.LessThan)
    return [
        ast.Literal(place, Sign.NoSign, ast.Comparison(variable, [ast.Guard(comparison, function(place, bound))]))
        for comparison, bound in zip(comparisons, _BOUNDS, strict=True)
    ]
