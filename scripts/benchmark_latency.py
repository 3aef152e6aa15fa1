"""Measures how long the library takes to ground and solve a tiny program, with each way of starting workers."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
import time

import clausegrnd
from clausegrnd.runtime.starting import METHODS, VARIABLE

PROGRAMS = {
    "two clauses": "a | b. -a.",
    "a colouring": """
        edge(1,2; 2,3; 1,3). color(1..3). node(X;Y) :- edge(X,Y).
        hc(X,C) : color(C) :- node(X).
        -hc(X,C) | -hc(Y,C) :- edge(X,Y), color(C).""",
    "a sum and an objective": "2 { a(1..4) } 3. :~ a(X). [X,X]",
}
CALLS = 50


def milliseconds(text: str) -> float:
    began = time.perf_counter()
    assert clausegrnd.solve(clausegrnd.ground(text=text)).answers
    return 1000 * (time.perf_counter() - began)


def main() -> None:
    if len(sys.argv) > 1:
        first, *later = (milliseconds(PROGRAMS[sys.argv[1]]) for _ in range(1 + CALLS))
        print(f"{first:.0f} | {statistics.median(later):.0f} | {statistics.quantiles(later, n=10)[-1]:.0f}")
        return
    print("| Program | Workers by | First call, ms | Later: median | 90th percentile |\n|---|---|---|---|---|")
    for name in PROGRAMS:
        for method in METHODS:
            row = subprocess.check_output([sys.executable, __file__, name], env=os.environ | {VARIABLE: method})
            print(f"| {name} | {method} | {row.decode().strip()} |", flush=True)


if __name__ == "__main__":
    main()
