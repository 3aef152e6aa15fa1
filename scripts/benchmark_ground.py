"""Times `clausegrnd ground`, whole process, beside gringo writing aspif and beside a plain PySAT script."""

from __future__ import annotations

import argparse
import re
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

from measuring import CLAUSEGRND, Command, compile_package, median_seconds, peak_megabytes, print_header, print_row
from workloads import WORKLOADS

from clausegrnd.files.library import find_encoding


def clause_count(path: Path) -> int:
    """From the header, or by the lines of a WCNF file that has none."""
    data = path.read_bytes()
    header = re.search(rb"(?m)^p w?cnf \d+ (\d+)", data)
    return int(header[1]) if header else data.count(b" 0\n")


def measure(name: str, large: bool, repeats: int, memory: bool, folder: Path) -> tuple[float, float]:
    encoding, n, facts = WORKLOADS[name](large)
    (data := folder / "facts.lp").write_text(facts)
    program = [find_encoding(encoding), data, *(["-c", f"n={n}"] if n else [])]
    gringos: dict[str, Command] = {"clingo": [sys.executable, "-m", "clingo", "--mode=gringo", *program]}
    if shutil.which("gringo"):
        gringos["gringo"] = ["gringo", *program]
    ours = [*CLAUSEGRND, "ground", *program]
    script = [sys.executable, Path(__file__).with_name("pysat_generators.py"), encoding, data, n or 0]
    commands = {"one": (ours, 1), "two": (ours, 2), "script": (script, 2), "help": ([*CLAUSEGRND, "--help"], 2)}
    seconds = median_seconds(commands | {key: (command, 2) for key, command in gringos.items()}, folder, repeats)
    clauses = clause_count(folder / "two.out")
    if clauses != clause_count(folder / "script.out"):
        raise SystemExit(f"{name}: the script writes another number of clauses")
    faster = min(gringos, key=seconds.__getitem__)
    gringo = seconds[faster]
    peaks = [
        f"{peak_megabytes(command, folder / 'out', 2):.0f}" for command in (ours, gringos[faster], script) if memory
    ]
    ratios = seconds["two"] / gringo, seconds["script"] / seconds["two"]
    times = (seconds["two"], seconds["one"], gringo, seconds["script"])
    print_row(name, f"{clauses:,}", *times, *ratios, seconds["help"] / gringo, *peaks)
    return ratios


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help=f"of {', '.join(WORKLOADS)}; default: all")
    parser.add_argument("--large", action="store_true", help="ten million clauses instead of one")
    parser.add_argument("--memory", action="store_true", help="run each once more, for its peak memory")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    compile_package()
    times = ("Two cores, s", "One core, s", "gringo, s", "Script, s")
    peaks = ("Ours, MB", "gringo, MB", "Script, MB") * options.memory
    print_header("Workload", "Clauses", *times, "Ours / gringo", "Script / ours", "--help / gringo", *peaks)
    with tempfile.TemporaryDirectory() as folder:
        names = options.workloads or WORKLOADS
        ratios = [measure(name, options.large, options.repeats, options.memory, Path(folder)) for name in names]
    to_gringo, to_script = (statistics.geometric_mean(column) for column in zip(*ratios, strict=True))
    print(f"\nGeometric means: {to_gringo:.2f} times gringo; {to_script:.2f} times faster than the script.")


if __name__ == "__main__":
    main()
