"""Measures how long after Ctrl-C the command ends, while it grounds and with each installed solver."""

from __future__ import annotations

import random
import signal
import tempfile
import time
from pathlib import Path

from measuring import CLAUSEGRND, compile_package, print_header, print_row, start

from clausegrnd.solvers.catalogue import SOLVERS

RUNAWAY = "d(0). d(X+1) :- d(X)."


def hard_program() -> str:
    """Random 3-SAT at the threshold, far too large to decide."""
    rng = random.Random(0)
    rows = ((clause, variable, rng.randrange(2)) for clause in range(8520) for variable in rng.sample(range(2000), 3))
    return "x(V) : in(C,V,1) | -x(V) : in(C,V,0) :- in(C,_,_)." + "".join(f"in{row}." for row in rows)


def seconds_to_stop(program: str, options: list[str], folder: Path) -> float | str:
    (folder / "program.lp").write_text(program)
    process = start([*CLAUSEGRND, "solve", folder / "program.lp", *options], folder / "out")
    time.sleep(2)
    if process.poll() is not None:
        return "ended before"
    began = time.perf_counter()
    process.send_signal(signal.SIGINT)
    process.wait()
    return time.perf_counter() - began


def main() -> None:
    compile_package()
    signal.signal(signal.SIGINT, signal.default_int_handler)  # a shell's background job would pass on SIG_IGN
    print_header("At work", "Seconds to stop")
    with tempfile.TemporaryDirectory() as folder:
        print_row("grounding", seconds_to_stop(RUNAWAY, [], Path(folder)))
        for name, solver in SOLVERS.items():
            if not solver.external or solver.path:
                print_row(name, seconds_to_stop(hard_program(), ["--solver", name], Path(folder)))


if __name__ == "__main__":
    main()
