"""The scripts that clausegrnd replaces: each builds a shipped encoding's clauses with plain PySAT and prints them.

usage: pysat_generators.py ENCODING FACTS N [SOLVER]

With a SOLVER, it prints a model instead.
"""

from __future__ import annotations

import re
import sys
from collections import defaultdict
from itertools import combinations, combinations_with_replacement, product

from pysat.formula import CNF, WCNF, IDPool

Facts = dict[str, list[tuple[int, ...]]]

pool = IDPool()


def colouring(facts: Facts, n: int) -> CNF:
    formula, colours = CNF(), range(1, n + 1)
    for node in sorted({node for edge in facts["edge"] for node in edge}):
        formula.append([pool.id((node, colour)) for colour in colours])
    for x, y in facts["edge"]:
        for colour in colours:
            formula.append([-pool.id((x, colour)), -pool.id((y, colour))])
    return formula


def queens_pairwise(_: Facts, n: int) -> CNF:
    formula, side = CNF(), range(1, n + 1)
    for x in side:
        formula.append([pool.id((x, y)) for y in side])
    for x, y, (dx, dy) in product(side, side, ((0, 1), (1, 0), (1, 1), (1, -1))):
        u, v = x + dx, y + dy
        while u <= n and 1 <= v <= n:
            formula.append([-pool.id((x, y)), -pool.id((u, v))])
            u, v = u + dx, v + dy
    return formula


def haplotype(facts: Facts, _: int) -> WCNF:
    """Random genotypes have no equal rows or columns, so none are folded away."""
    formula, ends = WCNF(), (0, 1)
    genes: dict[int, dict[int, int]] = defaultdict(dict)
    for gene, position, symbol in facts["symb"]:
        genes[gene][position] = symbol
    twos = {position: sum(row[position] == 2 for row in genes.values()) for position in genes[1]}
    for gene, row in genes.items():
        formula.append([pool.id((gene, min((twos[k], k) for k in row if row[k] == 2)[1]))])
        formula.append([-pool.id((gene, 0, gene, 1))])
        for end in ends:
            earlier = [(other, e) for other in genes for e in ends if (other, e) < (gene, end)]
            formula.append([pool.id(("used", gene, end)), *(pool.id((*first, gene, end)) for first in earlier)])
            formula.append([-pool.id(("used", gene, end))], weight=1)
    for (g, first), (h, second), e, f in (
        pair + pick for pair in combinations(genes.items(), 2) for pick in product(ends, ends)
    ):
        different = -pool.id((g, e, h, f))
        if any(first[k] + second[k] == 1 for k in first):
            formula.append([different])
        for k, x in first.items():
            y = second[k]
            if x == y == 2:
                for sign in (1, -1):
                    formula.append([different, sign * pool.id((g, k)), sign * (1 if e != f else -1) * pool.id((h, k))])
            elif y == 2:
                formula.append([different, (1 if f == x else -1) * pool.id((h, k))])
            elif x == 2:
                formula.append([different, (1 if e == y else -1) * pool.id((g, k))])
    return formula


def mendel_minimal_support(facts: Facts, _: int) -> WCNF:
    formula, mothers = WCNF(), dict(facts["mother"])
    pairs = list(combinations_with_replacement(sorted({a for _, *seen in facts["typed"] for a in seen}), 2))
    offspring = {(f, m): sorted({(min(a, b), max(a, b)) for a in f for b in m}) for f in pairs for m in pairs}
    people = {person for row in facts["father"] + facts["mother"] for person in row} | {
        row[0] for row in facts["typed"]
    }
    for person in sorted(people):
        formula.append([pool.id((person, pair)) for pair in pairs])
        for one, other in combinations(pairs, 2):
            formula.append([-pool.id((person, one)), -pool.id((person, other))])
    for child, father in facts["father"]:
        for (f, m), possible in offspring.items():
            given = [-pool.id((father, f)), -pool.id((mothers[child], m))]
            formula.append(given + [pool.id((child, pair)) for pair in possible])
    for person, a, b in facts["typed"]:
        formula.append([pool.id((person, (min(a, b), max(a, b))))], weight=1)
    return formula


def main(encoding: str, path: str, n: str, solver: str = "") -> None:
    facts: Facts = defaultdict(list)
    with open(path) as file:
        for predicate, arguments in re.findall(r"(\w+)\(([\d,]+)\)\.", file.read()):
            facts[predicate].append(tuple(map(int, arguments.split(","))))
    generate = globals()[encoding.replace("-", "_")]
    formula = generate(facts, int(n))
    if not solver:
        formula.to_fp(sys.stdout)
        return
    from pysat.solvers import Solver

    with Solver(solver, bootstrap_with=formula.clauses) as oracle:
        print([pool.obj(literal) for literal in oracle.get_model() if literal > 0] if oracle.solve() else "UNSAT")


if __name__ == "__main__":
    main(*sys.argv[1:])
