"""Shows that ten times the atoms in a sum, or the nodes in a sparse graph, cost about ten times as much."""

from __future__ import annotations

import random
import re
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from measuring import print_header, print_row

import clausegrnd

ARCS = "{ on(X,Y) } :- arc(X,Y). #edge (X,Y) : on(X,Y)."


def weighted_sum(size: int) -> str:
    rng = random.Random(1)
    weights = "".join(f"w({atom},{rng.randint(1, 100)})." for atom in range(size))
    return f"#sum {{ W,X : x(X) : w(X,W) }} {25 * size}. {weights}"


def random_graph(size: int) -> str:
    rng = random.Random(2)
    return ARCS + "".join("arc({},{}).".format(*rng.sample(range(size), 2)) for _ in range(3 * size))


def grid(size: int) -> str:
    side = round(size**0.5)
    cells = f"cell(1..{side},1..{side})."
    return ARCS + cells + "arc((X,Y),(U,V); (U,V),(X,Y)) :- cell(X,Y), (U,V) = (X+1,Y; X,Y+1), cell(U,V)."


PROGRAMS: dict[str, Callable[[int], str]] = {
    "exactly one": lambda size: f"1 {{ x(1..{size}) }} 1.",
    "at most 10": lambda size: f"{{ x(1..{size}) }} 10.",
    "at most half": lambda size: f"{{ x(1..{size}) }} {size // 2}.",
    "weighted sum": weighted_sum,
    "random graph, 3 arcs a node": random_graph,
    "square grid": grid,
}


def measure(program: str, path: Path) -> tuple[int, float]:
    times = []
    for _ in range(3):
        began = time.perf_counter()
        clausegrnd.write(clausegrnd.ground(text=program), path)
        times.append(time.perf_counter() - began)
    header = re.search(rb"(?m)^p cnf \d+ (\d+)", path.read_bytes())
    assert header
    return int(header[1]), sorted(times)[1]


def main() -> None:
    print_header(
        "Constraint", "Clauses, 1,000", "Clauses, 10,000", "Ratio", "Seconds, 1,000", "Seconds, 10,000", "Ratio"
    )
    with tempfile.TemporaryDirectory() as folder:
        for name, program in PROGRAMS.items():
            (few, quick), (many, slow) = (measure(program(size), Path(folder, "f.cnf")) for size in (1000, 10_000))
            print_row(name, f"{few:,}", f"{many:,}", f"{many / few:.1f}", quick, slow, f"{slow / quick:.1f}")


if __name__ == "__main__":
    main()
