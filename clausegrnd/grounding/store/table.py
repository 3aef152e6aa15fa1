"""A hash table whose keys are rows of integers, and which takes many rows at a time."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model.rows import Bools, Ints

CHUNK_ROWS = 1 << 15  # keeps the temporaries of a step in the processor's cache

_FREE = np.iinfo(np.int32).max
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio
_SLOTS_PER_ROW = 2


class Table:
    """Distinct rows, numbered as they first come. Rows are given as columns and their length, as there may be none."""

    def __init__(self, width: int) -> None:
        self.size = 0
        self._hashed = 0  # the rows after these have no slot yet
        self._cells = np.zeros((width, 1), np.int64)
        self._slots = np.full(16, _FREE, np.int32)

    @property
    def columns(self) -> list[Ints]:
        return list(self._cells[:, : self.size])

    def find(self, columns: Sequence[Ints], size: int) -> Ints:
        """The number of each row, or -1."""
        self._hash_all()
        places = self._places(columns, size)
        numbers = self._slots.take(places)
        clashing = np.flatnonzero(self._clash(numbers, columns))
        while len(clashing):
            places[clashing] += 1
            numbers[clashing] = tried = self._slots.take(places[clashing], mode="wrap")
            clashing = clashing[self._clash(tried, [column[clashing] for column in columns])]
        numbers[numbers == _FREE] = -1
        return numbers

    def add(self, columns: Sequence[Ints], size: int) -> Ints:
        """The number of each row, new or not."""
        numbers = np.empty(size, np.int32)
        for start in range(0, size, CHUNK_ROWS):
            chunk = [column[start : start + CHUNK_ROWS] for column in columns]
            found = self.find(chunk, min(size - start, CHUNK_ROWS))
            if len(missing := np.flatnonzero(found < 0)):
                self._reserve(self.size + len(missing), size - start - len(found))
                self._hash_all()
                found[missing] = self._append([column[missing] for column in chunk], len(missing))
            numbers[start : start + CHUNK_ROWS] = found
        return numbers

    def add_new(self, columns: Sequence[Ints], size: int) -> Ints:
        """For rows that are known to be distinct and new. They are hashed only if a later call needs that."""
        self._reserve(self.size + size, 0)
        for cells, column in zip(self._cells, columns, strict=True):
            cells[self.size : self.size + size] = column
        self.size += size
        return np.arange(self.size - size, self.size, dtype=np.int32)

    def _append(self, columns: Sequence[Ints], size: int) -> Ints:
        """All rows are stored on trial. Of equal ones the first wins the slot, and the winners then move together."""
        trial = np.arange(self.size, self.size + size, dtype=np.int32)
        for cells, column in zip(self._cells, columns, strict=True):
            cells[self.size : self.size + size] = column
        places = self._settle(trial, columns)
        winners = np.flatnonzero(self._slots[places] == trial)
        if len(winners) < size:
            self._slots[places[winners]] = trial[: len(winners)]
            self._cells[:, self.size : self.size + len(winners)] = self._cells[:, self.size + winners]
        self._hashed = self.size = self.size + len(winners)
        return self._slots[places]

    def _settle(self, numbers: Ints, columns: Sequence[Ints]) -> Ints:
        """Put stored rows into free slots. Returns for each the slot that holds it or its equal."""
        places = self._places(columns, len(numbers))
        pending = np.arange(len(numbers))
        while len(pending):
            tried = places[pending]
            free = np.flatnonzero(self._slots[tried] == _FREE)
            np.minimum.at(self._slots, tried[free], numbers[pending[free]])
            holders = self._slots[tried]
            others = np.flatnonzero(holders != numbers[pending])
            pending = pending[others]
            pending = pending[self._clash(holders[others], [column[pending] for column in columns])]
            places[pending] = (places[pending] + 1) % len(self._slots)
        return places

    def _reserve(self, needed: int, to_come: int) -> None:
        """Growing costs more than adding, so it also makes room for some of the rows that are still to come."""
        if needed <= self._cells.shape[1]:
            return
        planned = max(needed + min(to_come, 32 * self.size), 2 * self.size)
        columns = self.columns
        self._cells = np.empty((len(columns), planned), np.int64)
        for cells, column in zip(self._cells, columns, strict=True):
            cells[: self.size] = column

    def _hash_all(self) -> None:
        if len(self._slots) < _SLOTS_PER_ROW * self._cells.shape[1]:
            self._slots = np.full(1 << (_SLOTS_PER_ROW * self._cells.shape[1]).bit_length(), _FREE, np.int32)
            self._hashed = 0
        for start in range(self._hashed, self.size, CHUNK_ROWS):
            numbers = np.arange(start, min(start + CHUNK_ROWS, self.size), dtype=np.int32)
            self._settle(numbers, [column[start : start + CHUNK_ROWS] for column in self.columns])
        self._hashed = self.size

    def _places(self, columns: Sequence[Ints], size: int) -> Ints:
        hashes = np.zeros(size, np.uint64)
        for column in columns:
            hashes += column.view(np.uint64)
            hashes *= _MULTIPLIER
            hashes ^= hashes >> np.uint64(29)
        hashes *= _MULTIPLIER
        hashes >>= np.uint64(65 - len(self._slots).bit_length())
        return hashes.view(np.int64)

    def _clash(self, numbers: Ints, columns: Sequence[Ints]) -> Bools:
        """Where a slot holds a row other than the given one."""
        differs = np.zeros(len(numbers), bool)
        stored = numbers.astype(np.intp)
        for cells, column in zip(self._cells, columns, strict=True):
            differs |= cells.take(stored, mode="clip") != column
        differs &= numbers != _FREE
        return differs
