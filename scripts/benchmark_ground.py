"""Times `clausegrnd ground`, whole process, beside gringo writing aspif and beside a plain PySAT script."""

from __future__ import annotations

import argparse
import re
import statistics
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from measuring import (
    CLAUSEGRND,
    command_of,
    compile_package,
    gringo_commands,
    median_seconds,
    peak_megabytes,
    print_header,
    print_row,
)
from workloads import FROM_THE_MANUAL, SHIPPED, WORKLOADS

from clausegrnd.files.library import find_encoding


def clause_count(path: Path) -> int:
    """From the header, or by the lines of a WCNF file that has none."""
    data = path.read_bytes()
    header = re.search(rb"(?m)^p w?cnf \d+ (\d+)", data)
    return int(header[1]) if header else data.count(b" 0\n")


class Ratios(NamedTuple):
    to_gringo: float
    of_script: float | None  # there are PySAT scripts only for the shipped encodings
    other_to_gringo: float | None


def measure(name: str, options: argparse.Namespace, folder: Path) -> Ratios:
    encoding, constants, facts, script = WORKLOADS[name](options.large)
    (data := folder / "facts.lp").write_text(facts)
    program = [find_encoding(encoding) if name in SHIPPED else encoding, data]
    program += [word for constant, value in constants.items() for word in ("-c", f"{constant}={value}")]
    gringos, arguments = gringo_commands(*program), ["ground", *program]
    if script:
        (script_file := folder / "script.lp").write_text(script)
        arguments = ["ground", script_file, *program, "--allow-scripts"]
    commands = {"ours": [*CLAUSEGRND, *arguments], "help": [*CLAUSEGRND, "--help"], **gringos}
    if name in SHIPPED:
        generator = Path(__file__).with_name("pysat_generators.py")
        commands["script"] = [sys.executable, generator, encoding, data, constants.get("n", 0)]
    if options.against:
        commands["other"] = [*command_of(options.against), *arguments]
    timed = {key: (command, 2) for key, command in commands.items()}
    seconds = median_seconds(timed, folder, options.repeats)
    clauses = clause_count(folder / "ours.out")
    if "script" in commands and clauses != clause_count(folder / "script.out"):
        raise SystemExit(f"{name}: the script writes another number of clauses")
    faster = min(gringos, key=seconds.__getitem__)

    def ratio(first: str, second: str) -> float | None:
        return seconds[first] / seconds[second] if first in seconds else None

    def peak(key: str) -> str | None:
        return f"{peak_megabytes(commands[key], folder / 'out', 2):.0f}" if key in commands else None

    ratios = Ratios(seconds["ours"] / seconds[faster], ratio("script", "ours"), ratio("other", faster))
    cells = [*map(seconds.get, ("ours", faster, "script")), *ratios[:2], ratio("help", faster)]
    if options.memory:
        cells += map(peak, ("ours", faster, "script"))
    if options.against:
        cells += [seconds["other"], ratios.other_to_gringo, ratio("ours", "other")]
        cells += [peak("other")] if options.memory else []
    print_row(name, f"{clauses:,}", *("" if cell is None else cell for cell in cells))
    return ratios


def summary(ratios: Mapping[str, float | None]) -> str:
    known = {name: ratio for name, ratio in ratios.items() if ratio is not None}
    if not known:
        return ""
    least, most = (
        f"{known[name]:.2f} ({name})" for name in (choose(known, key=known.__getitem__) for choose in (min, max))
    )
    return f"{statistics.geometric_mean(known.values()):.2f}, from {least} to {most}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help=f"of {', '.join(WORKLOADS)}; default: all")
    parser.add_argument("--large", action="store_true", help="ten million clauses instead of one")
    parser.add_argument("--memory", action="store_true", help="run each once more, for its peak memory")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--against", type=Path, metavar="FOLDER", help="another checkout to time in the same run")
    options = parser.parse_args()
    if unknown := set(options.workloads) - set(WORKLOADS):
        parser.error(f"no such workload: {', '.join(sorted(unknown))}")
    compile_package()
    columns = ["Ours, s", "gringo, s", "Script, s", "Ours / gringo", "Script / ours"]
    columns += ["--help / gringo", *["Ours, MB", "gringo, MB", "Script, MB"] * options.memory]
    if options.against:
        columns += ["Other, s", "Other / gringo", "Ours / other", *["Other, MB"] * options.memory]
    print_header("Workload", "Clauses", *columns)
    with tempfile.TemporaryDirectory() as folder:
        ratios = {name: measure(name, options, Path(folder)) for name in options.workloads or WORKLOADS}
    print("\nGeometric means and ranges:\n")
    print_header("Workloads", "Ours / gringo", "Script / ours", *["Other / gringo"] * bool(options.against))
    for title, group in {"shipped": SHIPPED, "from the manual": FROM_THE_MANUAL, "all": WORKLOADS}.items():
        if names := [name for name in ratios if name in group]:
            shown = range(3 if options.against else 2)
            print_row(title, *(summary({name: ratios[name][column] for name in names}) for column in shown))


if __name__ == "__main__":
    main()
