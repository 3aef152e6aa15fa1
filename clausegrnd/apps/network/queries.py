"""Paths and connected subnetworks: the facts for their encodings, and checks of the answers."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ...errors import Error
from ...rows import ints
from ...solvers.catalogue import Solver
from ...watch import Watch
from .bounds import Floats, Graph, lightest_walks, tree_bounds, walk_bounds
from .deepening import NOT_STARTED, Found, lightest
from .guided import guided_paths
from .model import Network, Vertex, node_of

if TYPE_CHECKING:
    from ...results import Answer

_START, _END = 0, 1  # added nodes, since an end of the path may be any of several vertices


@dataclass(frozen=True)
class Query:
    via: list[str]
    avoid: set[str] = field(default_factory=set)
    weights: dict[str, int] = field(default_factory=dict)
    default_weight: int = 1
    count: int = 1
    solver: Solver | None = None
    # For paths only:
    starts: list[str] = field(default_factory=list)
    end: str = ""
    exclusive: list[list[str]] = field(default_factory=list)
    max_length: int | None = None

    def weight(self, node: str) -> int:
        return self.weights.get(node, self.default_weight)


class Subgraphs(NamedTuple):
    vertices: list[list[Vertex]]  # of each; those of a path in its order
    found: Found


def find_paths(network: Network, query: Query, watch: Watch) -> Subgraphs:
    vertices = [vertex for node in network.names if node not in query.avoid for vertex in network.vertices(node)]
    number = {vertex: index for index, vertex in enumerate(vertices, 2)}

    def numbers(*nodes: str) -> list[int]:
        return [number[vertex] for node in nodes for vertex in network.vertices(node) if vertex in number]

    only_start = query.starts[0] if len(query.starts) == 1 else None
    links = [(_START, start) for start in numbers(*query.starts)] + [(end, _END) for end in numbers(query.end)]
    links += [
        (number[tail], number[head])
        for tail, head in network.links_among(vertices)
        if node_of(tail) != query.end and node_of(head) != only_start
    ]
    arcs = ints(links).reshape(-1, 2)
    weights = [0, 0, *(query.weight(node_of(vertex)) for vertex in vertices)]
    groups = [numbers(node) for node in query.via]
    opposite = [pair for node in network.reactions if len(pair := numbers(node)) == 2]
    max_length = [query.max_length + 2] if query.max_length is not None and query.max_length < len(vertices) else []

    def facts_within(limit: float) -> dict[str, list[Any]]:
        near = arcs[bounds <= limit]
        nodes = set(near.ravel().tolist())
        return {
            "arc": near.tolist(),
            "ends": [(_START, _END)],
            "max_length": max_length,
            "weight": [(node, weights[node]) for node in sorted(nodes) if weights[node] != 1],
            "opposite": [pair for pair in opposite if nodes.issuperset(pair)],
            "via": [(index, node) for index, group in enumerate(groups) for node in group],
            "exclusive": [(index, node) for index, group in enumerate(query.exclusive) for node in numbers(*group)],
        }

    rivals: dict[int, set[int]] = defaultdict(set)
    for group in [*opposite, *(numbers(*group) for group in query.exclusive)]:
        for node in group:
            rivals[node].update(group)

    def may_extend(path: tuple[int, ...], node: int) -> bool:
        return (not max_length or len(path) <= max_length[0]) and rivals[node].isdisjoint(path)

    def behind_in(graph: Graph) -> Floats:
        return lightest_walks(graph.turned(), _END, groups, watch)

    found, numbered = NOT_STARTED, []
    with watch.until_stopped():
        for most in max_length:
            graph = Graph(arcs[:, 0], arcs[:, 1], np.ones(len(weights)))
            arcs = arcs[walk_bounds(graph, _START, behind_in(graph), groups, watch) <= most + 1]
        behind = behind_in(graph := Graph(arcs[:, 0], arcs[:, 1], np.array(weights, float)))
        quick = (
            None
            if query.solver
            else guided_paths(graph, (_START, _END), groups, behind, may_extend, query.count, watch)
        )
        if quick is not None:
            found = Found([], 0, len(quick), not query.count or len(quick) < query.count, True)
            numbered = [list(path[1:-1]) for path in quick]
        else:
            bounds = walk_bounds(graph, _START, behind, groups, watch)
            found = lightest("network-path", facts_within, bounds, weights, query.count, query.solver, watch)
            numbered = list(map(_in_order, found.answers))
    paths = [[vertices[node - 2] for node in path] for path in numbered]
    links_known = set(network.links)
    for path in paths:
        _require(links_known.issuperset(pairwise(path)) and _obeys([*map(node_of, path)], query))
    return Subgraphs(paths, found)


def find_connections(network: Network, query: Query, watch: Watch) -> Subgraphs:
    nodes = [node for node in network.names if node not in query.avoid]
    number = {node: index for index, node in enumerate(nodes)}
    pairs = {(number[node_of(tail)], number[node_of(head)]) for tail, head in network.links_among(nodes)}
    arcs = ints(sorted(pairs | {(head, tail) for tail, head in pairs})).reshape(-1, 2)
    weights = [query.weight(node) for node in nodes]
    terminals = [number[node] for node in query.via]

    def facts_within(limit: float) -> dict[str, list[Any]]:
        near = np.flatnonzero(bounds <= limit).tolist()
        return {
            "node": near,
            "arc": arcs[(bounds[arcs] <= limit).all(axis=1) & (arcs[:, 0] < arcs[:, 1])].tolist(),
            "weight": [(node, weights[node]) for node in near],
            "terminal": terminals,
        }

    found = NOT_STARTED
    with watch.until_stopped():
        bounds = tree_bounds(Graph(arcs[:, 0], arcs[:, 1], np.array(weights, float)), terminals, watch)
        found = lightest("network-connect", facts_within, bounds, weights, query.count, query.solver, watch)
    pieces = [sorted(node for _, node in answer.tuples("node_in")) for answer in found.answers]
    for piece in pieces:
        inside = arcs[np.isin(arcs, piece).all(axis=1)]
        reach = tree_bounds(Graph(inside[:, 0], inside[:, 1], np.ones(len(nodes))), terminals[:1], Watch())
        _require(set(terminals) <= set(piece) and bool(np.isfinite(reach[piece]).all()))
    return Subgraphs([[nodes[node] for node in piece] for piece in pieces], found)


def _in_order(answer: Answer) -> list[int]:
    following = {tail: head for _, tail, head in answer.tuples("arc_in")}
    path = [_START]
    while path[-1] in following:
        path.append(following.pop(path[-1]))
    _require(path[-1] == _END and not following)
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


def _require(holds: bool) -> None:
    if not holds:
        raise Error("a subnetwork that was found is wrong", mend="please report this, with your input")


def regulators(network: Network, gene: str) -> list[str]:
    """Where the file marks no interaction as regulation, every one counts."""
    if network.regulation:
        found = [tail for tail, head in network.regulation if head == gene]
    else:
        found = [node_of(tail) for tail, head in network.links if node_of(head) == gene]
    if not found:
        raise Error(f"nothing regulates {gene} in {network.file}")
    return list(dict.fromkeys(found))
