"""Exact posterior probabilities by variable elimination, for pedigrees that are narrow enough."""

from __future__ import annotations

import heapq
from collections import defaultdict
from functools import cache
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...runtime.watch import Watch
from ..genetics import MISSING
from .probability import Pair, call_probabilities, fits, offspring
from .problems import Problem

Table = NDArray[np.float64]

MAX_TABLE = 20_000_000


class _Factor(NamedTuple):
    people: tuple[int, ...]
    table: Table


def genotype_list(problem: Problem) -> list[Pair]:
    return list(combinations_with_replacement(range(problem.allele_count), 2))


def elimination_order(problem: Problem, last: frozenset[int] = frozenset()) -> list[int] | None:
    """Fewest neighbours first, and the people in `last` at the end. None if a table would be too large."""
    neighbours: list[set[int]] = [set() for _ in problem.calls]
    for trio in zip(range(len(neighbours)), problem.fathers, problem.mothers, strict=True):
        for person in set(trio) - {MISSING}:
            neighbours[person] |= set(trio) - {MISSING, person}
    queue = sorted((person in last, len(around), person) for person, around in enumerate(neighbours))
    order: dict[int, None] = {}
    size = len(genotype_list(problem))
    while queue:
        _, degree, person = heapq.heappop(queue)
        if person in order or degree != len(neighbours[person]):
            continue
        if max(size, 2) ** (degree + 1) > MAX_TABLE:
            return None
        order[person] = None
        for other in neighbours[person]:
            neighbours[other] = (neighbours[other] | neighbours[person]) - {other, person}
            heapq.heappush(queue, (other in last, len(neighbours[other]), other))
    return list(order)


def posterior(problem: Problem, person: int, watch: Watch) -> Table | None:
    """The probability of each genotype in `genotype_list`, given all calls."""
    order = elimination_order(problem, frozenset([person]))
    if order is None:
        return None
    table = _eliminate(problem, order, 1, watch)[-1].table
    return np.asarray(table / table.sum())


def most_probable(problem: Problem, people: list[int], watch: Watch) -> list[Pair] | None:
    """The MAP genotypes of `people` together, with everyone else summed out."""
    order = elimination_order(problem, frozenset(people))
    if order is None:
        return None
    chosen: dict[int, int] = {}
    for product in reversed(_eliminate(problem, order, len(people), watch)):
        later = tuple(chosen[person] for person in product.people[1:])
        chosen[product.people[0]] = int(np.moveaxis(product.table, 0, -1)[later].argmax())
    return [genotype_list(problem)[chosen[person]] for person in people]


def _eliminate(problem: Problem, order: list[int], maximised: int, watch: Watch) -> list[_Factor]:
    """Sum people out in order, but maximise over the last ones. Returns the product in each of those buckets."""
    rank = {person: index for index, person in enumerate(order)}
    buckets: dict[int, list[_Factor]] = defaultdict(list)
    for person in order:
        factor = _own_factor(problem, person)
        buckets[min(factor.people, key=rank.__getitem__)].append(factor)
    products = []
    for person in order:
        watch.tick()
        factors = buckets.pop(person)
        people = sorted({one for factor in factors for one in factor.people}, key=rank.__getitem__)
        table = np.ones([len(factors[0].table)] * len(people))
        for factor in factors:
            axes = list(map(people.index, factor.people))
            aligned = np.einsum(f"{_letters(axes)}->{_letters(sorted(set(axes)))}", factor.table)
            table *= np.expand_dims(aligned, tuple(set(range(len(people))) - set(axes)))
            table /= table.max()  # only ratios matter, and a long product would underflow
        maximises = rank[person] >= len(order) - maximised
        products += [_Factor(tuple(people), table)] * maximises
        if people[1:]:
            buckets[people[1]].append(_Factor(tuple(people[1:]), table.max(axis=0) if maximises else table.sum(axis=0)))
    return products


def _letters(axes: list[int]) -> str:
    return "".join(chr(ord("a") + axis) for axis in axes)


def _own_factor(problem: Problem, person: int) -> _Factor:
    assert problem.model is not None
    parents = problem.fathers[person], problem.mothers[person]
    table = _inheritance(
        parents[0] != MISSING, parents[1] != MISSING, problem.haploid[person], problem.model.frequencies
    )
    if (call := problem.calls[person])[1] != MISSING:
        right, wrong = call_probabilities(problem, person)
        table = table * [right if fits(call, genotype) else wrong for genotype in genotype_list(problem)]
    return _Factor((*(parent for parent in parents if parent != MISSING), person), table)


@cache
def _inheritance(has_father: bool, has_mother: bool, haploid: bool, frequencies: tuple[float, ...]) -> Table:
    genotypes = list(combinations_with_replacement(range(len(frequencies)), 2))
    index = {genotype: number for number, genotype in enumerate(genotypes)}
    table = np.zeros([len(genotypes) if known else 1 for known in (has_father, has_mother, True)])
    for one, other in np.ndindex(table.shape[:2]):
        father, mother = genotypes[one] if has_father else None, genotypes[other] if has_mother else None
        for genotype, chance in offspring(father, mother, haploid, frequencies).items():
            table[one, other, index[genotype]] = chance
    return table.reshape([len(genotypes)] * (1 + has_father + has_mother))
