"""Numbers the compounds of one arity, be they terms or atoms."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model.rows import Ints, distinct
from . import keys
from .table import Table

_MOST_CELLS = 1 << 24


class Compounds:
    """The table holds them all, each as its name and its arguments. A grid for each name spares most of the hashing."""

    def __init__(self, arity: int) -> None:
        self.table = Table(arity + 1)
        self._grids: dict[int, keys.Grid] = {}  # of rows, counted from 1
        self._asked: dict[int, int] = {}
        self._outside_grids: set[int] = set()  # the names that have a row which their grid lacks

    def rows(self, name: int | Ints, arguments: Sequence[Ints], size: int) -> Ints:
        """With one name, or one for each row."""
        if not isinstance(name, int):
            if not size or not (name == name[0]).all():
                self._outside_grids.update(distinct(name).tolist())
                return self.table.add([name, *arguments], size)
            name = int(name[0])
        self._asked[name] = asked = self._asked.get(name, 0) + size
        grid = self._grids.get(name) or self._grids.setdefault(name, keys.Grid(np.int32))
        most_cells = min(keys.SPARE_CELLS + keys.CELLS_PER_ROW * asked, _MOST_CELLS)
        if not size or (places := grid.places(arguments, size, most_cells)) is None:
            self._outside_grids.add(name)
            return self.table.add([np.full(size, name), *arguments], size)
        rows: Ints = grid.cells.take(places)
        if not rows.all():
            missing = np.flatnonzero(rows == 0)
            wanted = places.take(missing)
            np.minimum.at(grid.cells, wanted, (missing - size).astype(np.int32))  # the first of equal rows wins
            new = missing[grid.cells.take(wanted) == missing - size]
            add = self.table.add if name in self._outside_grids else self.table.add_new
            columns = [np.full(len(new), name), *(column.take(new) for column in arguments)]
            grid.cells[places.take(new)] = add(columns, len(new)) + 1
            rows[missing] = grid.cells.take(wanted)
        rows -= 1
        return rows
