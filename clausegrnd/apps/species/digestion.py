"""The bands that each enzyme gives, and the pairs of species that they tell apart."""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from Bio import Restriction
from Bio.Restriction.Restriction import FormattedSeq
from Bio.Seq import Seq

from ...model.rows import Bools
from ...runtime.watch import Watch
from ..cover.problem import Table
from .sequences import Species

Pattern = tuple[int, ...]  # the visible bands, the longest first


class Digests(NamedTuple):
    table: Table  # its sets are enzymes, and its elements the pairs that can be separated
    patterns: dict[str, tuple[Pattern, ...]]  # by enzyme and species
    alternatives: dict[str, list[str]]  # for each enzyme of the table, the others with the same bands
    inseparable: list[tuple[str, str]]


def digest(
    species: list[Species],
    prices: dict[str, Fraction],
    required: list[str],
    tolerance: float,
    smallest: int,
    watch: Watch,
) -> Digests:
    watch.activity = "digesting"
    sequences = [FormattedSeq(Seq(one.bases), linear=True) for one in species]
    patterns: dict[str, tuple[Pattern, ...]] = {}
    groups: dict[tuple[tuple[Pattern, ...], str], list[str]] = defaultdict(list)
    for name in sorted(prices, key=lambda name: (name not in required, prices[name])):  # the first stands for its group
        watch.tick()
        cuts = (getattr(Restriction, name).search(sequence) for sequence in sequences)
        patterns[name] = tuple(
            _bands(places, len(one.bases), smallest) for places, one in zip(cuts, species, strict=True)
        )
        crowded = name in required and (patterns[name], "") in groups  # each required one must be a set of its own
        groups[patterns[name], name * crowded].append(name)
    firsts, seconds = np.triu_indices(len(species), 1)
    covers = np.array([_differ(bands, tolerance)[firsts, seconds] for bands, _ in groups])
    pairs = [
        (species[one].name, species[other].name) for one, other in zip(firsts.tolist(), seconds.tolist(), strict=True)
    ]
    separable = np.asarray(covers.any(axis=0))
    names = [group[0] for group in groups.values()]
    elements = [" / ".join(pair) for pair, kept in zip(pairs, separable, strict=True) if kept]
    return Digests(
        Table(names, elements, covers[:, separable], [prices[name] for name in names]),
        patterns,
        {group[0]: group[1:] for group in groups.values()},
        [pair for pair, kept in zip(pairs, separable, strict=True) if not kept],
    )


def _bands(places: list[int], length: int, smallest: int) -> Pattern:
    """Biopython gives the position, from 1, of the first base after each cut."""
    edges = sorted({0, length, *(place - 1 for place in places if 1 < place <= length)})
    return tuple(sorted((size for size in map(int.__sub__, edges[1:], edges) if size >= smallest), reverse=True))


def _differ(patterns: tuple[Pattern, ...], tolerance: float) -> Bools:
    """Two patterns differ if one has a band that is unlike every band of the other."""
    sizes = np.array(sorted({size for pattern in patterns for size in pattern}))
    has = np.array([np.isin(sizes, pattern) for pattern in patterns], np.float32)
    alike = np.abs(sizes[:, None] - sizes) <= tolerance * np.maximum(sizes[:, None], sizes) + 1e-9
    unmatched = has @ (has @ alike == 0).T > 0
    return np.asarray(unmatched | unmatched.T)
