"""Finds the lightest subgraphs in order, in ever larger parts of the network."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...files.library import shipped_encoding
from ...runtime.watch import Watch
from .bounds import Floats

if TYPE_CHECKING:
    from ...model.results import Answer
    from ...solvers.catalogue import Solver


class Found(NamedTuple):
    answers: list[Answer]
    lower_bound: int  # for any answer that is not yet proved
    proved: int  # so many of the answers are the lightest
    exhausted: bool
    complete: bool


NOT_STARTED = Found([], 0, 0, False, False)


def lightest(
    encoding: str,
    facts_within: Callable[[float], dict[str, list[Any]]],
    bounds: Floats,
    weights: list[int],
    count: int,
    solver: Solver | None,
    watch: Watch,
) -> Found:
    """The `count` lightest answers, or all for 0. An answer uses only parts whose bound is at most its weight."""
    from ...api import ground_within, solve_within
    from ...solvers.catalogue import SOLVERS
    from ...solvers.task import Request

    bounds = bounds[np.isfinite(bounds)]
    if not len(bounds):
        return Found([], 0, 0, True, True)
    answers: list[Answer] = []
    floor = limit = int(bounds.min())
    width = 1
    while not count or len(answers) < count:
        last = limit >= 2 * bounds.max()
        facts = facts_within(limit) | {"at_least": [floor], "at_most": [] if last else [limit]}
        result = None
        with watch.until_stopped():
            formula = ground_within(watch, shipped_encoding(encoding), facts=facts)
            result = solve_within(watch, formula, solver or SOLVERS["clingo"], Request(count and count - len(answers)))
        if result is None:
            return Found(answers, floor, len(answers), False, False)
        if result.limit_reached:
            proved = len(result.answers) if result.status == "OPTIMUM" or (floor == limit and not last) else 0
            return Found(answers + result.answers, floor, len(answers) + proved, False, False)
        if result.answers:
            answers += result.answers
            floor = sum(weights[node] for _, node in result.answers[0].tuples("node_in")) + 1
        elif last:
            return Found(answers, floor, len(answers), True, True)
        else:
            floor, width = limit + 1, 2 * width
        if floor > limit:
            limit = floor + width - 1
    return Found(answers, floor, len(answers), False, True)
