"""The steps of a search. Each turns a frame into frames of moderate size, and keeps the order of its rows."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np

from ..model.rows import Bools, Ints, Rows
from .rules import Comparison, Interval, Lookup, Term
from .store import Store
from .table import CHUNK_ROWS, Table
from .values import Frame, Values, require_integers

Step = Callable[[Frame], Iterator[Frame]]

_TRUSTED_ROWS = 1 << 16
_SAMPLED_ROWS = 64


def testing(literal: Comparison | Lookup | Interval, store: Store) -> Step:
    """For a literal whose variables all have values."""
    holds: Callable[[Frame], Bools]
    match literal:
        case Comparison():
            holds = partial(store.values.holds, literal)
        case Lookup():
            holds = _looking_up(literal, store)
        case Interval():
            holds = partial(_within, literal, store.values)
    return lambda frame: iter([frame.where(holds(frame))])


def _looking_up(lookup: Lookup, store: Store) -> Callable[[Frame], Bools]:
    terms = {place: term for place, term in enumerate(lookup.arguments) if term is not None}
    table = whole = store[lookup.signature]
    if len(terms) < lookup.signature.arity:
        table = Table(len(terms))
        table.add([whole.columns[place] for place in terms], whole.size)

    def holds(frame: Frame) -> Bools:
        found = table.find(store.values.evaluate_all(terms.values(), frame), frame.size) >= 0
        return np.asarray(found == lookup.wanted)

    return holds


def _within(interval: Interval, values: Values, frame: Frame) -> Bools:
    (low, lengths), value = spans_of(interval, frame, values), frame.columns[interval.variable]
    return (low <= value) & (value < low + lengths)


def assigning(variable: str, term: Term, values: Values) -> Step:
    return lambda frame: iter([Frame(frame.columns | {variable: values.evaluate(term, frame)}, frame.size)])


def counting(interval: Interval, values: Values) -> Step:
    def step(frame: Frame) -> Iterator[Frame]:
        for rows, numbers in _ranges(*spans_of(interval, frame, values)):
            yield Frame(frame.take(rows).columns | {interval.variable: numbers}, len(rows))

    return step


def joining(other: Frame, keys: Sequence[tuple[Term, Term]], live: set[str], values: Values) -> Step:
    """Pairs each row with those of `other` that agree in the keys: a term over the frame, and one over `other`."""
    index = Table(len(keys))
    groups = index.add(values.evaluate_all((theirs for _, theirs in keys), other), other.size)
    members = Rows.grouped(np.arange(other.size), groups, index.size)
    grouped, lengths = other.only(live).take(members.values), np.append(members.lengths, 0)

    def step(frame: Frame) -> Iterator[Frame]:
        found = index.find(values.evaluate_all((ours for ours, _ in keys), frame), frame.size)
        kept, added = frame.only(live), grouped.only(live - frame.columns.keys())
        for rows, partners in _ranges(members.starts[found], lengths[found]):
            yield Frame(kept.take(rows).columns | added.take(partners).columns, len(rows))

    return step


def spans_of(interval: Interval, frame: Frame, values: Values) -> tuple[Ints, Ints]:
    """For each row, where the interval starts and how long it is."""
    low, high = values.evaluate_all((interval.low, interval.high), frame)
    require_integers(low, high)
    return low, np.maximum(high - low + 1, 0)


class Distinct:
    """Keeps the live variables, and drops repeated rows. A long stream without repeats is only sampled."""

    def __init__(self, live: set[str]) -> None:
        self._live = live
        self._seen = Table(0)
        self._repeats = False

    def __call__(self, frame: Frame) -> Frame:
        frame, known = frame.only(self._live), self._seen.size
        columns = list(frame.columns.values())
        if not known:
            self._seen = Table(len(columns))
        if known >= _TRUSTED_ROWS and not self._repeats:
            sample = [column[:_SAMPLED_ROWS] for column in columns]
            if (self._seen.find(sample, min(frame.size, _SAMPLED_ROWS)) < 0).all():
                return frame
        self._seen.add(columns, frame.size)
        self._repeats |= self._seen.size < known + frame.size
        fresh = (column[known:] for column in self._seen.columns)
        return Frame(dict(zip(frame.columns, fresh, strict=True)), self._seen.size - known)


def _ranges(firsts: Ints, lengths: Ints) -> Iterator[tuple[Ints, Ints]]:
    """The numbers of each row's range, with the row of each, chunk by chunk."""
    ends = np.cumsum(lengths)
    begins = ends - lengths
    shifts = firsts - begins
    for start in range(0, int(ends[-1]), CHUNK_ROWS):
        stop = min(start + CHUNK_ROWS, int(ends[-1]))
        first, last = np.searchsorted(ends, [start, stop - 1], side="right").tolist()
        inside = np.minimum(ends[first : last + 1], stop) - np.maximum(begins[first : last + 1], start)
        rows = np.repeat(np.arange(first, last + 1), inside)
        yield rows, shifts.take(rows) + np.arange(start, stop)
