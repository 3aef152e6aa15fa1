"""The varying atoms. They get provisional numbers from 1 as they come, and their variables once all are known."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ...language.kinds import Role
from ...model.rows import Bools, Ints
from .keys import Memo
from .table import Table
from .values import Values, arities, by_arity


class Atoms:
    def __init__(self) -> None:
        self.count = 0
        self._tables: dict[int, Table] = {}  # by arity: the name, then the arguments
        self._numbers: dict[int, Ints] = {}  # of the tables' rows
        self._memos: dict[tuple[int, int], Memo] = {}
        self._roles = np.zeros((len(Role), 1), bool)

    def numbers(self, name: int | Ints, arguments: Sequence[Ints], size: int) -> Ints:
        if not isinstance(name, int):
            return self._add(name, arguments, size)
        if (name, len(arguments)) not in self._memos:
            self._memos[name, len(arguments)] = Memo(partial(self._add, name))
        return self._memos[name, len(arguments)](arguments, size)

    def numbers_of_terms(self, terms: Ints, values: Values) -> Ints:
        """0 for an integer."""
        numbers = np.zeros(len(terms), np.int32)
        for arity, rows in by_arity(arities(terms)):
            if arity >= 0:
                names, *arguments = values.parts(terms.take(rows), arity)
                numbers[rows] = self._add(names, arguments, len(rows))
        return numbers

    def note(self, numbers: Ints, roles: Role | Ints) -> None:
        if isinstance(roles, Role):
            self._roles[roles][numbers] = True
        else:
            self._roles[roles, numbers] = True

    def having(self, role: Role) -> Bools:
        """By number."""
        return np.asarray(self._roles[role, : self.count + 1])

    def vocabulary(self) -> Iterator[tuple[Ints, Ints, list[Ints]]]:
        """For each arity, the numbers, the names and the arguments of the atoms in the vocabulary."""
        included = self._roles[Role.REFERENCE + 1 :].any(axis=0)
        for arity, table in sorted(self._tables.items()):
            numbers, columns = self._numbers[arity][: table.size], table.columns
            if not (own := included.take(numbers)).all():
                numbers, columns = numbers[own], [column[own] for column in columns]
            yield numbers, columns[0], columns[1:]

    def _add(self, name: int | Ints, arguments: Sequence[Ints], size: int) -> Ints:
        arity = len(arguments)
        if arity not in self._tables:
            self._tables[arity], self._numbers[arity] = Table(arity + 1), np.zeros(0, np.int32)
        table = self._tables[arity]
        known = table.size
        rows = table.add([np.full(size, name, np.int64), *arguments], size)
        if added := table.size - known:
            if len(self._numbers[arity]) < table.size:
                self._numbers[arity] = np.concatenate([self._numbers[arity], np.zeros(table.size, np.int32)])
            self._numbers[arity][known : table.size] = np.arange(self.count + 1, self.count + 1 + added)
            self.count += added
            if self._roles.shape[1] <= self.count:
                self._roles = np.hstack([self._roles, np.zeros((len(Role), self.count), bool)])
        return self._numbers[arity].take(rows)
