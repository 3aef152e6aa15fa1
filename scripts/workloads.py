"""Seeded programs of about one and ten million clauses, for benchmark_ground.py."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import NamedTuple


class Workload(NamedTuple):
    encoding: str
    n: int | None
    facts: str


def _facts(predicate: str, rows: Iterable[tuple[int, ...]]) -> str:
    return "".join(f"{predicate}({','.join(map(str, row))}).\n" for row in rows)


def random_graph(nodes: int, size: int) -> str:
    rng, edges = random.Random(1), set()
    while len(edges) < size:
        edges.add(tuple(sorted(rng.sample(range(1, nodes + 1), 2))))
    return _facts("edge", sorted(edges))


def colouring(large: bool) -> Workload:
    if not large:
        return Workload("colouring", 20, random_graph(2500, 50_000))
    # The graph qg.order60 of COLOR02: the cells of a 60 by 60 square, joined within rows and columns.
    cells = range(3600)
    edges = ((a + 1, b + 1) for a, b in combinations(cells, 2) if a // 60 == b // 60 or a % 60 == b % 60)
    return Workload("colouring", 60, _facts("edge", edges))


def queens(large: bool) -> Workload:
    return Workload("queens-pairwise", 182 if large else 85, "")


def haplotypes(large: bool) -> Workload:
    rng, genes, positions = random.Random(2), range(1, 254 if large else 81), range(1, 116)
    symbols = ((gene, position, rng.randrange(3)) for gene in genes for position in positions)
    return Workload("haplotype", None, _facts("symb", symbols) + f"gene(1..{genes[-1]}). position(1..115).\n")


def pedigrees(large: bool) -> Workload:
    rng, people = random.Random(3), 5200 if large else 530
    children = range(21, people + 1)
    return Workload(
        "mendel-minimal-support",
        None,
        _facts("father", ((child, rng.randrange(1, child, 2)) for child in children))
        + _facts("mother", ((child, rng.randrange(2, child, 2)) for child in children))
        + _facts("typed", ((person, rng.randint(1, 8), rng.randint(1, 8)) for person in range(1, people + 1, 2))),
    )


def facts(large: bool) -> Workload:
    return Workload("colouring", 10 if large else 1, random_graph(20_000, 1_000_000))


WORKLOADS: dict[str, Callable[[bool], Workload]] = {
    make.__name__: make for make in (colouring, queens, haplotypes, pedigrees, facts)
}
