"""Terms over columns of bindings: computing them, comparing them and matching them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from ...language.trees import Atomic, Call, Comparison, Function, Number, Operation, Span, Term, Variable, subterms
from ...model.rows import Bools, Ints
from ...model.terms import COMPARE, LARGEST_INTEGER, SMALLEST_INTEGER
from ..store.values import NAMES, Values, arities


class Frame(NamedTuple):
    """Bindings: row by row, a value for each variable."""

    columns: dict[str, Ints]
    size: int

    def take(self, rows: Ints) -> Frame:
        return Frame({name: column.take(rows) for name, column in self.columns.items()}, len(rows))

    def where(self, mask: Bools) -> Frame:
        return self if mask.all() else self.take(np.flatnonzero(mask))

    def only(self, names: set[str]) -> Frame:
        return Frame({name: column for name, column in self.columns.items() if name in names}, self.size)

    def having(self, name: str, column: Ints) -> Frame:
        return Frame(self.columns | {name: column}, self.size)


ONE_BINDING = Frame({}, 1)


class Failure(Exception):
    """An operation is undefined, or overflows, in some rows of a frame."""

    def __init__(self, span: Span, operands: tuple[Term, ...], rows: Bools, overflows: bool = False) -> None:
        self.span = span
        self.operands = operands
        self.rows = rows
        self.overflows = overflows
        self.goal: object = None  # the one that holds it, where a step serves several


def _divide(left: Any, right: Any) -> Any:
    """Towards zero, as clingo does."""
    return left // right if min(np.min(left), np.min(right)) >= 0 else (left - np.fmod(left, right)) // right


def _power(left: Any, right: Any) -> Any:
    exponent = np.where(np.abs(left) < 2, right, np.minimum(right, 33)).clip(0)
    too_large = np.abs(left).astype(float) ** exponent > 2.0**32
    return np.where(right < 0, 0, np.where(too_large, 2**32, np.power(left, np.where(too_large, 0, exponent))))


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "\\": lambda left, right: left - _divide(left, right) * right,
    "**": _power,
    "&": operator.and_,
    "?": operator.or_,
    "^": operator.xor,
    "~": operator.invert,
    "neg": operator.neg,
    "abs": np.abs,
}
_STAY_IN_RANGE = ("\\", "&", "?", "^", "~")


def evaluate(term: Term, frame: Frame, values: Values) -> Ints:
    """Raises Failure. The frame has a row."""
    match term:
        case Variable(name):
            return frame.columns[name]
        case Number(value):
            return np.full(frame.size, value)
        case Atomic(name) | Function(name, ()):
            return np.full(frame.size, values.name(name))
        case Function(name, arguments):
            return values.compounds(values.name(name), evaluate_all(arguments, frame, values), frame.size)
    assert isinstance(term, Operation)
    return _computed(term, frame, values)


def evaluate_all(terms: Iterable[Term], frame: Frame, values: Values) -> list[Ints]:
    return [evaluate(term, frame, values) for term in terms]


def ground_value(term: Term, values: Values) -> int | None:
    """None if it is not a value yet."""
    if any(isinstance(part, Variable | Operation | Call) for part in subterms([term])):
        return None
    return int(evaluate(term, ONE_BINDING, values)[0])


def require_integers(columns: Iterable[Ints], span: Span, operands: tuple[Term, ...]) -> None:
    for column in columns:
        if column.max() >= NAMES:
            raise Failure(span, operands, column >= NAMES)


def require_32_bits(column: Ints, span: Span) -> None:
    if column.max() > LARGEST_INTEGER or column.min() < SMALLEST_INTEGER:
        raise Failure(span, (), (column > LARGEST_INTEGER) | (column < SMALLEST_INTEGER), overflows=True)


def _computed(operation: Operation, frame: Frame, values: Values) -> Ints:
    kind, terms, span = operation
    first, last = terms[0], terms[-1]
    operands: list[Any] = [evaluate(first, frame, values)]
    if kind == "neg" and operands[0].max() >= NAMES:
        negated, defined = values.negated(operands[0])
        if not defined.all():
            raise Failure(span, terms, ~defined)
        require_32_bits(np.where(operands[0] < NAMES, negated, 0), span)
        return negated
    if len(terms) > 1:
        operands.append(np.int64(last.value) if isinstance(last, Number) else evaluate(last, frame, values))
    computed = (one for one, term in zip(operands, terms, strict=True) if not _is_integer(term))
    require_integers(computed, span, terms)
    if kind in ("/", "\\", "**"):
        undefined = (operands[0] == 0) & (operands[1] < 0) if kind == "**" else operands[1] == 0
        if undefined.any():
            raise Failure(span, terms, np.broadcast_to(undefined, frame.size))
    result: Ints = _OPERATIONS[kind](*operands)
    if kind not in _STAY_IN_RANGE:
        require_32_bits(result, span)
    return result


def _is_integer(term: Term) -> bool:
    return isinstance(term, Number) or (isinstance(term, Operation) and term.operator != "neg")


def holds(comparison: Comparison, frame: Frame, values: Values) -> Bools:
    ours, relation, theirs = comparison
    if isinstance(ours, Function) and isinstance(theirs, Function) and same_shape(ours, theirs):
        # Their first differing arguments decide, and they need not be built.
        pairs = [evaluate_all(side.arguments, frame, values) for side in (ours, theirs)]
        *earlier, (left, right) = zip(*pairs, strict=True)
        for one, other in reversed(earlier):
            left, right = np.where(one == other, left, one), np.where(one == other, right, other)
    else:
        left, right = evaluate(ours, frame, values), evaluate(theirs, frame, values)
    if relation not in ("=", "!=") and not (_is_integer(ours) and _is_integer(theirs)):
        left, right = values.comparable(left, right)
    return np.asarray(COMPARE[relation](left, right))


def same_shape(one: Function, other: Function) -> bool:
    return one.name == other.name and len(one.arguments) == len(other.arguments) > 0


def matched(patterns: Iterable[tuple[Term, Ints]], frame: Frame, values: Values) -> Frame:
    """The rows in which each column fits its pattern, with values for the new variables. No pattern computes."""
    columns, pending, fits = dict(frame.columns), list(patterns), np.ones(frame.size, bool)
    for pattern, column in pending:
        if isinstance(pattern, Variable):
            if columns.setdefault(pattern.name, column) is not column:
                fits &= columns[pattern.name] == column
        elif isinstance(pattern, Function) and (arity := len(pattern.arguments)):
            shaped = arities(column) == arity
            fits &= shaped
            example = column[shaped.argmax()] if shaped.any() else None
            parts = (
                [column] * (arity + 1) if example is None else values.parts(np.where(shaped, column, example), arity)
            )
            fits &= parts[0] == values.name(pattern.name)
            pending += zip(pattern.arguments, parts[1:], strict=True)
        else:
            fits &= column == ground_value(pattern, values)
    return Frame(columns, frame.size).where(fits)


def solved(side: Term, column: Ints, frame: Frame, values: Values) -> Frame:
    """The rows in which a term such as 2*X+1 can have the column's value, with the value of its variable."""
    assert isinstance(side, Operation)
    span, fits = side.span, np.ones(frame.size, bool)
    while isinstance(side, Operation):
        if side.operator == "neg":
            column, defined = values.negated(np.where(fits, column, 0))
            fits &= defined
            side = side.arguments[0]
            continue
        fits &= column < NAMES
        left, right = side.arguments
        number, inner = (right, left) if isinstance(right, Number) else (left, right)
        assert isinstance(number, Number)
        if side.operator == "*":
            fits &= column % number.value == 0
            column = column // number.value
        elif side.operator == "+":
            column = column - number.value
        else:
            column = column + number.value if number is right else number.value - column
        require_32_bits(np.where(fits, column, 0), span)
        side = inner
    require_32_bits(np.where(fits & (column < NAMES), column, 0), span)
    rows = np.flatnonzero(fits)
    return matched([(side, column.take(rows))], frame.take(rows), values)
