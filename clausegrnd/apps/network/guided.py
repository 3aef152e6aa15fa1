"""A best-first search for paths, guided by the lightest walks. It settles most queries sooner than a solver starts."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Callable

from ...runtime.watch import Watch
from .bounds import Floats, Graph

_MOST_PARTIAL_PATHS = 150_000  # where walks are a poor guide, a solver's learning does better


def guided_paths(
    graph: Graph,
    ends: tuple[int, int],
    groups: list[list[int]],
    behind: Floats,
    may_extend: Callable[[tuple[int, ...], int], bool],
    count: int,
    watch: Watch,
) -> list[tuple[int, ...]] | None:
    """The `count` lightest simple paths that meet all groups, or all for 0. None if that takes too long.

    `behind` is by set of groups and by node: the lightest walk from there to the end.
    """
    (start, end), weights, everything = ends, graph.weights.tolist(), (1 << len(groups)) - 1
    following: dict[int, list[int]] = defaultdict(list)
    for tail, head in zip(graph.tails.tolist(), graph.heads.tolist(), strict=True):
        following[tail].append(head)
    group_of = {node: 1 << index for index, group in enumerate(groups) for node in group}
    paths: list[tuple[int, ...]] = []
    queue: list[tuple[float, int, tuple[int, ...], float, int]] = [(0, 0, (start,), weights[start], everything)]
    budget = _MOST_PARTIAL_PATHS
    while queue and (not count or len(paths) < count):
        _, _, path, weight, unmet = heapq.heappop(queue)
        if path[-1] == end and not unmet:
            paths.append(path)
        for node in following[path[-1]]:
            left = unmet & ~group_of.get(node, 0)
            bound = weight + behind.item(left % len(behind), node)
            if bound < math.inf and node not in path and may_extend(path, node):
                heapq.heappush(queue, (bound, -len(path), (*path, node), weight + weights[node], left))
                budget -= 1 + len(path) // 100
        if budget < 0:
            return None
        watch.tick()
    return paths
