"""Exhaustive search in small graphs, which judges the graph encodings and the command `network`."""

from itertools import chain, combinations


def subsets(items):
    return chain.from_iterable(combinations(items, size) for size in range(len(items) + 1))


def simple_paths(arcs, path, end):
    if path[-1] == end:
        yield path
    else:
        for tail, head in arcs:
            if tail == path[-1] and head not in path:
                yield from simple_paths(arcs, [*path, head], end)


def is_connected(nodes, arcs):
    arcs = {*arcs, *((y, x) for x, y in arcs)}
    return all(any(simple_paths(arcs, [x], y)) for x, y in combinations(nodes, 2))
