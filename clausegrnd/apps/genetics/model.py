"""People, markers and calls, whatever file they came from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...errors import Error, Location, did_you_mean, warn
from ...model.rows import Bools, Ints

MISSING = -1  # an allele that was not called, or a parent who is not known
UNKNOWN_SEX, MALE, FEMALE = 0, 1, 2

# By marker and person, two indexes into the marker's alleles, the smaller first. A half call is (MISSING, allele).
Calls = NDArray[np.int16]


class Chromosome(Enum):
    AUTOSOME = "autosome"
    X = "X"
    Y = "Y"
    MITOCHONDRION = "MT"


class Marker(NamedTuple):
    name: str
    chromosome: Chromosome
    alleles: list[str]

    def text(self, call: Ints | list[int] | Calls) -> str:
        return "/".join(
            "?" if allele == MISSING else self.alleles[allele] for allele in sorted(call, key=lambda a: (a < 0, a))
        )


@dataclass(frozen=True)
class Reading:
    """What the user says about the files."""

    fam: str | None = None
    map: str | None = None
    missing: tuple[str, ...] = ()
    autosomes: int | None = None


@dataclass(frozen=True, eq=False)
class People:
    """Those with a row come first, in the file's order, and then the parents without one."""

    families: list[str]
    ids: list[str]
    fathers: Ints
    mothers: Ints
    sexes: Ints  # by role for a parent; unknown for one who has both roles
    generations: Ints  # above those of both parents
    listed: int  # how many have a row

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True, eq=False)
class Genotypes:
    people: People
    markers: list[Marker]
    calls: Calls
    rewritten: Callable[[Calls], bytes]  # the file with these calls, and all else as it was
    inputs: list[str]
    companions: dict[str, str] = field(
        default_factory=dict
    )  # by suffix, the files that a rewritten one needs beside it
    certain: Bools | None = None  # by marker and person

    def only(self, names: Sequence[str]) -> Genotypes:
        """Just the markers of these names, if any are given. The result is not for rewriting."""
        known = [marker.name for marker in self.markers]
        for name in set(names) - set(known):
            raise Error(f"there is no marker called {name}", mend=did_you_mean(name, known[:5000]))
        kept = [index for index, name in enumerate(known) if name in names]
        certain = None if self.certain is None else self.certain[kept]
        markers = [self.markers[index] for index in kept]
        return replace(self, markers=markers, calls=self.calls[kept], certain=certain) if names else self


def chromosomes(codes: list[str], autosomes: int | None, file: str) -> list[Chromosome]:
    """As in PLINK, the numbers after the last autosome stand for X, Y, XY and MT."""
    bare = {code: code.upper().removeprefix("CHR") for code in set(codes)}
    highest = max(
        (int(name) for name in bare.values() if name.isascii() and name.isdigit() and len(name) < 9), default=0
    )
    if autosomes is None and highest > 26:
        mend = "if some of them stand for X, Y or MT, give the number of autosomes with --autosomes"
        warn(f"there is a chromosome {highest}, so all numbered ones are taken for autosomes", Location(file), mend)
        autosomes = highest
    last = 22 if autosomes is None else autosomes
    kinds = {"X": Chromosome.X, "Y": Chromosome.Y, "M": Chromosome.MITOCHONDRION, "MT": Chromosome.MITOCHONDRION}
    kinds |= {str(last + 1): Chromosome.X, str(last + 2): Chromosome.Y, str(last + 4): Chromosome.MITOCHONDRION}
    return [kinds.get(bare[code], Chromosome.AUTOSOME) for code in codes]
