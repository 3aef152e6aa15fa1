"""Finds the bindings that meet some goals, one goal after another.

Each goal is chosen when the first bindings reach it: a test if one can be made, else whatever adds the fewest rows.
The choice depends on the data alone, so the same input gives the same order.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...language.trees import Comparison, Operation, Range, Variable, variables_in
from ..workspace import Workspace
from . import goals, steps
from .evaluation import ONE_BINDING, Failure, Frame, evaluate, holds, matched
from .failures import report
from .goals import Either, Goal, Lookup, Reduction, Scan, Solution, equated, variables_of
from .reductions import reducing
from .repeats import Distinct
from .steps import Key, Source

_Pending = Goal | Source


class _Choice(NamedTuple):
    step: steps.Step
    goal: _Pending
    also_met: Sequence[Goal] = ()


class _Plan(NamedTuple):
    choice: _Choice
    live: set[str]
    narrow: Callable[[Frame], Frame] | None
    rest: Search


class Search:
    def __init__(
        self, pending: Sequence[_Pending], wanted: set[str], workspace: Workspace, may_repeat: bool = False
    ) -> None:
        self._pending = list(pending)
        self._wanted = wanted
        self._workspace = workspace
        self._values = workspace.values
        self._may_repeat = may_repeat
        self._doubts: tuple[Failure, ...] = ()  # if any, the search only asks whether they have an instance
        self._plan: _Plan | None = None
        self._doubting: dict[tuple[object, ...], Search] = {}
        self._names: dict[int, tuple[_Pending, set[str]]] = {}

    def run(self, frame: Frame) -> Iterator[Frame]:
        """All ways to extend the frame's rows, in their order, with the wanted variables. No frame is empty."""
        self._plan = self._plan or self._planned(frame)
        if self._plan is None:
            assert self._doubts or not self._pending, "a safe body has a goal that can be met"
            for failure in self._doubts:
                report(failure, self._workspace)
            yield frame
            return
        choice, live, narrow, rest = self._plan
        for found in self._stepped(choice, frame):
            self._workspace.watch.tick()
            if found.size and (kept := narrow(found.only(live)) if narrow else found.only(live)).size:
                yield from rest.run(kept)

    def _stepped(self, choice: _Choice, frame: Frame) -> Iterator[Frame]:
        while frame.size:
            try:
                return iter(choice.step(frame))
            except Failure as failure:
                self._doubt(failure, failure.goal or choice.goal, frame.where(failure.rows))
                frame = frame.where(~failure.rows)
        return iter(())

    def _doubt(self, failure: Failure, goal: object, frame: Frame) -> None:
        """Go on without the goal that failed, to see whether the others rule these rows out."""
        if (key := (id(goal), failure.span, failure.overflows)) not in self._doubting:
            self._doubting[key] = self._next(self._without(goal), set())
            self._doubting[key]._doubts += (failure,)
        for _ in self._doubting[key].run(frame):
            pass

    def _next(self, pending: list[_Pending], wanted: set[str]) -> Search:
        search = Search(pending, wanted, self._workspace, self._may_repeat)
        search._doubts, search._names = self._doubts, self._names
        return search

    def _planned(self, frame: Frame) -> _Plan | None:
        bound = set(frame.columns)
        choice = self._test(bound) or self._assignment(bound) or self._generator(frame) or self._reduction(bound)
        if choice is None:
            return None
        left = self._without(choice.goal, *choice.also_met)
        live = self._live(left)
        # Rows that differed only in a variable that is no longer needed are now the same.
        repeats = bound.union(self._variables(choice.goal)) - live and (left or not self._may_repeat)
        return _Plan(choice, live, Distinct(is_last=not left) if repeats else None, self._next(left, self._wanted))

    def _test(self, bound: set[str]) -> _Choice | None:
        for goal in self._pending:
            if isinstance(goal, Comparison | Either | Lookup | Range) and self._variables(goal) <= bound:
                return _Choice(steps.testing(goal, self._workspace.relations, self._values), goal)
        return None

    def _assignment(self, bound: set[str]) -> _Choice | None:
        for goal in self._pending:
            if isinstance(goal, Solution) and variables_in([goal.other]) <= bound:
                return _Choice(steps.solving(goal, self._values), goal)
            for pattern, term in equated(goal):
                if not isinstance(pattern, Operation) and variables_in([term]) <= bound:
                    return _Choice(steps.matching(pattern, term, self._values), goal)
        return None

    def _reduction(self, bound: set[str]) -> _Choice | None:
        for goal in self._pending:
            if isinstance(goal, Reduction) and goal.needs <= bound:
                return _Choice(reducing(goal, self._inner_search, self._workspace), goal)
        return None

    def _inner_search(self, pending: Sequence[Goal], wanted: set[str]) -> Callable[[Frame], Iterator[Frame]]:
        return Search(pending, wanted, self._workspace, may_repeat=True).run

    def _generator(self, frame: Frame) -> _Choice | None:
        bound = set(frame.columns)
        self._list_sources(bound)
        ready = [
            goal
            for goal in self._pending
            if isinstance(goal, Source) or (isinstance(goal, Range) and variables_in([goal.low, goal.high]) <= bound)
        ]
        if not ready:
            return None
        reduction = self._reduction(bound)
        fan_outs = [self._fan_out(goal, frame) for goal in ready] if len(ready) > 1 or reduction else [0.0]
        if reduction and min(fan_outs) > 1:
            return reduction
        best = ready[fan_outs.index(min(fan_outs))]
        if isinstance(best, Range):
            return self._keyed_range(best, bound) or _Choice(
                steps.counting(best, self._live(self._without(best)), self._values), best
            )
        keys = self._keys(best, bound)
        equations = [key.equation for key in keys if key.equation is not None]
        step = steps.joining(best, keys, self._live(self._without(best, *equations)), self._values)
        return _Choice(step, best, equations)

    def _keyed_range(self, interval: Range, bound: set[str]) -> _Choice | None:
        """For C = B..n with A*A+B*B = C*C: the equation is a key into all that C can be."""
        name = interval.variable.name
        for goal in self._pending:
            for ours, theirs in equated(goal):
                if variables_in([ours]) <= bound and variables_in([theirs]) == {name}:
                    assert isinstance(goal, Comparison)
                    live = self._live(self._without(interval))
                    return _Choice(steps.counting_by_key(interval, Key(ours, theirs), live, self._values), interval)
        return None

    def _fan_out(self, goal: Source | Range, frame: Frame) -> float:
        """About how many rows it makes of one."""
        if isinstance(goal, Range):
            with contextlib.suppress(Failure):
                return float(steps.extents(goal, frame, self._values)[1].mean())
            return math.inf
        size, others = goal.rows.size, set(frame.columns).union(*map(self._variables, self._without(goal)))
        if size > 1 and not others & self._variables(goal):
            return math.inf  # it narrows nothing, and would only multiply the work of the others
        keyed = variables_in(key.theirs for key in self._keys(goal, set(frame.columns)))
        return size / max(1, min(size, math.prod(goal.rows.spread(goal.variables.index(name)) for name in keyed)))

    def _keys(self, source: Source, bound: set[str]) -> list[Key]:
        keys = [Key(same := Variable(name, (0, 0)), same) for name in source.variables if name in bound]
        for goal in self._pending:
            for ours, theirs in equated(goal):
                if (
                    source.rows.size
                    and variables_in([ours]) <= bound
                    and variables_in([theirs]) <= self._variables(source)
                ):
                    with contextlib.suppress(Failure):  # then it is left for a test, which can tell if that matters
                        evaluate(theirs, source.frame, self._values)
                        assert isinstance(goal, Comparison)
                        keys.append(Key(ours, theirs, goal))
                    break
        return keys

    def _list_sources(self, bound: set[str]) -> None:
        """Turn scans and short fixed ranges into sources, less the rows that a comparison rules out."""
        listed = {index: source for index, goal in enumerate(self._pending) if (source := self._source_of(goal))}
        used = []
        for index, source in listed.items():
            for goal in self._pending:
                if isinstance(goal, Comparison) and source.rows.size and self._variables(goal) <= set(source.variables):
                    with contextlib.suppress(Failure):
                        source = Source.of(source.frame.where(holds(goal, source.frame, self._values)))
                        used.append(goal)
            self._pending[index] = source
        if listed:
            self._pending = self._without(*used)
            self._pending = [
                goal.projected(self._live(self._without(goal)) | bound) if isinstance(goal, Source) else goal
                for goal in self._pending
            ]

    def _source_of(self, goal: _Pending) -> Source | None:
        if isinstance(goal, Scan):
            rows = self._workspace.relations[goal.signature].rows
            names = [pattern.name for pattern in goal.patterns if isinstance(pattern, Variable)]
            if len(set(names)) == len(goal.patterns):
                return Source(rows, names)
            return Source.of(matched(zip(goal.patterns, rows.columns, strict=True), Frame({}, rows.size), self._values))
        if isinstance(goal, Range) and not variables_in([goal.low, goal.high]):
            with contextlib.suppress(Failure):
                (low,), (length,) = steps.extents(goal, ONE_BINDING, self._values)
                if length <= goals.LONGEST_LISTED_RANGE:
                    return Source.of(Frame({goal.variable.name: np.arange(low, low + length)}, int(length)))
        return None

    def _without(self, *done: object) -> list[_Pending]:
        identities = set(map(id, done))
        return [goal for goal in self._pending if id(goal) not in identities]

    def _live(self, left: list[_Pending]) -> set[str]:
        return self._wanted.union(*map(self._variables, left))

    def _variables(self, goal: _Pending) -> set[str]:
        if id(goal) not in self._names:
            self._names[id(goal)] = goal, set(goal.variables) if isinstance(goal, Source) else variables_of(goal)
        return self._names[id(goal)][1]
