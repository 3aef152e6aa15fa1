"""Bounds on the integers that a term holds in a rule's instances. They decide which operations need a check."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ...language.arithmetic import EXACT
from ...language.trees import MIRRORED, BodyPart, Comparison, Literal, Number, Operation, Range, Term, Variable
from ...model.terms import LARGEST_INTEGER, SMALLEST_INTEGER, Signature
from ..store.relations import Relations

_ROUNDS = 3  # bounds are sound after any number of them


class Bounds(NamedTuple):
    low: int
    high: int
    is_sure: bool = True  # to be an integer, with no operation in it that could fail

    @property
    def fits(self) -> bool:
        return self.low >= SMALLEST_INTEGER and self.high <= LARGEST_INTEGER

    @property
    def magnitude(self) -> int:
        return max(-self.low, self.high)


ANY = Bounds(SMALLEST_INTEGER, LARGEST_INTEGER, is_sure=False)

Scope = dict[str, Bounds]


def column_bounds(relations: Relations, signature: Signature, place: int) -> Bounds:
    """Of a predicate that is complete."""
    return Bounds(*relations[signature].rows.integers(place))


def scope_of(parts: Iterable[BodyPart], outer: Scope, column: Callable[[Signature, int], Bounds]) -> Scope:
    scope = dict(outer)
    limits: list[tuple[Term, str, Term]] = []

    def narrow(name: str, bounds: Bounds) -> None:
        old = scope.get(name, ANY)
        low = max(old.low, bounds.low)
        scope[name] = Bounds(low, max(low, min(old.high, bounds.high)), old.is_sure or bounds.is_sure)

    for part in parts:
        if isinstance(part, Literal) and not part.nots:
            for place, term in enumerate(part.arguments):
                if isinstance(term, Variable):
                    narrow(term.name, column(part.signature, place))
        elif isinstance(part, Range):
            narrow(part.variable.name, ANY._replace(is_sure=True))
            limits += (part.variable, ">=", part.low), (part.variable, "<=", part.high)
        elif isinstance(part, Comparison) and part.operator != "!=":
            limits += part, (part.right, MIRRORED[part.operator], part.left)
    for variable, operator, term in limits * _ROUNDS:
        # Only an integer is a limit: every integer is below a name.
        if isinstance(variable, Variable) and (bounds := bounds_of(term, scope)).is_sure:
            low = ANY.low if "<" in operator else min(bounds.low + (operator == ">"), ANY.high)
            narrow(
                variable.name,
                Bounds(low, ANY.high if ">" in operator else bounds.high - (operator == "<"), operator == "="),
            )
    return scope


def bounds_of(term: Term, scope: Scope) -> Bounds:
    """Of a term whose operations are checked, and so stay within 32 bits."""
    match term:
        case Number(value):
            return Bounds(value, value)
        case Variable(name):
            return scope.get(name, ANY)
        case Operation():
            bounds = unchecked_bounds(term, scope)
            return bounds if bounds.fits else ANY
    return ANY


def unchecked_bounds(operation: Operation, scope: Scope) -> Bounds:
    """As if integers had no limit."""
    operands = [bounds_of(term, scope) for term in operation.arguments]
    left, right, operator = operands[0], operands[-1], operation.operator
    is_sure = left.is_sure and right.is_sure
    if operator in ("+", "-", "*"):
        corners = [EXACT[operator](one, other) for one in left[:2] for other in right[:2]]
        return Bounds(min(corners), max(corners), is_sure)
    if operator in ("neg", "~"):
        return Bounds(EXACT[operator](left.high), EXACT[operator](left.low), is_sure)
    if operator == "abs":
        return Bounds(0, left.magnitude, is_sure)
    if operator == "**":
        largest = max(1, EXACT["**"](left.magnitude, max(right.high, 0)))
        return Bounds(-largest, largest, is_sure and right.low >= 0)
    if operator in ("/", "\\"):
        largest = left.magnitude if operator == "/" else min(left.magnitude, max(right.magnitude - 1, 0))
        is_sure &= not right.low <= 0 <= right.high
    else:
        largest = 1 << max(left.magnitude, right.magnitude).bit_length()
    wraps = operator == "/" and left.low == ANY.low and right.low <= -1 <= right.high
    low = 0 if min(left.low, right.low) >= 0 else max(-largest, ANY.low)
    return Bounds(low, largest if wraps else min(largest, ANY.high), is_sure)
