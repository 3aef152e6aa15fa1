"""What the queries found, as JSON and as text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

from ...files.wording import counted, table_lines
from .model import Network, Vertex, node_of
from .queries import Query, Subgraphs


def subgraph_json(network: Network, vertices: list[Vertex], is_path: bool) -> dict[str, Any]:
    links: Iterable[tuple[Vertex, Vertex]] = pairwise(vertices) if is_path else network.links_among(vertices)
    arcs = list(dict.fromkeys((node_of(tail), node_of(head)) for tail, head in links))
    return {"nodes": list(dict.fromkeys(map(node_of, vertices))), "arcs": arcs}


def search_json(network: Network, query: Query, result: Subgraphs, is_path: bool) -> dict[str, Any]:
    """The keys of the best answer also stand at the top."""

    def weight(units: int) -> float:
        return units // query.default_weight if units % query.default_weight == 0 else units / query.default_weight

    answers = [
        ({"length": len(vertices) - 1} if is_path else {"size": len(vertices)})
        | subgraph_json(network, vertices, is_path)
        | {"weight": weight(sum(query.weight(node_of(vertex)) for vertex in vertices))}
        for vertices in result.vertices
    ]
    found = result.found
    status = "OPTIMUM" if found.proved else "SAT" if answers else "UNSAT" if found.complete else "UNKNOWN"
    best = answers[0] if answers else {"length" if is_path else "size": None, "nodes": [], "arcs": [], "weight": None}
    report = {"status": status, **best, "answers": answers, "exhausted": found.exhausted}
    return report if found.complete else report | {"lower_bound": weight(found.lower_bound)}


def search_text(network: Network, query: Query, result: Subgraphs, report: dict[str, Any]) -> Iterator[str]:
    noun = "path" if "length" in report else "subnetwork"
    for index, (answer, vertices) in enumerate(zip(report["answers"], result.vertices, strict=True), 1):
        size = counted(answer["length"], "arc") if noun == "path" else counted(answer["size"], "node")
        reactions = sum(node in network.reactions for node in answer["nodes"])
        details = f", {counted(reactions, 'reaction')}" * bool(network.reactions)
        yield f"{noun.title()} {index}: {size}{details}" + f", weight {answer['weight']}" * bool(query.weights)
        yield from _node_lines(network, vertices)
    count, less = len(result.vertices), "lighter" if query.weights else "shorter" if noun == "path" else "smaller"
    if not result.found.complete:
        yield f"Not finished: any further {noun} weighs at least {report['lower_bound']}"
    elif not count:
        yield f"There is no such {noun}"
    else:
        yield f"{counted(count, noun)} in all" if report["exhausted"] else f"No other {noun} is {less}"


def activity_text(network: Network, vertices: list[Vertex]) -> Iterator[str]:
    nodes: list[Vertex] = list(dict.fromkeys(map(node_of, vertices)))
    reactions = [node for node in nodes if node in network.reactions]
    compounds = [node for node in nodes if node not in network.reactions]
    for noun, members in (("active reaction", reactions), ("compound", compounds)):
        yield counted(len(members), noun)
        yield from _node_lines(network, members)


def _node_lines(network: Network, vertices: Iterable[Vertex]) -> Iterator[str]:
    def about(vertex: Vertex) -> str:
        return " ".join([*network.names[node_of(vertex)][:1], *["(in reverse)"] * isinstance(vertex, tuple)])

    return table_lines([(node_of(vertex), about(vertex)) for vertex in vertices])
