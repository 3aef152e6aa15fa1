"""Programs of about one and ten million clauses, for benchmark_ground.py.

SHIPPED are our own encodings on seeded data. FROM_THE_MANUAL were written as a new user would, and are not tuned.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from itertools import combinations
from pathlib import Path
from typing import NamedTuple


class Workload(NamedTuple):
    encoding: str  # the name of a shipped one, or a path
    constants: dict[str, int]
    facts: str = ""
    script: str = ""  # only we are given it: a gringo may have been built without Python


Maker = Callable[[bool], Workload]  # told whether to make the large size


def _facts(predicate: str, rows: Iterable[tuple[int, ...]]) -> str:
    return "".join(f"{predicate}({','.join(map(str, row))}).\n" for row in rows)


def random_graph(nodes: int, size: int) -> str:
    rng, edges = random.Random(1), set()
    while len(edges) < size:
        edges.add(tuple(sorted(rng.sample(range(1, nodes + 1), 2))))
    return _facts("edge", sorted(edges))


def colouring(large: bool) -> Workload:
    if not large:
        return Workload("colouring", {"n": 20}, random_graph(2500, 50_000))
    # The graph qg.order60 of COLOR02: the cells of a 60 by 60 square, joined within rows and columns.
    cells = range(3600)
    edges = ((a + 1, b + 1) for a, b in combinations(cells, 2) if a // 60 == b // 60 or a % 60 == b % 60)
    return Workload("colouring", {"n": 60}, _facts("edge", edges))


def queens(large: bool) -> Workload:
    return Workload("queens-pairwise", {"n": 182 if large else 85})


def haplotypes(large: bool) -> Workload:
    rng, genes, positions = random.Random(2), range(1, 254 if large else 81), range(1, 116)
    symbols = ((gene, position, rng.randrange(3)) for gene in genes for position in positions)
    return Workload("haplotype", {}, _facts("symb", symbols) + f"gene(1..{genes[-1]}). position(1..115).\n")


def pedigrees(large: bool) -> Workload:
    rng, people = random.Random(3), 5200 if large else 530
    children = range(21, people + 1)
    return Workload(
        "mendel-minimal-support",
        {},
        _facts("father", ((child, rng.randrange(1, child, 2)) for child in children))
        + _facts("mother", ((child, rng.randrange(2, child, 2)) for child in children))
        + _facts("typed", ((person, rng.randint(1, 8), rng.randint(1, 8)) for person in range(1, people + 1, 2))),
    )


def facts(large: bool) -> Workload:
    return Workload("colouring", {"n": 10 if large else 1}, random_graph(20_000, 1_000_000))


def _from_the_manual(name: str, usual: dict[str, int], larger: dict[str, int], script: str = "") -> Maker:
    path = Path(__file__).with_name("encodings") / f"{name}.lp"
    return lambda large: Workload(str(path), usual | larger if large else usual, script=script)


_UNUSED_SCRIPT = "#script (python)\ndef unused(x):\n    return x\n#end.\n"

SHIPPED: dict[str, Maker] = {make.__name__: make for make in (colouring, queens, haplotypes, pedigrees, facts)}
FROM_THE_MANUAL: dict[str, Maker] = {
    "vdw": _from_the_manual("vdw", {"n": 1500}, {"n": 4900}),
    "ptn": _from_the_manual("ptn", {"n": 600}, {"n": 1300}),  # few clauses from very many triples
    "schur": _from_the_manual("schur", {"n": 1000, "k": 4}, {"n": 3160}),
    "schur-script": _from_the_manual("schur", {"n": 1000, "k": 4}, {"n": 3160}, _UNUSED_SCRIPT),
    "ft06": _from_the_manual("ft06", {"h": 4000}, {"h": 35_000}),
    "golomb": _from_the_manual("golomb", {"l": 180, "m": 12}, {"l": 390}),
    "factor": _from_the_manual("factor", {"w": 250}, {"w": 770}),
    "latin": _from_the_manual("latin", {"n": 50}, {"n": 104}),
    "langford": _from_the_manual("langford", {"n": 270}, {"n": 860}),
}
WORKLOADS = SHIPPED | FROM_THE_MANUAL
