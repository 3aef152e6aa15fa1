"""Finding equal rows. Columns mostly hold small integers, and then a row's place in their box is a perfect hash."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.rows import Bools, Ints, Rows, ints
from .table import Table

SPARE_CELLS = 1 << 12  # a box may have this many cells, and
CELLS_PER_ROW = 8

_MOST_DIMENSIONS = 32


class Box(NamedTuple):
    lows: list[int]
    sizes: list[int]

    @staticmethod
    def around(columns: Sequence[Ints]) -> Box:
        lows = [int(column.min()) for column in columns]
        return Box(lows, [int(column.max()) - low + 1 for column, low in zip(columns, lows, strict=True)])

    @property
    def cells(self) -> int:
        return math.prod(self.sizes)

    def suits(self, rows: int) -> bool:
        return self.cells <= SPARE_CELLS + CELLS_PER_ROW * rows

    def places(self, columns: Sequence[Ints], size: int) -> Ints:
        """Of rows that are inside."""
        if not columns:
            return np.zeros(size, np.int64)
        places = columns[0] - self.lows[0]
        for column, low, width in zip(columns[1:], self.lows[1:], self.sizes[1:], strict=True):
            places *= width
            places += column
            places -= low
        return places

    def holds(self, columns: Sequence[Ints], size: int) -> Bools:
        inside = np.ones(size, bool)
        for column, low, width in zip(columns, self.lows, self.sizes, strict=True):
            inside &= (column - low).view(np.uint64) < width
        return inside

    def grown_around(self, other: Box) -> Box:
        """A side that has to move moves further, so that a sweep makes few boxes."""
        lows, sizes = [], []
        for low, size, other_low, other_size in zip(*self, *other, strict=True):
            end, other_end = low + size, other_low + other_size
            lows.append(low if low <= other_low else min(other_low, low - size // 2))
            sizes.append((end if other_end <= end else max(other_end, end + size)) - lows[-1])
        return Box(lows, sizes)


def first_rows(columns: Sequence[Ints], size: int) -> Ints | None:
    """The first of each set of equal rows, in order. None if all rows differ."""
    if size < 2:
        return None
    box = Box.around(columns)
    if box.cells < 2**62:
        places = box.places(columns, size)
        if (places[1:] > places[:-1]).all():
            return None
        if not box.suits(size):
            ordered = np.sort(places)
            if (ordered[1:] != ordered[:-1]).all():
                return None
            return np.sort(np.unique(places, return_index=True)[1])
        cells = box.cells
    else:
        places, cells = Table(len(columns)).add(columns, size), size
    rows, firsts = np.arange(size), np.full(cells, size)
    np.minimum.at(firsts, places, rows)
    kept = np.flatnonzero(firsts.take(places) == rows)
    return None if len(kept) == size else kept


def numbered(columns: Sequence[Ints], size: int) -> tuple[Ints, Ints]:
    """The first row of each set of equal ones, and for each row the number of its set among those."""
    if (firsts := first_rows(columns, size)) is None:
        return np.arange(size), np.arange(size)
    index = Index([column.take(firsts) for column in columns], len(firsts))
    return firsts, index.order.take(index.find(columns, size)[0])


class Index:
    """Puts rows with equal keys together."""

    def __init__(self, keys: Sequence[Ints], size: int) -> None:
        self._box = Box.around(keys) if size else Box([0] * len(keys), [1] * len(keys))
        self._table = None if self._box.suits(size) else Table(len(keys))
        if self._table is None:
            groups, count = self._box.places(keys, size), self._box.cells
        else:
            groups, count = self._table.add(keys, size), self._table.size
        members = Rows.grouped(np.arange(size), groups, count)
        self.order = members.values
        self._starts, self._lengths = members.starts, np.append(members.lengths, 0)

    def find(self, keys: Sequence[Ints], size: int) -> tuple[Ints, Ints]:
        """For each key, where its rows begin in `order`, and how many there are."""
        if self._table is None:
            groups = np.where(self._box.holds(keys, size), self._box.places(keys, size), -1)
        else:
            groups = self._table.find(keys, size)
        return self._starts.take(groups), self._lengths.take(groups)


class Grid:
    """A cell for each row of a box that grows with the rows that come. Cells start as 0."""

    def __init__(self, kind: type) -> None:
        self.box: Box | None = None
        self.cells: NDArray[Any] = np.zeros(0, kind)

    def places(self, columns: Sequence[Ints], size: int, most_cells: int) -> Ints | None:
        """None if that would take more cells."""
        own = Box.around(columns)
        if (box := own if self.box is None else self.box.grown_around(own)) != self.box:
            if box.cells > most_cells or len(columns) > _MOST_DIMENSIONS:
                return None
            cells = np.zeros(box.sizes, self.cells.dtype)
            if self.box is not None:
                corner = (old - new for old, new in zip(self.box.lows, box.lows, strict=True))
                inner = tuple(slice(start, start + width) for start, width in zip(corner, self.box.sizes, strict=True))
                cells[inner] = self.cells.reshape(self.box.sizes)
            self.box, self.cells = box, cells.reshape(-1)
        return box.places(columns, size)

    def marked_rows(self) -> tuple[list[Ints], int]:
        """Those whose cells are not 0."""
        if self.box is None or not self.box.sizes:
            return [], int(self.cells.any())
        offsets = np.nonzero(self.cells.reshape(self.box.sizes))
        return [ints(column) + low for column, low in zip(offsets, self.box.lows, strict=True)], len(offsets[0])
