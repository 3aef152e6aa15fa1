"""Bounds that comparisons such as `0 < X, X < Y, Y <= 9` put on variables. clingo lets them bind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from ..model.terms import LARGEST_INTEGER, SMALLEST_INTEGER
from .trees import BodyPart, Comparison, Number, Operation, Range, Term, Variable

_MOST_ROUNDS = 1000  # bounds that creep towards each other are sound at any point
_CONSTANT = ""

Sum = Counter[str]  # the factor of each variable, and under _CONSTANT the rest


def integer_bounds(parts: Iterable[BodyPart]) -> dict[str, tuple[int, int]]:
    """For each variable that is bounded on both sides."""
    sums = [found for part in parts for found in _not_negative(part)]
    bounds: dict[tuple[str, bool], int] = {}  # by variable, and whether it is the upper one
    for _ in range(_MOST_ROUNDS):
        before = dict(bounds)
        if not all(_tighten(one, bounds) for one in sums):
            return {name: (1, 0) for one in sums for name, factor in one.items() if factor and name != _CONSTANT}
        if bounds == before:
            break
    return {
        name: (max(bounds[name, False], SMALLEST_INTEGER), min(bounds[name, True], LARGEST_INTEGER))
        for name, upper in bounds
        if upper and (name, False) in bounds
    }


def _tighten(total: Sum, bounds: dict[tuple[str, bool], int]) -> bool:
    """Returns whether the sum can still reach 0."""
    factors = {name: factor for name, factor in total.items() if factor and name != _CONSTANT}
    most = {name: factor * bounds[name, factor > 0] for name, factor in factors.items() if (name, factor > 0) in bounds}
    slack = total[_CONSTANT] + sum(most.values())
    if len(most) == len(factors) and slack < 0:
        return False
    for name, factor in factors.items():
        if len(most) - (name in most) == len(factors) - 1:
            others = slack - most.get(name, 0)
            bound = -(others // factor) if factor > 0 else others // -factor
            bound = min(max(bound, SMALLEST_INTEGER - 1), LARGEST_INTEGER + 1)
            bounds[name, factor < 0] = (max if factor > 0 else min)(bound, bounds.get((name, factor < 0), bound))
    return True


def _not_negative(part: BodyPart) -> Iterator[Sum]:
    gaps: list[tuple[Term, Term, int]] = []  # the first is above the second by at least the third
    if isinstance(part, Range):
        gaps = [(part.variable, part.low, 0), (part.high, part.variable, 0)]
    elif isinstance(part, Comparison) and part.operator != "!=":
        strict = int(part.operator in ("<", ">"))
        gaps += [(part.left, part.right, strict)] * ("<" not in part.operator)
        gaps += [(part.right, part.left, strict)] * (">" not in part.operator)
    for larger, smaller, gap in gaps:
        total: Sum = Counter({_CONSTANT: -gap})
        if _add(larger, 1, total) and _add(smaller, -1, total):
            yield total


def _add(term: Term, factor: int, total: Sum) -> bool:
    """Returns whether the term is linear."""
    match term:
        case Number(value):
            total[_CONSTANT] += factor * value
            return True
        case Variable(name):
            total[name] += factor
            return True
        case Operation("neg", (operand,)):
            return _add(operand, -factor, total)
        case Operation("+" | "-" as sign, (left, right)):
            return _add(left, factor, total) and _add(right, factor if sign == "+" else -factor, total)
        case Operation("*", (Number(value), other) | (other, Number(value))):
            return _add(other, factor * value, total)
    return False
