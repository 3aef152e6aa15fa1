"""Finds the bindings that satisfy a body or a condition, one literal after another.

Each literal is chosen when the first bindings reach it: a test if one can be made, else whatever adds the fewest
rows. The choice depends on the data alone, so the same input gives the same order.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..model.rows import distinct
from . import steps
from .rules import Comparison, Interval, Literal, Match, Term, equated, variables_in, variables_of
from .store import Store
from .table import Table
from .values import ONE_BINDING, Frame

_LONGEST_LISTED_INTERVAL = 1 << 20


class _Source:
    """The bindings that one literal gives by itself."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self._spreads: dict[str, int] = {}

    def spread(self, variable: str) -> int:
        """How many values the variable has."""
        if variable not in self._spreads:
            self._spreads[variable] = len(distinct(self.frame.columns[variable]))
        return self._spreads[variable]


_Pending = Literal | _Source
_Choice = tuple[steps.Step, list[_Pending]]  # a step, and what is left after it


class Search:
    def __init__(self, pending: Sequence[_Pending], wanted: set[str], store: Store, tick: Callable[[], object]) -> None:
        self._pending = list(pending)
        self._wanted = wanted
        self._store = store
        self._tick = tick
        self._next: tuple[steps.Step, Callable[[Frame], Frame], Search] | None = None

    def run(self, frame: Frame) -> Iterator[Frame]:
        """All ways to extend the frame's rows, in their order, with the wanted variables. No frame is empty."""
        if not self._pending:
            yield frame
            return
        step, narrow, rest = self._next = self._next or self._plan(frame)
        for found in step(frame):
            self._tick()
            if found.size and (narrowed := narrow(found)).size:
                yield from rest.run(narrowed)

    def _plan(self, frame: Frame) -> tuple[steps.Step, Callable[[Frame], Frame], Search]:
        step, left = self._test(frame) or self._assignment(frame) or self._generator(frame)
        before, live = set(frame.columns).union(*map(_variables, self._pending)), self._live(left)
        # Rows that differed only in a variable that is no longer needed are now the same.
        narrow = steps.Distinct(live) if before - live else lambda frame: frame
        return step, narrow, Search(left, self._wanted, self._store, self._tick)

    def _test(self, frame: Frame) -> _Choice | None:
        for literal in self._pending:
            if not isinstance(literal, Match | _Source) and variables_of(literal) <= frame.columns.keys():
                return steps.testing(literal, self._store), self._without(literal)
        return None

    def _assignment(self, frame: Frame) -> _Choice | None:
        """An equation for a variable of a table serves better as a key."""
        tables = (literal for literal in self._pending if isinstance(literal, Match | _Source))
        taken = set(frame.columns).union(*map(_variables, tables))
        for literal in self._pending:
            for variable, term in equated(literal):
                if isinstance(variable, str) and variable not in taken and variables_in([term]) <= frame.columns.keys():
                    return steps.assigning(variable, term, self._store.values), self._without(literal)
        return None

    def _generator(self, frame: Frame) -> _Choice:
        self._list_sources(frame)
        ready = [
            literal
            for literal in self._pending
            if isinstance(literal, _Source)
            or (isinstance(literal, Interval) and variables_in([literal.low, literal.high]) <= frame.columns.keys())
        ]
        best = ready[0] if len(ready) == 1 else min(ready, key=lambda literal: self._fan_out(literal, frame))
        if isinstance(best, Interval):
            return steps.counting(best, self._store.values), self._without(best)
        keys, equations = self._keys(best, frame)
        left = self._without(best, *equations)
        return steps.joining(best.frame, keys, self._live(left), self._store.values), left

    def _fan_out(self, literal: _Source | Interval, frame: Frame) -> float:
        """About how many rows it makes of one."""
        if isinstance(literal, Interval):
            return float(steps.spans_of(literal, frame, self._store.values)[1].mean())
        size, others = literal.frame.size, set(frame.columns).union(*map(_variables, self._without(literal)))
        if size > 1 and not others & _variables(literal):
            return math.inf  # it narrows nothing, and would only multiply the work of the others
        keyed = variables_in(theirs for _, theirs in self._keys(literal, frame)[0])
        return size / max(1, min(size, math.prod(map(literal.spread, keyed))))

    def _keys(self, source: _Source, frame: Frame) -> tuple[list[tuple[Term, Term]], list[_Pending]]:
        """The pairs of terms in which the frame and the source must agree, and the equations that say so."""
        keys: list[tuple[Term, Term]] = [(name, name) for name in source.frame.columns if name in frame.columns]
        equations = []
        for literal in self._pending:
            for ours, theirs in equated(literal):
                if variables_in([ours]) <= frame.columns.keys() and variables_in([theirs]) <= _variables(source):
                    keys.append((ours, theirs))
                    equations.append(literal)
                    break
        return keys, equations

    def _list_sources(self, frame: Frame) -> None:
        """Turn positive literals and short fixed intervals into sources, less the rows that a comparison rules out."""
        values, used = self._store.values, []
        listed = {index: found for index, literal in enumerate(self._pending) if (found := self._rows_of(literal))}
        for index, rows in listed.items():
            for literal in self._pending:
                if isinstance(literal, Comparison) and variables_of(literal) <= rows.columns.keys():
                    rows = rows.where(values.holds(literal, rows))
                    used.append(literal)
            self._pending[index] = _Source(rows)
        self._pending = self._without(*used)
        for source in self._pending:
            if listed and isinstance(source, _Source):
                source.frame = _projected(source.frame, self._live(self._without(source)) | frame.columns.keys())

    def _rows_of(self, literal: _Pending) -> Frame | None:
        if isinstance(literal, Match):
            table = self._store[literal.signature]
            return Frame(dict(zip(literal.variables, table.columns, strict=True)), table.size)
        if isinstance(literal, Interval) and not variables_in([literal.low, literal.high]):
            (low,), (length,) = steps.spans_of(literal, ONE_BINDING, self._store.values)
            if length <= _LONGEST_LISTED_INTERVAL:
                return Frame({literal.variable: np.arange(low, low + length)}, int(length))
        return None

    def _without(self, *done: _Pending) -> list[_Pending]:
        return [literal for literal in self._pending if not any(literal is other for other in done)]

    def _live(self, left: list[_Pending]) -> set[str]:
        return self._wanted.union(*map(_variables, left))


def _variables(literal: _Pending) -> set[str]:
    return set(literal.frame.columns) if isinstance(literal, _Source) else variables_of(literal)


def _projected(frame: Frame, needed: set[str]) -> Frame:
    kept = frame.only(needed).columns
    if len(kept) == len(frame.columns):
        return frame
    table = Table(len(kept))
    table.add(list(kept.values()), frame.size)
    return Frame(dict(zip(kept, table.columns, strict=True)), table.size)
