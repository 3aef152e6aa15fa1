"""Ground terms as numbers, and arithmetic and comparisons on columns of them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..model.rows import Bools, Ints, ints
from ..model.terms import COMPARE, LARGEST_INTEGER, SMALLEST_INTEGER, parse_symbol
from .rules import Comparison, Compound, Declined, Operation, Symbol, Term
from .table import Table

_FIRST_SYMBOL = 1 << 32

# clingo's division rounds towards zero, as fmod does.
_OPERATIONS: dict[str, Callable[..., Ints]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: (left - np.fmod(left, right)) // right,
    "\\": np.fmod,
    "&": operator.and_,
    "?": operator.or_,
    "^": operator.xor,
    "minus": operator.neg,
    "~": operator.invert,
    "abs": np.abs,
}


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


ONE_BINDING = Frame({}, 1)


class Values(dict[str, int]):
    """The value of each term's text. An integer is its own value; other terms are counted from above 32 bits."""

    def __init__(self, constants: Mapping[str, str]) -> None:
        self._texts: list[str] = []
        self._ranks = ints()
        self.update({name: self[text] for name, text in constants.items()})

    def __missing__(self, text: str) -> int:
        if text.removeprefix("-").isdigit():
            self[text] = int(text)
        else:
            self[text] = _FIRST_SYMBOL + len(self._texts)
            self._texts.append(text)
        return self[text]

    def of(self, texts: Sequence[str]) -> Ints:
        return np.fromiter(map(self.__getitem__, texts), np.int64, len(texts))

    def texts(self, name: str, columns: Sequence[Ints], size: int, close: str = ")") -> list[str]:
        """The name applied to each row, as clingo would print it."""
        if not columns:
            return [name] * size
        template = f"{name}({','.join(['%s'] * len(columns))}{close}"
        return list(map(template.__mod__, zip(*map(self._printable, columns), strict=True)))

    def evaluate(self, term: Term, frame: Frame) -> Ints:
        match term:
            case str():
                return frame.columns[term]
            case Symbol():
                return np.full(frame.size, self[term.text])
            case Operation():
                return _computed(term.operator, self.evaluate_all(term.arguments, frame))
            case Compound():
                distinct = Table(len(term.arguments))
                numbers = distinct.add(self.evaluate_all(term.arguments, frame), frame.size)
                close = ")" if term.name or len(term.arguments) > 1 else ",)"
                return self.of(self.texts(term.name, distinct.columns, distinct.size, close))[numbers]

    def evaluate_all(self, terms: Iterable[Term], frame: Frame) -> list[Ints]:
        return [self.evaluate(term, frame) for term in terms]

    def holds(self, comparison: Comparison, frame: Frame) -> Bools:
        """The first place where two tuples differ decides."""
        sides = [self.evaluate_all(side, frame) for side in (comparison.left, comparison.right)]
        *earlier, (left, right) = zip(*sides, strict=True)
        for one, other in reversed(earlier):
            left, right = np.where(one == other, left, one), np.where(one == other, right, other)
        if comparison.operator not in ("=", "!="):
            left, right = self._in_order(left, right)
        return np.asarray(COMPARE[comparison.operator](left, right))

    def _in_order(self, *columns: Ints) -> Sequence[Ints]:
        """Numbers that compare as clingo compares the terms."""
        last = max(int(column.max(initial=0)) for column in columns) - _FIRST_SYMBOL
        if last < 0:
            return columns
        if last >= len(self._ranks):
            by_text = sorted(range(len(self._texts)), key=self._texts.__getitem__)  # leaves clingo little to do
            order = sorted(by_text, key=lambda index: parse_symbol(self._texts[index]))
            self._ranks = np.argsort(order) + _FIRST_SYMBOL
            if self._texts[order[0]] == "#inf":
                self._ranks[order[0]] = -_FIRST_SYMBOL
        return [
            np.where(one < _FIRST_SYMBOL, one, self._ranks.take(one - _FIRST_SYMBOL, mode="clip")) for one in columns
        ]

    def _printable(self, column: Ints) -> list[Any]:
        values: list[int] = column.tolist()
        if column.max(initial=0) < _FIRST_SYMBOL:
            return values
        return [value if value < _FIRST_SYMBOL else self._texts[value - _FIRST_SYMBOL] for value in values]


def require_integers(*columns: Ints) -> None:
    if any(column.max(initial=0) > LARGEST_INTEGER or column.min(initial=0) < SMALLEST_INTEGER for column in columns):
        raise Declined("a term is no integer of 32 bits")


def _computed(name: str, operands: list[Ints]) -> Ints:
    require_integers(*operands)
    if name in ("/", "\\") and not (operands[1].all() and (operands[0] > SMALLEST_INTEGER).all()):
        raise Declined("a division may be undefined")
    require_integers(result := _OPERATIONS[name](*operands))
    return result
