"""Random pedigrees after the generator that Sanchez, de Givry and Schiex (2008) describe in section 4.2.1."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.rows import Ints


class Shape(NamedTuple):
    founders: int
    males: int  # among the founders, and the sires of each generation
    generations: int
    alleles: int = 4
    markers: int = 1
    typing_rate: float = 0.6
    error_rate: float = 0.05
    seed: int = 0


def simulate(shape: Shape) -> tuple[bytes, bytes]:
    """Two .pre files: the calls, and the truth.

    Each generation has as many children as there are female founders. Their parents are drawn from all earlier
    generations: each dam once, and each sire for an equal share of the dams.
    """
    rng = np.random.default_rng(shape.seed)
    brood = shape.founders - shape.males
    count = shape.founders + shape.generations * brood
    male = np.concatenate(
        [np.arange(shape.founders) < shape.males, rng.random(count - shape.founders) < shape.males / shape.founders]
    )
    parents = np.full((count, 2), -1)
    truth = rng.integers(shape.alleles, size=(shape.markers, count, 2))
    markers = np.arange(shape.markers)[:, None]
    for first in range(shape.founders, count, brood):
        children = slice(first, first + brood)
        parents[children, 0] = np.resize(rng.choice(np.flatnonzero(male[:first]), shape.males, replace=False), brood)
        parents[children, 1] = rng.choice(np.flatnonzero(~male[:first]), brood, replace=False)
        for side in (0, 1):
            truth[:, children, side] = truth[
                markers, parents[children, side], rng.integers(2, size=(shape.markers, brood))
            ]
    truth.sort(axis=2)

    genotypes = np.argwhere(np.triu(np.ones((shape.alleles, shape.alleles))))
    codes = np.zeros((shape.alleles, shape.alleles), np.int64)
    codes[tuple(genotypes.T)] = np.arange(len(genotypes))
    wrong = rng.random(truth.shape[:2]) < shape.error_rate
    calls = genotypes[
        (codes[truth[..., 0], truth[..., 1]] + wrong * rng.integers(1, len(genotypes), wrong.shape)) % len(genotypes)
    ]
    calls[:, rng.random(count) >= shape.typing_rate] = -1
    kin = np.column_stack([np.arange(count) + 1, parents + 1, np.where(male, 1, 2)])
    return _pre(kin, calls), _pre(kin, truth)


def _pre(kin: Ints, calls: Ints) -> bytes:
    rows = ([locus, *row] for locus, pairs in enumerate(calls, 1) for row in np.hstack([kin, pairs + 1]).tolist())
    return "".join(" ".join(map(str, row)) + "\n" for row in rows).encode()
