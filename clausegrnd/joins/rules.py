"""Plain rules as plain data. They are made in clingo's process, which loads no NumPy, and run in the reader's."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ..errors import Error, Location
from ..model.terms import Signature


class Declined(Error):
    """The joins have met something that they leave to clingo."""


class Symbol(NamedTuple):
    text: str  # as clingo prints it, or the name of a constant


class Operation(NamedTuple):
    operator: str
    arguments: tuple[Term, ...]


class Compound(NamedTuple):
    name: str  # empty for a tuple
    arguments: tuple[Term, ...]


Term = str | Symbol | Operation | Compound  # a str is a variable


class Match(NamedTuple):
    """A positive literal. Its variables differ; any other argument is an equation beside it."""

    signature: Signature
    variables: tuple[str, ...]


class Lookup(NamedTuple):
    """A literal under `not` or `not not`."""

    signature: Signature
    arguments: tuple[Term | None, ...]  # None for `_`
    wanted: bool


class Comparison(NamedTuple):
    """Of two equally long tuples."""

    left: tuple[Term, ...]
    operator: str
    right: tuple[Term, ...]


class Interval(NamedTuple):
    variable: str
    low: Term
    high: Term


Literal = Match | Lookup | Comparison | Interval


class Head(NamedTuple):
    signature: Signature
    arguments: tuple[Term, ...]
    condition: list[Literal]


class PlainRule(NamedTuple):
    heads: list[Head]
    body: list[Literal]
    is_item: bool  # each instance's heads make one item; otherwise they are only derived or declared
    place: Location | None

    @property
    def reads(self) -> list[Signature]:
        literals = [*self.body, *(literal for head in self.heads for literal in head.condition)]
        return [literal.signature for literal in literals if isinstance(literal, Match | Lookup)]


class Joins(NamedTuple):
    """The share of a program that clingo does not ground."""

    rules: list[PlainRule]  # each after those whose atoms it reads
    constants: dict[str, str]
    facts: dict[Signature, bytes]
    imported: list[Signature]  # the predicates whose atoms clingo sends, in this order
    shown: list[Signature]  # the domain predicates that answers list


def variables_in(terms: Iterable[Term | None]) -> set[str]:
    found = set()
    for term in terms:
        if isinstance(term, str):
            found.add(term)
        elif isinstance(term, Operation | Compound):
            found |= variables_in(term.arguments)
    return found


def variables_of(literal: Literal) -> set[str]:
    match literal:
        case Match():
            return set(literal.variables)
        case Lookup():
            return variables_in(literal.arguments)
        case Comparison():
            return variables_in(literal.left + literal.right)
        case Interval():
            return variables_in(literal)


def equated(literal: object) -> Iterator[tuple[Term, Term]]:
    """The two sides of an equation, in both orders."""
    if isinstance(literal, Comparison) and literal.operator == "=":
        (left,), (right,) = literal.left, literal.right
        yield from ((left, right), (right, left))


def bound_by(literals: Sequence[Literal], outer: set[str]) -> set[str]:
    """The variables that get values. Unlike clingo, joins do not solve X+1 = Y for X."""
    bound = outer.union(*(literal.variables for literal in literals if isinstance(literal, Match)))
    givers = [(left, variables_in([right])) for literal in literals for left, right in equated(literal)]
    givers += [(one.variable, variables_in([one.low, one.high])) for one in literals if isinstance(one, Interval)]
    while new := {name for name, needed in givers if isinstance(name, str) and needed <= bound} - bound:
        bound |= new
    return bound
