"""The comparison of Table 1 of Gebser et al. on the public data, and the default beside Figure 1 in file order."""

from __future__ import annotations

import re
import statistics
import tempfile
from pathlib import Path

from measuring import CLAUSEGRND, DATA, compile_package, print_header, print_row, processor_seconds

import clausegrnd
from clausegrnd.apps.genetics import Reading
from clausegrnd.apps.haplotype.inference import VARIANTS, facts_of, fold
from clausegrnd.apps.haplotype.sample import read_sample

FOLDER = DATA / "haplotype"
GEN_FILES = ("daly_snp25-35.gen", "hapmap_ceu_all.gen")
FILES = ("gusfield_datagperm.txt", "gusfield_browndata.txt", *GEN_FILES)
SOLVERS = {
    "clasp": (["clasp", "--opt-strategy=usc", "--stats", "--quiet"], r"Conflicts\s*:\s*(\d+)"),
    "MiniSat+": (["minisat+"], r"conflicts\s*:\s*(\d+)"),
}
OPTIONS = {
    "default": [],
    "--order clique": ["--order", "clique"],
    "--fix commonest": ["--fix", "commonest"],
    "--fix first": ["--fix", "first"],
    "Figure 1 in file order": ["--variant", "implication", "--order", "file"],
}
SOLVER_CAP, COMMAND_CAP = 10, 90


def table_1(folder: Path) -> None:
    """Means over the files that the solver finishes in every variant."""
    print_header("Variant", "Solver", f"Solved in {SOLVER_CAP} s", "Seconds", "Conflicts", "Constraints")
    samples = [read_sample(str(FOLDER / name), Reading(), False, slice(None)) for name in FILES]
    facts = [facts_of(fold(sample.symbols, "heterozygosity").symbols) for sample in samples]
    for solver, (command, conflicts) in SOLVERS.items():
        runs: dict[str, dict[int, tuple[float, int, int]]] = {name: {} for name in VARIANTS if name != "compact"}
        for variant, solved in runs.items():
            for number, own in enumerate(facts):
                formula = clausegrnd.ground("haplotype", facts=own, constants=VARIANTS[variant])
                clausegrnd.write(formula, path := folder / "formula.opb")
                seconds, printed = processor_seconds([*command, path], SOLVER_CAP)
                if "OPTIMUM FOUND" in printed and (found := re.search(conflicts, printed)):
                    solved[number] = seconds, int(found[1]), formula.clause_count
        common = set.intersection(*map(set, runs.values()))
        for variant, solved in runs.items():
            seconds, *counts = (
                map(statistics.fmean, zip(*map(solved.get, common), strict=True)) if common else [0.0] * 3
            )
            print_row(
                variant, solver, f"{len(solved)} of {len(FILES)}", seconds, *(f"{count:,.0f}" for count in counts)
            )


def orders() -> None:
    print_header("Options", *GEN_FILES)
    for name, options in OPTIONS.items():
        runs = (
            processor_seconds([*CLAUSEGRND, "haplotype", FOLDER / file, *options], COMMAND_CAP) for file in GEN_FILES
        )
        print_row(name, *(seconds if printed else f"over {COMMAND_CAP}" for seconds, printed in runs))


if __name__ == "__main__":
    compile_package()
    orders()
    print()
    with tempfile.TemporaryDirectory() as scratch:
        table_1(Path(scratch))
