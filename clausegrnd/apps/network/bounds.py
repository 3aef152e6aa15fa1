"""Lower bounds on the weight of any answer that uses an arc, so that a solver need see only the promising arcs."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.rows import Ints
from ...runtime.watch import Watch

Floats = NDArray[np.float64]

_MOST_GROUPS = 7  # time doubles or trebles with each; a bound for some of the nodes holds for all


class Graph(NamedTuple):
    tails: Ints
    heads: Ints
    weights: Floats  # by node

    def turned(self) -> Graph:
        return self._replace(tails=self.heads, heads=self.tails)


def walk_bounds(graph: Graph, start: int, behind: Floats, groups: list[list[int]], watch: Watch) -> Floats:
    """For each arc, the lightest walk that takes it and meets every group. `behind` has the walks back from the end."""
    bounds = np.full(len(graph.tails), np.inf)
    for before, after in zip(lightest_walks(graph, start, groups, watch), reversed(behind), strict=True):
        np.minimum(bounds, before[graph.tails] + after[graph.heads], out=bounds)
    return bounds


def tree_bounds(graph: Graph, terminals: list[int], watch: Watch) -> Floats:
    """For each node, the lightest tree that holds it and the terminals (Dreyfus and Wagner, 1971)."""
    terminals = terminals[:_MOST_GROUPS]
    trees = np.full((1 << len(terminals), len(graph.weights)), np.inf)
    for index, terminal in enumerate(terminals):
        trees[1 << index, terminal] = graph.weights[terminal]
    for held in range(1, len(trees)):
        for part in range(1, held):
            if part & held == part:
                np.minimum(trees[held], trees[part] + trees[held - part] - graph.weights, out=trees[held])
        _spread(graph, trees[held], watch)
    return np.asarray(trees[-1])


def lightest_walks(graph: Graph, start: int, groups: list[list[int]], watch: Watch) -> Floats:
    """By each set of groups as a bit mask, and by node: the lightest walk that meets those and ends there."""
    groups = groups[:_MOST_GROUPS]
    walks = np.full((1 << len(groups), len(graph.weights)), np.inf)
    walks[0, start] = graph.weights[start]
    for met, row in enumerate(walks):
        for index, group in enumerate(groups):
            if met >> index & 1:
                row[group] = np.minimum(row[group], walks[met - (1 << index), group])
        _spread(graph, row, watch)
    return walks


def _spread(graph: Graph, distances: Floats, watch: Watch) -> None:
    """Bellman and Ford's relaxation, in place."""
    changed = np.isfinite(distances)
    while len(arcs := np.flatnonzero(changed[graph.tails])):
        watch.tick()
        before, heads = distances.copy(), graph.heads[arcs]
        np.minimum.at(distances, heads, before[graph.tails[arcs]] + graph.weights[heads])
        changed = distances < before
