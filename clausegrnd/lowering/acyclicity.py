"""Acyclicity as clauses.

Vertex elimination (Rankooh and Rintanen, 2022) takes out one node after another, and for each path u -> v -> w through
it asks for the arc u -> w. A cycle shrinks until it is two opposite arcs, which a clause forbids. It propagates well,
but on a large graph that is not tree-like it is cubic. There only the cheap nodes are eliminated, and the rest get
binary levels that each arc must raise.
"""

from __future__ import annotations

import heapq
from dataclasses import replace

import numpy as np

from ..model.formula import NO_RULE, Arcs, Formula
from ..model.rows import Ints, Rows, ints
from .extension import Extension

_FREE_CLAUSES = 300_000
_CLAUSES_PER_ARC = 50  # about what levels would cost
_CHEAP_PATHS = 9


def without_loops(formula: Formula) -> Formula:
    """An arc from a node to itself is a unit clause, and every arc gets a literal."""
    arcs = formula.arcs
    if not len(arcs):
        return formula
    extension = Extension(formula)
    literals = arcs.literals.copy()
    if not literals.all():
        always = extension.new_variables(1)
        extension.add_clauses(Rows.from_columns(always))
        literals[literals == 0] = always
    loop = arcs.tails == arcs.heads
    extension.add_clauses(Rows.from_columns(-literals[loop]), arcs.rules[loop])
    kept = ~loop
    return extension.formula(
        arcs=Arcs(arcs.nodes, arcs.tails[kept], arcs.heads[kept], literals[kept], arcs.rules[kept])
    )


def without_arcs(formula: Formula, method: str | None) -> Formula:
    formula = without_loops(formula)
    arcs = formula.arcs
    if not len(arcs):
        return replace(formula, arcs=Arcs())
    count = len(arcs.nodes)
    rule = int(arcs.rules[0]) if (arcs.rules == arcs.rules[0]).all() else NO_RULE
    order, before, after = ([], [], []) if method == "levels" else _elimination_order(arcs)
    tails, middles, heads = _paths(ints(order), Rows.from_lists(before), Rows.from_lists(after))
    returning = tails == heads

    # A pair of nodes with one arc and no path between them needs no variable of its own.
    given, shortcuts = arcs.tails * count + arcs.heads, (tails * count + heads)[~returning]
    pairs, uses = np.unique(np.concatenate([given, shortcuts, shortcuts]), return_counts=True)
    extension = Extension(formula)
    joined = np.zeros(len(pairs), np.int64)
    joined[np.searchsorted(pairs, given)] = arcs.literals
    joined[uses > 1] = extension.new_variables(int((uses > 1).sum()))

    def literal(tail: Ints, head: Ints) -> Ints:
        return joined[np.searchsorted(pairs, tail * count + head)]

    extension.add_clauses(Rows.from_columns(-arcs.literals, literal(arcs.tails, arcs.heads)), arcs.rules)
    into, out_of = literal(tails, middles), literal(middles, heads)
    extension.add_clauses(Rows.from_columns(-into[returning], -out_of[returning]), rule)
    shortcut = literal(tails[~returning], heads[~returning])
    extension.add_clauses(Rows.from_columns(-into[~returning], -out_of[~returning], shortcut), rule)

    remains = np.ones(count, bool)
    remains[order] = False
    core = remains[pairs // count] & remains[pairs % count]
    _add_levels(extension, pairs[core] // count, pairs[core] % count, joined[core], rule)
    return extension.formula(arcs=Arcs())


def _elimination_order(arcs: Arcs) -> tuple[list[int], list[list[int]], list[list[int]]]:
    """The nodes to eliminate, fewest paths first, each with its predecessors and successors at its turn."""
    into: list[set[int]] = [set() for _ in arcs.nodes]
    out_of: list[set[int]] = [set() for _ in arcs.nodes]
    for tail, head in zip(arcs.tails.tolist(), arcs.heads.tolist(), strict=True):
        out_of[tail].add(head)
        into[head].add(tail)
    queue = sorted((len(into[node]) * len(out_of[node]), node) for node in range(len(into)))
    turns: dict[int, tuple[list[int], list[int]]] = {}
    budget, cheap_turns = _FREE_CLAUSES + _CLAUSES_PER_ARC * len(arcs), None
    while queue and budget >= 0:
        paths, node = heapq.heappop(queue)
        before, after = into[node], out_of[node]
        if node in turns or paths != len(before) * len(after):
            continue
        if cheap_turns is None and paths > _CHEAP_PATHS:
            cheap_turns = len(turns)
        budget -= paths
        turns[node] = sorted(before), sorted(after)
        for neighbours, links, new in ((before, out_of, after), (after, into, before)):
            for neighbour in neighbours:
                links[neighbour] |= new
                links[neighbour] -= {node, neighbour}
        for neighbour in before | after:
            heapq.heappush(queue, (len(into[neighbour]) * len(out_of[neighbour]), neighbour))
    order = list(turns)[: cheap_turns if budget < 0 else None]
    return order, [turns[node][0] for node in order], [turns[node][1] for node in order]


def _paths(nodes: Ints, before: Rows, after: Rows) -> tuple[Ints, Ints, Ints]:
    heads = after.take(before.owners)
    return ints(heads.spread(before.values)), heads.spread(before.spread(nodes)), ints(heads.values)


def _add_levels(extension: Extension, tails: Ints, heads: Ints, literals: Ints, rule: int) -> None:
    if not len(literals):
        return
    nodes, ends = np.unique(np.concatenate([tails, heads]), return_inverse=True)
    tails, heads = ends[: len(literals)], ends[len(literals) :]
    undecided = literals  # the arc is there, and the higher bits of both levels are equal
    for remaining in reversed(range((len(nodes) - 1).bit_length())):
        bits = extension.new_variables(len(nodes))
        still = [extension.new_variables(len(literals))] if remaining else []
        if still:
            extension.add_clauses(Rows.from_columns(-undecided, -bits[tails], bits[heads]), rule)
        extension.add_clauses(Rows.from_columns(-undecided, -bits[tails], *still), rule)
        extension.add_clauses(Rows.from_columns(-undecided, bits[heads], *still), rule)
        undecided = still[0] if still else undecided
