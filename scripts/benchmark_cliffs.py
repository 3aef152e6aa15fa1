"""Times programs whose shape, not size, can make grounding slow, beside gringo writing aspif.

The bounds are 3 times gringo's time plus half a second, and 3 times its memory plus 100 MB. The status is 1 if a
program breaks one.
"""

from __future__ import annotations

import argparse
import random
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from math import inf
from pathlib import Path

from measuring import (
    CLAUSEGRND,
    Command,
    command_of,
    compile_package,
    gringo_commands,
    peak_megabytes,
    print_header,
    print_row,
    run,
)


def _arcs(rng: random.Random, nodes: int, count: int) -> str:
    return "".join(f"e({rng.randrange(nodes)},{rng.randrange(nodes)}).\n" for _ in range(count))


def comment(rng: random.Random, size: int) -> str:
    """A number in a comment is no reason to fear an overflow."""
    places = "".join(f"at({point},{rng.randrange(100_000)}).\n" for point in range(size))
    return f"% exported 1734567890\n{places}-s(I) | -s(J) :- at(I,X), at(J,Y), I < J, |X-Y| < 300.\n"


def units(rng: random.Random, size: int) -> str:
    """As many predicates as clauses."""
    return "".join(f"-x{number}.\n" for number in range(size))


def ground_clauses(rng: random.Random, size: int) -> str:
    return "".join("x({}) | -x({}) | x({}).\n".format(*rng.choices(range(size), k=3)) for _ in range(size))


def large_integers(rng: random.Random, size: int) -> str:
    """Facts whose numbers barely fit in 32 bits."""
    return "".join(f"ip({host},{2_100_000_000 + host}).\n" for host in range(size)) + "a(X) | b :- ip(X,_).\n"


def shared_table(rng: random.Random, size: int) -> str:
    """Many rules look up one large table."""
    rules = (f"s{rule}({rule}). a({rule},Y) | b({rule}) :- s{rule}(X), e(X,Y).\n" for rule in range(size))
    return _arcs(rng, 500 * size, 2000 * size) + "".join(rules)


def two_hops(rng: random.Random, size: int) -> str:
    """Very many bindings give few instances."""
    weights = "".join(f"w({node},{rng.randrange(10**6)}).\n" for node in range(size))
    return _arcs(rng, size, 40 * size) + weights + "a(X) | b :- e(X,Y), e(Y,Z), w(X,U), w(Z,V), U+V = 77+X+Z.\n"


def many_atoms(rng: random.Random, size: int) -> str:
    """The names of the atoms outweigh the clauses."""
    return f"d(1..{size}). a(X) | b(X) :- d(X).\n"


def read_back(rng: random.Random, size: int) -> str:
    """What `--format text` writes for Schur's problem with about `size` clauses."""
    encoding = Path(__file__).with_name("encodings") / "schur.lp"
    command = [*CLAUSEGRND, "ground", str(encoding), "-c", f"n={round(size**0.5)}", "-c", "k=4", "--format", "text"]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


SIZES: dict[Callable[[random.Random, int], str], int] = {
    comment: 700,
    units: 8000,
    ground_clauses: 100_000,
    large_integers: 50_000,
    shared_table: 100,
    two_hops: 10_000,
    many_atoms: 2_000_000,
    read_back: 1_000_000,
}
SHAPES = {shape.__name__: shape for shape in SIZES}


def limited_seconds(commands: Mapping[str, Command], output: Path, repeats: int, limit: float) -> dict[str, float]:
    """Medians of runs that take turns. A command that is stopped takes for ever, and is not run again."""
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(repeats):
        for name, command in commands.items():
            if inf not in times[name]:
                done = run(command, output, 2, limit)
                if done.status:
                    raise SystemExit(f"{' '.join(map(str, command))} ended with status {done.status}")
                times[name].append(inf if done.status is None else done.seconds)
    return {name: inf if inf in seconds else statistics.median(seconds) for name, seconds in times.items()}


def measure(name: str, options: argparse.Namespace, folder: Path) -> bool:
    """Whether we keep both bounds."""
    shape, output = SHAPES[name], folder / "out"
    (program := folder / f"{name}.lp").write_text(shape(random.Random(1), max(1, round(SIZES[shape] * options.scale))))
    gringos = gringo_commands(program)
    commands = {"ours": [*CLAUSEGRND, "ground", program], **gringos}
    if options.against:
        commands["other"] = [*command_of(options.against), "ground", program]
    seconds = limited_seconds(commands, output, options.repeats, options.limit)
    faster = min(gringos, key=seconds.__getitem__)
    if seconds[faster] == inf:
        raise SystemExit(f"{name}: gringo needs more than --limit")
    megabytes = {
        key: peak_megabytes(commands[key], output, 2, pause=0.005) if seconds[key] < inf else inf
        for key in ("ours", faster, *["other"] * bool(options.against))
    }
    most_seconds, most_megabytes = 3 * seconds[faster] + 0.5, 3 * megabytes[faster] + 100

    def cells(key: str) -> tuple[object, str]:
        return (seconds[key], f"{megabytes[key]:.0f}") if seconds[key] < inf else (f"over {options.limit:g}", "")

    broken = ["time"] * (seconds["ours"] > most_seconds) + ["memory"] * (most_megabytes < megabytes["ours"] < inf)
    bounds = most_seconds, f"{most_megabytes:.0f}", " and ".join(broken) or "none"
    print_row(name, *cells("ours"), *cells(faster), *bounds, *(cells("other") if options.against else ()))
    return not broken


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shapes", nargs="*", metavar="SHAPE", help=f"of {', '.join(SHAPES)}; default: all")
    parser.add_argument("--scale", type=float, default=1, help="multiplies each size")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--limit", type=float, default=60, help="seconds after which a run is stopped")
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="another checkout to time in the same run")
    options = parser.parse_args()
    if unknown := set(options.shapes) - set(SHAPES):
        parser.error(f"no such shape: {', '.join(sorted(unknown))}")
    compile_package()
    measured = [f"{who}, {unit}" for who in ("Ours", "gringo", "Bound") for unit in ("s", "MB")]
    print_header("Shape", *measured, "Bounds broken", *["Other, s", "Other, MB"] * bool(options.against))
    with tempfile.TemporaryDirectory() as folder:
        kept = [measure(name, options, Path(folder)) for name in options.shapes or SHAPES]
    raise SystemExit(0 if all(kept) else 1)


if __name__ == "__main__":
    main()
