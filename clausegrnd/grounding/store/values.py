"""Ground terms as numbers, so that equal terms are equal numbers.

An integer is itself. Any other term has its arity plus one in the bits from 33 up, and below them its number among
the names, or among the compounds of that arity. Strings, #inf and #sup count as names.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

import numpy as np

from ...language.trees import INFIMUM, SUPREMUM, negated_name
from ...model.rows import Bools, Ints, Rows, distinct, ints
from .compounds import Compounds

SHIFT = 33
NAMES = 1 << SHIFT  # all integers are below, even a sum that leaves 32 bits
ROW_MASK = NAMES - 1

_ESCAPE = re.compile(r"\\(.)")


def arities(values: Ints) -> Ints:
    """-1 for an integer."""
    return ints(np.maximum(values >> SHIFT, 0) - 1)


def by_arity(arity_of: Ints) -> Iterator[tuple[int, Ints]]:
    """Each arity with its rows."""
    if len(arity_of) and (arity_of == arity_of[0]).all():
        yield int(arity_of[0]), np.arange(len(arity_of))
        return
    for arity in distinct(arity_of).tolist():
        yield arity, np.flatnonzero(arity_of == arity)


class Values:
    def __init__(self) -> None:
        self.names: list[str] = []
        self._numbers: dict[str, int] = {}
        self._compounds: dict[int, Compounds] = {}  # by arity
        self._ranks = (ints(), ints())

    def name(self, text: str) -> int:
        if (value := self._numbers.get(text)) is None:
            value = self._numbers[text] = NAMES + len(self.names)
            self.names.append(text)
        return value

    def compounds(self, name: int | Ints, arguments: Sequence[Ints], size: int) -> Ints:
        arity = len(arguments)
        if not arity:
            return np.broadcast_to(name, size).copy()
        if arity not in self._compounds:
            self._compounds[arity] = Compounds(arity)
        return self._compounds[arity].rows(name, arguments, size) + np.int64(arity + 1 << SHIFT)

    def parts(self, values: Ints, arity: int) -> list[Ints]:
        """The names and the arguments of terms that all have this arity."""
        if not arity or not len(values):
            return [values] * (arity + 1)
        rows = values & ROW_MASK
        return [column.take(rows) for column in self._compounds[arity].table.columns]

    def arguments(self, values: Ints) -> Rows:
        counts = np.maximum(arities(values), 0)
        found = Rows.from_lengths(np.empty(counts.sum(), np.int64), counts)
        for arity, rows in by_arity(counts):
            for place, column in enumerate(self.parts(values.take(rows), arity)[1:]):
                found.values[found.starts.take(rows) + place] = column
        return found

    def negated(self, values: Ints) -> tuple[Ints, Bools]:
        """Also tells which have a negation: strings, #inf and #sup have none."""
        result, defined = -values, np.ones(len(values), bool)
        for arity, rows in by_arity(arities(values)):
            if arity >= 0:
                names, *arguments = self.parts(values.take(rows), arity)
                different = distinct(names)
                texts = [self.names[number] for number in (different - NAMES).tolist()]
                opposite = ints([0 if text[:1] in ('"', "#") else self.name(negated_name(text)) for text in texts])
                names = opposite.take(different.searchsorted(names))
                result[rows], defined[rows] = self.compounds(names, arguments, len(rows)), names > 0
        return result, defined

    def comparable(self, left: Ints, right: Ints) -> tuple[Ints, Ints]:
        """Numbers that compare, row by row, as clingo compares the terms."""
        if max(left.max(initial=0), right.max(initial=0)) < NAMES:
            return left, right
        keys = self._head_ranks(left), self._head_ranks(right)
        tied = np.flatnonzero((keys[0] == keys[1]) & (left != right))
        while len(tied):  # the first arguments that differ decide
            ours, theirs = self.arguments(left.take(tied)), self.arguments(right.take(tied))
            differing = np.flatnonzero(ours.values != theirs.values)
            first = differing.take(differing.searchsorted(ours.starts[:-1]))
            left, right = left.copy(), right.copy()
            left[tied], right[tied] = ours.values.take(first), theirs.values.take(first)
            keys[0][tied], keys[1][tied] = self._head_ranks(left.take(tied)), self._head_ranks(right.take(tied))
            tied = tied[keys[0].take(tied) == keys[1].take(tied)]
        return keys

    def in_order(self, values: Ints) -> tuple[Ints, Ints]:
        """The distinct terms in clingo's order, and the index among them of each given one."""
        different = distinct(values)
        keys = Rows.from_columns(self._head_ranks(different))
        unread = self.arguments(different)  # of each term, what is still to be listed, outermost and leftmost first
        while len(unread.values):
            busy = ~unread.empty
            nexts, rest = unread.firsts[busy], np.ones(len(unread.values), bool)
            rest[unread.starts[:-1][busy]] = False
            keys = keys.beside(Rows.from_lengths(self._head_ranks(nexts), busy.astype(np.int64)))
            inner, counts = self.arguments(nexts), np.zeros(len(different), np.int64)
            counts[busy] = inner.lengths
            unread = Rows.from_lengths(inner.values, counts).beside(unread.keep(rest))
        if len(keys.values) == len(keys):
            order = np.argsort(keys.values)
        else:
            order = ints(sorted(range(len(keys)), key=list(keys.lists()).__getitem__))
        return different.take(order), np.argsort(order).take(different.searchsorted(values))

    def _head_ranks(self, values: Ints) -> Ints:
        """#inf, integers, names, negated names, strings, compounds by sign, arity and name, #sup."""
        if len(self._ranks[0]) < len(self.names):
            keys = list(map(_sort_key, self.names))
            ranks = np.argsort(ints(sorted(range(len(keys)), key=keys.__getitem__)))
            self._ranks = ranks, ints([kind for kind, _ in keys])
        ranks, kinds = self._ranks
        result = values.copy()
        for arity, rows in by_arity(arities(values)):
            if arity >= 0:
                names = self.parts(values.take(rows), arity)[0] - NAMES
                kind = kinds.take(names) + 3 * bool(arity)
                result[rows] = kind * (1 << 58) + (arity << 33) + ranks.take(names)
        return result


def _sort_key(name: str) -> tuple[int, str]:
    if name.startswith('"'):
        return 3, _ESCAPE.sub(lambda found: "\n" if found[1] == "n" else found[1], name[1:-1])
    return {INFIMUM: -1, SUPREMUM: 6}.get(name, 1 + name.startswith("-")), name
