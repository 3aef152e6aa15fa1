"""The library of graph variables, against exhaustive search."""

import random
from itertools import pairwise

import pytest
from graph_search import is_connected, simple_paths, subsets

import clausegrnd


def random_graph(rng, size, count):
    """Some links are arcs and some edges, and a few are loops."""
    share = rng.choice([0, 0.5, 1])
    links = {(rng.randrange(size), rng.randrange(size)) for _ in range(count)}
    edges = sorted(link for link in sorted(links) if rng.random() < share)
    return {"node": list(range(size)), "edge": edges, "arc": sorted(links - set(edges))}


def both_ways(graph):
    return {*graph["edge"], *((y, x) for x, y in graph["edge"])}


def arcs_of(graph):
    return both_ways(graph) | set(graph["arc"])


def subgraphs(graph):
    edges = both_ways(graph)
    for nodes in subsets(graph["node"]):
        inside = [arc for arc in arcs_of(graph) if set(arc) <= set(nodes)]
        for arcs in subsets([(x, y) for x, y in inside if (x, y) not in edges or x <= y]):
            yield frozenset(nodes), frozenset([*arcs, *((y, x) for x, y in arcs if (x, y) in edges)])


def values(graph, text, variables="g", **constants):
    formula = clausegrnd.ground("graphs", text=text, facts=graph, constants=constants)
    found = [
        tuple(
            (
                frozenset(node for own, node in answer.tuples("node_in") if own.name == name),
                frozenset((x, y) for own, x, y in answer.tuples("arc_in") if own.name == name),
            )
            for name in variables
        )
        for answer in clausegrnd.answers(formula)
    ]
    assert len(found) == len(set(found))
    return {value[0] if len(variables) == 1 else value for value in found}


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("graph(g).", lambda graph, nodes, arcs: True),
        ("every_arc(g).", lambda graph, nodes, arcs: arcs == {arc for arc in arcs_of(graph) if set(arc) <= nodes}),
        ("connected(g).", lambda graph, nodes, arcs: is_connected(nodes, arcs)),
        ("connected(g). root(g,1).", lambda graph, nodes, arcs: 1 in nodes and is_connected(nodes, arcs)),
        ("exists_path(g,0,1).", lambda graph, nodes, arcs: any(simple_paths(arcs, [0], 1))),
        ("exists_path(g,0,1,2).", lambda graph, nodes, arcs: any(len(p) <= 3 for p in simple_paths(arcs, [0], 1))),
        ("exists_path(g,0,0).", lambda graph, nodes, arcs: 0 in nodes),
        (
            "graph(g). { node_in(g,9) }. arc_in(g,0,1) | node_in(g,9) | -node_in(g,2).",
            lambda _, nodes, arcs: (0, 1) in arcs or 2 not in nodes,
        ),
    ],
)
def test_each_constraint(text, holds):
    rng = random.Random(text)
    for _ in range(4):
        graph = random_graph(rng, 5, 8)
        assert values(graph, text) == {value for value in subgraphs(graph) if holds(graph, *value)}, graph


def test_subgraph():
    rng = random.Random(1)
    for _ in range(5):
        graph = random_graph(rng, 3, 4)
        every = list(subgraphs(graph))
        assert values(graph, "subgraph(p,g).", "pg") == {
            (p, g) for p in every for g in every if p[0] <= g[0] and p[1] <= g[1]
        }


@pytest.mark.parametrize("horizon", [1, 3, 32])
def test_paths_survive_the_pruning(horizon):
    rng = random.Random(horizon)
    for _ in range(15):
        graph, end, length = (
            random_graph(rng, 8, rng.randint(9, 22)),
            rng.randrange(8),
            rng.choice([0, 2, 3, 5, 9, None]),
        )
        wanted = {
            (frozenset(path), frozenset([*pairwise(path), *(set(pairwise(path[::-1])) & both_ways(graph))]))
            for path in simple_paths(arcs_of(graph), [0], end)
            if length is None or len(path) <= length + 1
        }
        text = f"path(g,0,{end})." if length is None else f"path(g,0,{end},{length})."
        assert values(graph, text, horizon=horizon) == wanted, (graph, text)


def test_the_pruning_of_an_undirected_graph_is_complete():
    rng = random.Random(2)
    for _ in range(12):
        graph = {"arc": [], "edge": [(rng.randrange(node), node) for node in range(1, 12)]}
        graph["edge"] += [tuple(rng.sample(range(12), 2)) for _ in range(3)]
        paths = list(simple_paths(arcs_of(graph), [0], 11))
        text = """path(g,0,11).
            #show usable(X,Y) : _usable(_,X,Y). #show cut(X) : _cut_node(_,X). #show bridge(X,Y) : _bridge(_,X,Y)."""
        answer = clausegrnd.solve(clausegrnd.ground("graphs", text=text, facts=graph)).answers[0]
        assert {*map(frozenset, answer.tuples("usable"))} == {
            frozenset(arc) for path in paths for arc in pairwise(path)
        }
        assert {node for (node,) in answer.tuples("cut")} == set.intersection(*map(set, paths)) - {0, 11}
        assert set(answer.tuples("bridge")) == set.intersection(*(set(pairwise(path)) for path in paths))


def test_nodes_beyond_the_length_are_pruned():
    text = "edge(X,(X+1)\\9) :- X = 0..8. path(g,0,2,4)."
    assert sum(atom.startswith("_step") for atom in clausegrnd.ground("graphs", text=text).atoms) == 2


def test_the_size_is_linear():
    def size(side):
        text = f"""edge((X,Y),(X+1,Y); (Y,X),(Y,X+1)) :- X = 1..{side - 1}, Y = 1..{side}.
            path(p,(1,1),({side},{side})). subgraph(p,g). connected(g). every_arc(g)."""
        return clausegrnd.ground("graphs", text=text).clause_count / (2 * side * (side - 1))

    assert size(20) < 1.1 * size(6)
