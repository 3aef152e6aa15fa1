"""Writes random cover tables in the 27 shapes of the set cover thesis's Table 5.1, in OR-Library's format."""

from __future__ import annotations

import argparse
from itertools import product
from pathlib import Path

import numpy as np

# Sets, elements, and the chance that a set holds an element. The last three are sparser than the pattern.
SHAPES = [*product((250, 350, 450), (100, 200, 300), (0.45, 0.55, 0.65))][:-3]
SHAPES += [(450, 300, density) for density in (0.25, 0.35, 0.45)]


def table_text(number: int, seed: int = 0) -> str:
    """The table Gen_`number`, from 1."""
    sets, elements, density = SHAPES[number - 1]
    covers = np.random.default_rng([seed, number]).random((elements, sets)) < density
    rows = [[elements, sets], [1] * sets, *([row.sum(), *(np.flatnonzero(row) + 1)] for row in covers)]
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    options.folder.mkdir(exist_ok=True)
    for number in range(1, len(SHAPES) + 1):
        (options.folder / f"gen_{number}.txt").write_text(table_text(number, options.seed))


if __name__ == "__main__":
    main()
