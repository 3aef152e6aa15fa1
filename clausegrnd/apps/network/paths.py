"""The lightest simple paths: by a best-first search, or else by the encoding. Each is checked against the query."""

from __future__ import annotations

from collections import defaultdict
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np

from ...errors import Error
from ...model.rows import ints
from ...runtime.watch import Watch
from .bounds import Floats, Graph, lightest_walks, walk_bounds
from .deepening import NOT_STARTED, Found, lightest
from .guided import guided_paths
from .model import Network, node_of
from .queries import Query, Subgraphs, require

if TYPE_CHECKING:
    from ...model.results import Answer

_START, _END = 0, 1  # added nodes, since an end of the path may be any of several vertices

_Numbered = tuple[list[list[int]], Found]


def find_paths(network: Network, query: Query, watch: Watch) -> Subgraphs:
    problem = _Problem(network, query, watch)
    numbered: list[list[int]] = []
    found = NOT_STARTED
    with watch.until_stopped():
        graph = problem.graph()
        behind = problem.behind(graph)
        quick = None if query.solver else problem.by_search(graph, behind)
        numbered, found = quick or problem.by_encoding(graph, behind)
    paths = [[problem.vertices[node - 2] for node in path] for path in numbered]
    links = set(network.links)
    for path in paths:
        require(links.issuperset(pairwise(path)) and _obeys([*map(node_of, path)], query))
    return Subgraphs(paths, found)


class _Problem:
    """The query, with the vertices numbered from 2."""

    def __init__(self, network: Network, query: Query, watch: Watch) -> None:
        self.vertices = [one for node in network.names if node not in query.avoid for one in network.vertices(node)]
        self._query, self._watch = query, watch
        number = {vertex: index for index, vertex in enumerate(self.vertices, 2)}

        def numbers(*nodes: str) -> list[int]:
            return [number[vertex] for node in nodes for vertex in network.vertices(node) if vertex in number]

        only_start = query.starts[0] if len(query.starts) == 1 else None
        links = [(_START, start) for start in numbers(*query.starts)] + [(end, _END) for end in numbers(query.end)]
        links += [
            (number[tail], number[head])
            for tail, head in network.links_among(self.vertices)
            if node_of(tail) != query.end and node_of(head) != only_start
        ]
        self._arcs = ints(links).reshape(-1, 2)
        self._weights = [0, 0, *(query.weight(node_of(vertex)) for vertex in self.vertices)]
        self._groups = [numbers(node) for node in query.via]
        self._opposite = [pair for node in network.reactions if len(pair := numbers(node)) == 2]
        self._exclusive = [numbers(*group) for group in query.exclusive]
        most = query.max_length
        self._max_length = [most + 2] if most is not None and most < len(self.vertices) else []

    def graph(self) -> Graph:
        """Without the arcs that no path of the allowed length can use."""
        arcs = self._arcs
        for most in self._max_length:
            graph = Graph(arcs[:, 0], arcs[:, 1], np.ones(len(self._weights)))
            arcs = arcs[walk_bounds(graph, _START, self.behind(graph), self._groups, self._watch) <= most + 1]
        return Graph(arcs[:, 0], arcs[:, 1], np.array(self._weights, float))

    def behind(self, graph: Graph) -> Floats:
        return lightest_walks(graph.turned(), _END, self._groups, self._watch)

    def by_search(self, graph: Graph, behind: Floats) -> _Numbered | None:
        rivals: dict[int, set[int]] = defaultdict(set)
        for group in [*self._opposite, *self._exclusive]:
            for node in group:
                rivals[node].update(group)

        def may_extend(path: tuple[int, ...], node: int) -> bool:
            return (not self._max_length or len(path) <= self._max_length[0]) and rivals[node].isdisjoint(path)

        count = self._query.count
        paths = guided_paths(graph, (_START, _END), self._groups, behind, may_extend, count, self._watch)
        if paths is None:
            return None
        return [list(path[1:-1]) for path in paths], Found([], 0, len(paths), not count or len(paths) < count, True)

    def by_encoding(self, graph: Graph, behind: Floats) -> _Numbered:
        query, weights = self._query, self._weights
        bounds = walk_bounds(graph, _START, behind, self._groups, self._watch)

        def facts_within(limit: float) -> dict[str, list[Any]]:
            near = np.column_stack([graph.tails, graph.heads])[bounds <= limit]
            nodes = set(near.ravel().tolist())
            return {
                "arc": near.tolist(),
                "ends": [(_START, _END)],
                "max_length": self._max_length,
                "weight": [(node, weights[node]) for node in sorted(nodes) if weights[node] != 1],
                "opposite": [pair for pair in self._opposite if nodes.issuperset(pair)],
                "via": [(index, node) for index, group in enumerate(self._groups) for node in group],
                "exclusive": [(index, node) for index, group in enumerate(self._exclusive) for node in group],
            }

        found = lightest("network-path", facts_within, bounds, weights, query.count, query.solver, self._watch)
        return list(map(_in_order, found.answers)), found


def _in_order(answer: Answer) -> list[int]:
    following = {tail: head for _, tail, head in answer.tuples("arc_in")}
    path = [_START]
    while path[-1] in following:
        path.append(following.pop(path[-1]))
    require(path[-1] == _END and not following)
    return path[1:-1]


def _obeys(path: list[str], query: Query) -> bool:
    held = set(path)
    return (
        len(held) == len(path)
        and path[0] in query.starts
        and path[-1] == query.end
        and held.issuperset(query.via)
        and held.isdisjoint(query.avoid)
        and all(len(held.intersection(group)) <= 1 for group in query.exclusive)
        and (query.max_length is None or len(path) <= query.max_length + 1)
    )


def regulators(network: Network, gene: str) -> list[str]:
    """Where the file marks no interaction as regulation, every one counts."""
    if network.regulation:
        found = [tail for tail, head in network.regulation if head == gene]
    else:
        found = [node_of(tail) for tail, head in network.links if node_of(head) == gene]
    if not found:
        raise Error(f"nothing regulates {gene} in {network.file}")
    return list(dict.fromkeys(found))
