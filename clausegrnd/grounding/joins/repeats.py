"""Drops repeated rows from a stream of frames."""

from __future__ import annotations

import numpy as np

from ..store.keys import Grid, first_rows
from ..store.table import Table
from .evaluation import Frame

MOST_CELLS = 1 << 24
TRUSTED_ROWS = 1 << 16
MOST_REMEMBERED_ROWS = 1 << 19

_SAMPLED_ROWS = 64


class Distinct:
    """It marks rows in a grid while one can hold them, and then hashes them.

    Hashing is dear, so a stream that seldom repeats is only sampled. Amid a search, where dropping rows only saves
    work, it also forgets.
    """

    def __init__(self, is_last: bool) -> None:
        self._is_last = is_last
        self._first: Frame | None = None
        self._grid = Grid(np.bool_)
        self._table: Table | None = None
        self._given = self._kept = 0

    def __call__(self, frame: Frame) -> Frame:
        if not self._given:  # most streams have one frame
            self._first = _without_repeats(frame)
            self._given, self._kept = frame.size, self._first.size
            return self._first
        if self._first is not None:
            self._new_rows(self._first)
            self._first = None
        if self._table is not None and self._seems_new(frame, self._table):
            return frame
        kept = self._new_rows(frame)
        self._given += frame.size
        self._kept += kept.size
        return kept

    def _seems_new(self, frame: Frame, table: Table) -> bool:
        seldom = self._kept == self._given if self._is_last else 4 * self._kept > 3 * self._given
        if self._kept < TRUSTED_ROWS or not seldom:
            return False
        sample = [column[:_SAMPLED_ROWS] for column in frame.columns.values()]
        return bool((table.find(sample, min(frame.size, _SAMPLED_ROWS)) < 0).all())

    def _new_rows(self, frame: Frame) -> Frame:
        columns = list(frame.columns.values())
        if self._table is None:
            if (places := self._grid.places(columns, frame.size, MOST_CELLS)) is not None:
                unseen = ~self._grid.cells.take(places)
                self._grid.cells[places] = True
                kept = first_rows([places[unseen]], int(np.count_nonzero(unseen)))
                return frame.where(unseen) if kept is None else frame.take(np.flatnonzero(unseen).take(kept))
            self._table = Table(len(columns))
            self._table.add(*self._grid.marked_rows())
            self._grid = Grid(np.bool_)
        elif self._table.size > MOST_REMEMBERED_ROWS and not self._is_last:
            self._table = Table(len(columns))
        known = self._table.size
        self._table.add(columns, frame.size)
        fresh = (column[known:] for column in self._table.columns)
        return Frame(dict(zip(frame.columns, fresh, strict=True)), self._table.size - known)


def _without_repeats(frame: Frame) -> Frame:
    kept = first_rows(list(frame.columns.values()), frame.size)
    return frame if kept is None else frame.take(kept)
