"""The lightest connected subnetworks that hold some nodes."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...model.rows import ints
from ...runtime.watch import Watch
from .bounds import Graph, tree_bounds
from .deepening import NOT_STARTED, lightest
from .model import Network, node_of
from .queries import Query, Subgraphs, require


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
        require(set(terminals) <= set(piece) and bool(np.isfinite(reach[piece]).all()))
    return Subgraphs([[nodes[node] for node in piece] for piece in pieces], found)
