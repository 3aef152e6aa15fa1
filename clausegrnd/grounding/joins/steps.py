"""The steps of a search. Each turns a frame into frames of moderate size, and keeps the order of its rows.

A step computes its terms when it is called, so a Failure comes before any frame.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import reduce
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...language.trees import Comparison, Range, Term, Variable
from ...model.rows import Bools, Ints
from ..store import table
from ..store.keys import Index
from ..store.relations import Relations, Rowset
from ..store.values import Values
from .evaluation import Failure, Frame, evaluate, evaluate_all, holds, matched, require_integers, solved
from .goals import LONGEST_LISTED_RANGE, Either, Goal, Lookup, Solution

Step = Callable[[Frame], Iterable[Frame]]


class Source:
    """The bindings that one goal gives by itself."""

    def __init__(self, rows: Rowset, variables: Sequence[str]) -> None:
        self.rows = rows
        self.variables = list(variables)

    @staticmethod
    def of(frame: Frame) -> Source:
        return Source(Rowset(list(frame.columns.values()), frame.size), list(frame.columns))

    @property
    def frame(self) -> Frame:
        return Frame(dict(zip(self.variables, self.rows.columns, strict=True)), self.rows.size)

    def projected(self, needed: set[str]) -> Source:
        places = tuple(place for place, name in enumerate(self.variables) if name in needed)
        return Source(self.rows.projected(places), [self.variables[place] for place in places])


class Key(NamedTuple):
    """A frame and a source must agree in these terms."""

    ours: Term
    theirs: Term
    equation: Goal | None = None


def testing(goal: Comparison | Either | Lookup | Range, relations: Relations, values: Values) -> Step:
    """For a goal whose variables all have values."""

    def met(frame: Frame) -> Bools:
        match goal:
            case Comparison():
                return holds(goal, frame, values)
            case Either():
                return reduce(
                    np.logical_or, [holds(one, frame, values) for one in goal.comparisons], np.zeros(frame.size, bool)
                )
            case Lookup():
                index, _ = relations[goal.signature].rows.projected(goal.places).indexed(tuple(range(len(goal.places))))
                return np.asarray(
                    (index.find(evaluate_all(goal.terms, frame, values), frame.size)[1] > 0) == goal.wanted
                )
            case Range():
                (low, lengths), value = extents(goal, frame, values), frame.columns[goal.variable.name]
                return (low <= value) & (value < low + lengths)

    return lambda frame: [frame.where(met(frame))]


def matching(pattern: Term, term: Term, values: Values) -> Step:
    if isinstance(pattern, Variable):
        return lambda frame: [frame.having(pattern.name, evaluate(term, frame, values))]
    return lambda frame: [matched([(pattern, evaluate(term, frame, values))], frame, values)]


def solving(goal: Solution, values: Values) -> Step:
    return lambda frame: [solved(goal.side, evaluate(goal.other, frame, values), frame, values)]


def counting(interval: Range, live: set[str], values: Values) -> Step:
    def step(frame: Frame) -> Iterator[Frame]:
        kept, chunks = frame.only(live), _ranges(*extents(interval, frame, values))
        return (kept.take(rows).having(interval.variable.name, numbers) for rows, numbers in chunks)

    return step


def counting_by_key(interval: Range, key: Key, live: set[str], values: Values) -> Step:
    """As `counting`, but leaves out numbers that cannot meet the key. The equation is still to be tested."""
    name, plainly = interval.variable.name, counting(interval, live, values)
    within = Range(interval.variable, Variable("#low", interval.span), Variable("#high", interval.span), interval.span)
    narrow = testing(within, Relations(), values)

    def step(frame: Frame) -> Iterable[Frame]:
        low, lengths = extents(interval, frame, values)
        first, end = int(low.min()), int((low + lengths).max())
        if not 0 < end - first <= min(int(lengths.sum()) // 2, LONGEST_LISTED_RANGE):
            return plainly(frame)
        source = Source.of(Frame({name: np.arange(first, end)}, end - first))
        framed = frame.having("#low", low).having("#high", low + lengths - 1)
        try:
            pairs = joining(source, [key], live | {name, "#low", "#high"}, values)(framed)
        except Failure:
            return plainly(frame)
        return chain.from_iterable(map(narrow, pairs))

    return step


def joining(source: Source, keys: Sequence[Key], live: set[str], values: Values) -> Step:
    """Pairs each row with those of the source that agree in the keys. The source's side of them must not fail."""
    if all(isinstance(key.theirs, Variable) for key in keys):
        names = [key.theirs.name for key in keys if isinstance(key.theirs, Variable)]
        index, columns = source.rows.indexed(tuple(map(source.variables.index, names)))
    else:
        index = Index(evaluate_all((key.theirs for key in keys), source.frame, values), source.rows.size)
        columns = [column.take(index.order) for column in source.rows.columns]
    grouped = Frame(dict(zip(source.variables, columns, strict=True)), source.rows.size)

    def step(frame: Frame) -> Iterator[Frame]:
        chunks = _ranges(*index.find([_key_column(key, frame, values) for key in keys], frame.size))
        kept, added = frame.only(live), grouped.only(live - frame.columns.keys())
        return (Frame(kept.take(rows).columns | added.take(partners).columns, len(rows)) for rows, partners in chunks)

    return step


def _key_column(key: Key, frame: Frame, values: Values) -> Ints:
    try:
        return evaluate(key.ours, frame, values)
    except Failure as failure:
        failure.goal = key.equation
        raise


def extents(interval: Range, frame: Frame, values: Values) -> tuple[Ints, Ints]:
    """For each row, where the interval starts and how long it is."""
    ends = interval.low, interval.high
    low, high = evaluate_all(ends, frame, values)
    require_integers((low, high), interval.span, ends)
    return low, np.maximum(high - low + 1, 0)


def _ranges(firsts: Ints, lengths: Ints) -> Iterator[tuple[Ints, Ints]]:
    """The numbers of each row's range, with the row of each, chunk by chunk."""
    ends = np.cumsum(lengths)
    begins = ends - lengths
    shifts = firsts - begins
    for start in range(0, int(ends[-1]), table.CHUNK_ROWS):
        stop = min(start + table.CHUNK_ROWS, int(ends[-1]))
        first, last = np.searchsorted(ends, [start, stop - 1], side="right").tolist()
        inside = np.minimum(ends[first : last + 1], stop) - np.maximum(begins[first : last + 1], start)
        rows = np.repeat(np.arange(first, last + 1), inside)
        yield rows, shifts.take(rows) + np.arange(start, stop)
