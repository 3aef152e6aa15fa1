"""Times the way from ten million clauses to a checked answer, on a colouring so easy that the search takes no time."""

from __future__ import annotations

import argparse
import os
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from measuring import CLAUSEGRND, compile_package, median_seconds, peak_megabytes, print_header, print_row
from workloads import random_graph

COLOURS = 100
PLAIN_ASP = f"""
node(X;Y) :- edge(X,Y).
1 {{ hc(X,1..{COLOURS}) }} :- node(X).
:- hc(X,C), hc(Y,C), edge(X,Y).
#show hc/2.
"""


def whole_processes(data: Path, repeats: int) -> None:
    (plain := data.with_name("plain.lp")).write_text(PLAIN_ASP)
    script = [sys.executable, Path(__file__).with_name("pysat_generators.py"), "colouring", data, COLOURS]
    peers = {name: ("a PySAT script", [*script, name]) for name in ("cadical195", "glucose4")}
    peers["clingo"] = "clingo on plain ASP", [sys.executable, "-m", "clingo", plain, data]
    print_header("`solve --solver`", "Ours, s", "Peer", "Peer, s", "Peer / ours", "Ours, MB", "Peer, MB")
    for name, (label, peer) in peers.items():
        ours = [*CLAUSEGRND, "solve", "colouring", data, "-c", f"n={COLOURS}", "--solver", name]
        seconds = median_seconds({"ours": (ours, 2), "peer": (peer, 2)}, data.parent, repeats)
        peaks = (f"{peak_megabytes(command, data.with_name('out'), 2):.0f}" for command in (ours, peer))
        print_row(name, seconds["ours"], label, seconds["peer"], seconds["peer"] / seconds["ours"], *peaks)


def single_steps(data: Path) -> None:
    import gc

    import highspy
    from pysat.formula import CNF
    from pysat.solvers import Solver

    import clausegrnd
    from clausegrnd.model.checking import check_model
    from clausegrnd.model.formula import literal_values
    from clausegrnd.model.results import model_of
    from clausegrnd.solvers.highs import _Program
    from clausegrnd.solvers.oracle import add_clauses

    gc.disable()
    formula = clausegrnd.ground("colouring", data, constants={"n": COLOURS})
    model = model_of(clausegrnd.solve(formula, solver="glucose4").answers[0])
    clausegrnd.write(formula, lp := data.with_name("formula.lp"), "lp")
    clausegrnd.write(formula, cnf := data.with_name("formula.cnf"))
    (output := data.with_name("model")).write_text(f"s SATISFIABLE\nv {' '.join(map(str, model.nonzero()[0]))} 0\n")
    lists, values = list(formula.clauses.lists()), literal_values(model).tolist()
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)

    def compare(step: str, ours: Callable[[], object], label: str, peer: Callable[[], object]) -> None:
        turns = [[seconds_of(ours), seconds_of(peer)] for _ in range(3)]
        own, other = map(statistics.median, zip(*turns, strict=True))
        print_row(step, own, label, other, other / own)

    print_header("Step", "Ours, s", "Peer", "Peer, s", "Peer / ours")
    for name in ("cadical195", "glucose4"):
        compare(
            f"hand-over to {name}",
            lambda name=name: add_clauses(Solver(name), formula.clauses),
            "`append_formula` on ready lists",
            lambda name=name: Solver(name).append_formula(lists),
        )
    compare("hand-over to HiGHS", lambda: _Program(formula), "HiGHS reading LP", lambda: highs.readModel(str(lp)))
    compare(
        "checking a model",
        lambda: check_model(formula, model, "glucose4"),
        "a Python loop over ready lists",
        lambda: all(any(map(values.__getitem__, clause)) for clause in lists),
    )
    compare(
        "`decode` of DIMACS", lambda: clausegrnd.decode(cnf, output), "PySAT only reading it", lambda: CNF(str(cnf))
    )


def seconds_of(step: Callable[[], object]) -> float:
    """In a process of its own, or a later step would gain from the memory that an earlier one has touched."""
    from clausegrnd.runtime.worker import computed_apart

    def timed() -> float:
        began = time.perf_counter()
        step()
        return time.perf_counter() - began

    os.environ["CLAUSEGRND_START_METHOD"] = "fork"  # the step cannot be pickled
    return computed_apart("the step", timed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=1)
    repeats = parser.parse_args().repeats
    compile_package()
    with tempfile.TemporaryDirectory() as folder:
        (data := Path(folder, "graph.lp")).write_text(random_graph(2500, 100_000))
        whole_processes(data, repeats)
        print()
        single_steps(data)


if __name__ == "__main__":
    main()
