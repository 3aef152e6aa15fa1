"""Aggregates over the domain."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ...language.trees import INFIMUM, SUPREMUM, Term, Variable, variables_in
from ...model.rows import Ints, ints
from ..store.relations import Relation
from ..store.table import Table
from ..store.texts import texts_of
from ..store.values import NAMES
from ..workspace import Workspace
from .evaluation import Frame, matched, require_32_bits
from .failures import defined_rows
from .goals import Goal, Reduction
from .steps import Step

Run = Callable[[Frame], Iterator[Frame]]

_BEYOND_32_BITS = 2**32


def reducing(goal: Reduction, search: Callable[[Sequence[Goal], set[str]], Run], workspace: Workspace) -> Step:
    """Each binding of the variables that it needs is worked out once."""
    needs, instance = sorted(goal.needs), goal.variable
    elements = [(terms, search(goals, variables_in(terms) | {instance})) for terms, goals in goal.elements]
    seen, results = Table(len(needs)), ints()

    def step(frame: Frame) -> list[Frame]:
        nonlocal results
        known = seen.size
        numbers = seen.add([frame.columns[name] for name in needs], frame.size)
        if count := seen.size - known:
            fresh = Frame(dict(zip(needs, (column[known:] for column in seen.columns), strict=True)), count)
            tuples = _tuples(elements, fresh.having(instance, np.arange(known, seen.size)), instance, workspace)
            if len(results) < seen.size:
                results = np.resize(results, 2 * seen.size)
            results[known : seen.size] = _reduced(goal, tuples, known, count, workspace)
        column = results.take(numbers)
        if goal.is_assigned and goal.function.startswith("sum"):
            require_32_bits(column, goal.span)
        return [matched([(Variable(goal.variable, goal.span), column)], frame, workspace.values)]

    return step


def _tuples(
    elements: list[tuple[tuple[Term, ...], Run]], frame: Frame, instance: str, workspace: Workspace
) -> list[list[Ints]]:
    """For each length of tuple, the columns of its distinct ones behind that of their instances."""
    sets = {len(terms): Relation(len(terms) + 1) for terms, _ in elements}
    for terms, run in elements:
        for found in run(frame):
            defined, columns = defined_rows(terms, found, workspace)
            sets[len(terms)].add([defined.columns[instance], *columns], defined.size)
    return [own.rows.columns for own in sets.values()]


def _reduced(goal: Reduction, tuples: list[list[Ints]], first: int, count: int, workspace: Workspace) -> Ints:
    values = workspace.values
    if goal.function == "count":
        return np.bincount(np.concatenate([ints(), *(columns[0] for columns in tuples)]) - first, minlength=count)
    if any(len(columns) == 1 and len(columns[0]) for columns in tuples):
        workspace.note_weightless(goal.span, "()")
    owners, weights = (np.concatenate([ints(), *(own[at] for own in tuples if len(own) > 1)]) for at in (0, 1))
    if goal.function in ("min", "max"):
        neutral = values.name(SUPREMUM if goal.function == "min" else INFIMUM)
        ordered, ranks = values.in_order(np.append(weights, neutral))
        best = np.full(count, ranks[-1])
        (np.minimum if goal.function == "min" else np.maximum).at(best, owners - first, ranks[:-1])
        return ordered.take(best)
    if (others := weights >= NAMES).any():
        workspace.note_weightless(goal.span, min(texts_of(weights[others], values)))
    totals = np.zeros(count, np.int64)
    np.add.at(totals, owners - first, np.where(others | ((weights < 0) & (goal.function == "sum+")), 0, weights))
    return totals.clip(-_BEYOND_32_BITS, _BEYOND_32_BITS)
