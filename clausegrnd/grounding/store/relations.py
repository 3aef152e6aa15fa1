"""The atoms of domain predicates."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model.rows import Ints, distinct, ints
from ...model.terms import Signature
from .keys import Index, first_rows
from .values import NAMES

_MOST_UNCHECKED_ROWS = 1 << 20


class Rowset:
    """Distinct rows. It keeps what is worked out about them, since many rules may read one predicate."""

    def __init__(self, columns: Sequence[Ints], size: int) -> None:
        self.columns = list(columns)
        self.size = size
        self._spreads: dict[int, int] = {}
        self._integers: dict[int, tuple[int, int, bool]] = {}
        self._projections: dict[tuple[int, ...], Rowset] = {}
        self._indexes: dict[tuple[int, ...], tuple[Index, list[Ints]]] = {}

    @staticmethod
    def without_repeats(columns: Sequence[Ints], size: int) -> Rowset:
        if (kept := first_rows(columns, size)) is None:
            return Rowset(columns, size)
        return Rowset([column.take(kept) for column in columns], len(kept))

    def spread(self, place: int) -> int:
        """How many values a column has."""
        if place not in self._spreads:
            self._spreads[place] = self.size if len(self.columns) == 1 else len(distinct(self.columns[place]))
        return self._spreads[place]

    def integers(self, place: int) -> tuple[int, int, bool]:
        """The least and the greatest in a column, and whether it holds nothing else."""
        if place not in self._integers:
            numbers = self.columns[place][self.columns[place] < NAMES]
            low, high = (int(numbers.min()), int(numbers.max())) if len(numbers) else (0, 0)
            self._integers[place] = low, high, len(numbers) == self.size
        return self._integers[place]

    def projected(self, places: tuple[int, ...]) -> Rowset:
        """The places rise."""
        if len(places) == len(self.columns):
            return self
        if places not in self._projections:
            self._projections[places] = Rowset.without_repeats([self.columns[place] for place in places], self.size)
        return self._projections[places]

    def indexed(self, places: tuple[int, ...]) -> tuple[Index, list[Ints]]:
        """An index by some columns, and all columns in its order."""
        if places not in self._indexes:
            index = Index([self.columns[place] for place in places], self.size)
            in_order = (index.order[1:] > index.order[:-1]).all()
            self._indexes[places] = index, [column if in_order else column.take(index.order) for column in self.columns]
        return self._indexes[places]


class Relation:
    def __init__(self, width: int) -> None:
        self._rows = Rowset([ints()] * width, 0)
        self._added: list[tuple[Sequence[Ints], int]] = []
        self.at_most = 0  # rows

    def add(self, columns: Sequence[Ints], size: int) -> None:
        self._added.append((columns, size))
        self.at_most += size
        if self.at_most > _MOST_UNCHECKED_ROWS + 3 * self._rows.size:
            self._merge()

    @property
    def rows(self) -> Rowset:
        if self._added:
            self._merge()
        return self._rows

    def _merge(self) -> None:
        blocks = [self._rows.columns] * bool(self._rows.size) + [columns for columns, _ in self._added]
        columns = blocks[0] if len(blocks) == 1 else list(map(np.concatenate, zip(*blocks, strict=True)))
        self._added = []
        self._rows = Rowset.without_repeats(columns, self.at_most)
        self.at_most = self._rows.size


class Relations(dict[Signature, Relation]):
    def __missing__(self, signature: Signature) -> Relation:
        self[signature] = Relation(signature.arity)
        return self[signature]
