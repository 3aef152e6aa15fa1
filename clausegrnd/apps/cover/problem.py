"""A set cover problem: which set covers which element, and at what cost."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from ...errors import Error, did_you_mean
from ...model.rows import Bools


@dataclass(frozen=True, eq=False)
class Table:
    sets: list[str] | list[int]
    elements: list[str]
    covers: Bools  # by set and element
    costs: list[Fraction]

    def set_numbers(self, names: tuple[str, ...]) -> list[int]:
        known = list(map(str, self.sets))
        for name in (name for name in names if name not in known):
            raise Error(f"there is no set called {name}", mend=did_you_mean(name, known[:5000]))
        return sorted(set(map(known.index, names)))
