"""Times `clausegrnd cover` beside HiGHS alone, whole process, in processor seconds."""

from __future__ import annotations

import json
import statistics
import sys
import tempfile
from pathlib import Path

from cover_tables import SHAPES, table_text
from measuring import CLAUSEGRND, DATA, compile_package, print_header, print_row, processor_seconds

CAP = 60
HIGHS = [sys.executable, Path(__file__).with_name("highs_cover.py")]


def measure(path: Path, repeats: int) -> tuple[int, float, float]:
    runs = [
        (processor_seconds([*CLAUSEGRND, "cover", path, "--json"], 10 * CAP), processor_seconds([*HIGHS, path], CAP))
        for _ in range(repeats)
    ]
    (_, printed), (_, peer) = runs[0]
    result = json.loads(printed)
    if not result["optimal"] or (peer and int(peer) != result["cost"]):
        raise SystemExit(f"{path}: we give {result}, and HiGHS {peer}")
    ours, highs = (statistics.median(pair[side][0] for pair in runs) for side in (0, 1))
    return result["cost"], ours, highs


def main() -> None:
    compile_package()
    print_header("File", "Cost", "Ours, s", "HiGHS, s", "Ours / HiGHS")
    for path in sorted((DATA / "cover").glob("*.txt")):
        cost, ours, highs = measure(path, 3)
        print_row(path.stem, cost, ours, highs, ours / highs)
    print()
    print_header("Table", "Sets", "Elements", "Density", "Size", "Ours, s", f"HiGHS, s, up to {CAP}", "HiGHS / ours")
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        for number, shape in enumerate(SHAPES, 1):
            if shape[2] >= 0.45:
                (path := Path(folder, "table.txt")).write_text(table_text(number))
                cost, ours, highs = measure(path, 1)
                ratios.append(highs / ours)
                print_row(f"Gen_{number}", *shape, cost, ours, highs, f"{ratios[-1]:.0f}")
    print(f"\nAll {len(ratios)} proved, {statistics.geometric_mean(ratios):.0f} times faster in geometric mean.")


if __name__ == "__main__":
    main()
