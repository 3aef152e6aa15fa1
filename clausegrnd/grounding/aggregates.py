"""Turns ground aggregates into linear constraints and clauses.

What a clause asks of an aggregate is that its value lies in one of a few ranges. For #min and #max, values are ranks
in clingo's order of terms, turned round for #max.
"""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .. import tags
from ..errors import warn
from ..lowering.extension import Extension
from ..lowering.linear import add_sums
from ..model.formula import Linear
from ..model.rows import Bools, Ints, Rows, distinct, ints
from ..model.terms import COMPARE, parse_symbol
from ..tags import Plan
from .items import Items, Labels

if TYPE_CHECKING:
    from clingo import Symbol

_BEYOND = 2**61
_LEADING_INTEGER = re.compile(r"^.(?:\((-?\d+)[,)])?", re.MULTILINE)


class _Ranges(NamedTuple):
    """Range `i` is one way to satisfy clause `rows[i]`: the value of set `sets[i]` lies in `low[i] .. high[i]`."""

    rows: Ints
    sets: Ints
    low: Ints
    high: Ints
    extreme: Bools  # of #min or #max
    rules: Ints

    def where(self, mask: Bools) -> _Ranges:
        return _Ranges(*(column[mask] for column in self))  # type: ignore[arg-type]


class Aggregates:
    def __init__(self, elements: Items, labels: Labels, plan: Plan, extension: Extension) -> None:
        self._labels, self._plan, self._extension = labels, plan, extension
        self._sums: list[tuple[Rows, Ints, Ints, Ints, Ints, Ints]] = []
        self._functions = np.array([aggregate.function for aggregate in plan.aggregates])
        self._rules = ints([aggregate.rule for aggregate in plan.aggregates])
        self._aggregate_of = np.zeros(len(labels.texts), np.int64)  # by label, for sets and bounds
        own = np.flatnonzero(labels.has_role(tags.SET) | labels.has_role(tags.BOUNDS))
        self._aggregate_of[own] = self._leading_integers(own)[0]
        elements = elements.where(~elements.satisfied)
        sets, tuples = (labels.of(elements, role).values for role in (tags.SET, tags.LABEL))
        self._rank_terms(distinct(tuples[self._is_extreme(sets)]))
        self._read_sets(-elements.clauses, sets, tuples)

    def require(self, items: Items) -> None:
        """Add hard clauses that hold aggregates."""
        items, ranges = self._ranges(items.where(~items.satisfied))
        ranges = ranges.where(~items.satisfied[ranges.rows])
        # A sum that is a clause's only one needs no variable of its own.
        alone = ~ranges.extreme & (np.bincount(ranges.rows, minlength=len(items))[ranges.rows] == 1)
        direct, others = ranges.where(alone), ranges.where(~alone)
        escapes = items.clauses.take(direct.rows)
        guarded = escapes.lengths > 0
        conditions = np.zeros(len(escapes), np.int64)
        conditions[guarded] = -self._extension.disjunctions(escapes.take(guarded), direct.rules[guarded])
        self._require_sums(direct, conditions)

        literals = np.zeros(len(others.rows), np.int64)
        literals[others.extreme] = self._extreme_literals(others.where(others.extreme))
        literals[~others.extreme] = self._extension.new_variables(int((~others.extreme).sum()))
        self._require_sums(others.where(~others.extreme), literals[~others.extreme])
        remaining = ~items.satisfied
        remaining[direct.rows] = False
        clauses = items.clauses.beside(Rows.grouped(literals, others.rows, len(items)))
        rules = ints([marker.rule for marker in self._plan.markers])[items.markers]
        self._extension.add_clauses(clauses.take(remaining), rules[remaining])

    def resolve(self, items: Items) -> Items:
        """The items with literals in the place of their aggregates, each true exactly when its aggregate is."""
        items, ranges = self._ranges(items)
        ranges = ranges.where(~items.satisfied[ranges.rows])
        literals = np.zeros(len(ranges.rows), np.int64)
        literals[ranges.extreme] = self._extreme_literals(ranges.where(ranges.extreme))
        literals[~ranges.extreme] = self._sum_literals(ranges.where(~ranges.extreme))
        return items.with_clauses(items.clauses.beside(Rows.grouped(literals, ranges.rows, len(items))))

    def linear(self) -> Linear:
        if not self._sums:
            return Linear()
        literals, *columns = zip(*self._sums, strict=True)
        weights, lower, upper, conditions, rules = map(np.concatenate, columns)
        return add_sums(self._extension, Rows.concatenate(literals), weights, lower, upper, conditions, rules)

    def _is_extreme(self, labels: Ints) -> Bools:
        return np.isin(self._functions, ("min", "max"))[self._aggregate_of[labels]]

    def _leading_integers(self, labels: Ints) -> tuple[Ints, Bools]:
        found = _LEADING_INTEGER.findall("\n".join(self._labels.texts[labels]))
        numeric = np.fromiter(map(bool, found), bool, len(labels))
        values = np.zeros(len(labels), np.int64)
        values[numeric] = np.fromstring(" ".join(found).strip(), np.int64, sep=" ")
        return values, numeric

    def _arguments(self, label: int) -> list[Symbol]:
        return parse_symbol("label" + self._labels.texts[label][1:]).arguments

    def _rank_terms(self, tuples: Ints) -> None:
        from clingo import Infimum, Supremum

        bounds = np.flatnonzero(self._labels.has_role(tags.BOUNDS))
        weights = {label: self._arguments(label)[:1] for label in tuples.tolist()}
        terms = {Infimum, Supremum, *(term for terms in weights.values() for term in terms)}
        terms.update(term for label in bounds[self._is_extreme(bounds)].tolist() for term in self._arguments(label)[1:])
        self._ranks = {term: rank for rank, term in enumerate(sorted(terms))}
        self._weight_ranks = np.full(len(self._labels.texts), -1)
        for label, terms_of_label in weights.items():
            self._weight_ranks[label] = self._ranks[terms_of_label[0]] if terms_of_label else -1

    def _read_sets(self, conditions: Rows, sets: Ints, tuples: Ints) -> None:
        """Give each set its members, a literal and a weight for each tuple, and its value without them."""
        size = len(self._labels.texts)
        _, first, members = np.unique(sets.astype(np.int64) * size + tuples, return_index=True, return_inverse=True)
        order = np.argsort(first)  # as they first occur, which does not depend on the numbers of the labels
        first, members = first[order], np.argsort(order)[members]
        sets, aggregates = sets[first], self._aggregate_of[sets[first]]
        weights, usable = self._weights(tuples[first], aggregates)
        certain = np.zeros(len(first), bool)
        certain[members[conditions.empty]] = True
        extreme = self._is_extreme(sets)

        self._constants = np.zeros(size, np.int64)
        self._constants[self._is_extreme(np.arange(size))] = len(self._ranks) - 1
        np.add.at(self._constants, sets[certain & usable & ~extreme], weights[certain & usable & ~extreme])
        np.minimum.at(self._constants, sets[certain & usable & extreme], weights[certain & usable & extreme])

        chosen = usable & ~certain & (extreme | (weights != 0))
        rows = chosen[members] & conditions.first_copies(members)
        holds = self._extension.conjunctions(conditions.take(rows), self._rules[aggregates[members[rows]]])
        alternatives = Rows.grouped(holds, members[rows], len(first)).take(chosen)
        literals = self._extension.disjunctions(alternatives, self._rules[aggregates[chosen]])
        self._literals = Rows.grouped(literals, sets[chosen], size)
        self._weights_by_set = Rows.grouped(weights[chosen], sets[chosen], size)

    def _weights(self, tuples: Ints, aggregates: Ints) -> tuple[Ints, Bools]:
        functions = self._functions[aggregates]
        labels, positions = np.unique(tuples, return_inverse=True)
        values, numeric = self._leading_integers(labels)
        weights, usable = values[positions], numeric[positions]
        weights = np.where(functions == "sum+", np.maximum(weights, 0), weights)
        ranks = self._weight_ranks[tuples]
        for function, value, has_value in (
            ("count", 1, True),
            ("min", ranks, ranks >= 0),
            ("max", len(self._ranks) - 1 - ranks, ranks >= 0),
        ):
            weights, usable = (
                np.where(functions == function, value, weights),
                np.where(functions == function, has_value, usable),
            )
        ignored = np.flatnonzero(~usable)
        for row in ignored[np.unique(aggregates[ignored], return_index=True)[1]].tolist():
            cause = f"the tuple {self._labels.texts[tuples[row]][1:] or '()'} is left out: it has no integer weight"
            warn(cause, self._plan.rules[self._rules[aggregates[row]]][0])
        return weights, usable

    def _ranges(self, items: Items) -> tuple[Items, _Ranges]:
        """The ranges that can be met or missed. A clause with one that cannot be missed is marked satisfied."""
        sets, bounds = (self._labels.of(items, role) for role in (tags.SET, tags.BOUNDS))
        by_aggregate = (np.lexsort([self._aggregate_of[side.values], side.owners]) for side in (sets, bounds))
        set_labels, bound_labels = (
            side.values[order] for side, order in zip((sets, bounds), by_aggregate, strict=True)
        )
        labels, positions = np.unique(bound_labels, return_inverse=True)
        allowed = [self._allowed(label) for label in labels.tolist()]
        edges = Rows.from_lengths(
            ints([edge for row in allowed for pair in row for edge in pair]), 2 * ints(list(map(len, allowed)))
        )
        edges = edges.take(positions)
        use = edges.owners[::2]
        rows, set_labels, low, high = sets.owners[use], set_labels[use], edges.values[::2], edges.values[1::2]

        weights, constants, extreme = self._weights_by_set, self._constants[set_labels], self._is_extreme(set_labels)
        smallest = np.full(len(weights), _BEYOND)
        np.minimum.at(smallest, weights.owners, weights.values)
        least = np.where(
            extreme,
            np.minimum(constants, smallest[set_labels]),
            constants + weights.sums(np.minimum(weights.values, 0))[set_labels],
        )
        most = constants + np.where(extreme, 0, weights.sums(np.maximum(weights.values, 0))[set_labels])
        satisfied = items.satisfied.copy()
        satisfied[rows[(low <= least) & (most <= high)]] = True
        low, high = np.where(low <= least, -_BEYOND, low), np.where(most <= high, _BEYOND, high)
        ranges = _Ranges(rows, set_labels, low, high, extreme, self._rules[self._aggregate_of[set_labels]])
        return replace(items, satisfied=satisfied), ranges.where((low <= most) & (least <= high))

    def _allowed(self, label: int) -> list[tuple[int, int]]:
        """The values with which an aggregate satisfies its clause."""
        from clingo import SymbolType

        aggregate = self._plan.aggregates[self._aggregate_of[label]]
        tests = []
        for comparison, term in zip(aggregate.comparisons, self._arguments(label)[1:], strict=True):
            if aggregate.function == "max":
                tests.append(
                    (comparison.translate(str.maketrans("<>", "><")), len(self._ranks) - 1 - self._ranks[term])
                )
            elif aggregate.function == "min":
                tests.append((comparison, self._ranks[term]))
            elif term.type == SymbolType.Number:
                tests.append((comparison, term.number))
            else:  # #inf is below all integers, and other terms are above
                tests.append((comparison, (_BEYOND - 2) * (-1 if term.type == SymbolType.Infimum else 1)))
        starts = sorted({-_BEYOND, *(bound + step for _, bound in tests for step in (0, 1))})
        allowed: list[tuple[int, int]] = []
        for start, following in zip(starts, [*starts[1:], _BEYOND + 1], strict=True):
            if all(COMPARE[comparison](start, bound) for comparison, bound in tests) == aggregate.wanted:
                joins = bool(allowed) and allowed[-1][1] == start - 1
                allowed.append((allowed.pop()[0] if joins else start, following - 1))
        return allowed

    def _require_sums(self, ranges: _Ranges, conditions: Ints) -> None:
        constants = self._constants[ranges.sets]
        literals, weights = self._literals.take(ranges.sets), self._weights_by_set.take(ranges.sets).values
        self._sums.append(
            (literals, weights, ranges.low - constants, ranges.high - constants, conditions, ranges.rules)
        )

    def _sum_literals(self, ranges: _Ranges) -> Ints:
        sides = []
        for bounded, edge, sign in (
            (ranges.low > -_BEYOND, ranges.low, 1),
            (ranges.high < _BEYOND, ranges.high + 1, -1),
        ):
            part, edge = ranges.where(bounded), edge[bounded]
            reaches = self._extension.new_variables(len(edge))
            self._require_sums(part._replace(low=edge, high=np.full(len(edge), _BEYOND)), reaches)
            self._require_sums(part._replace(low=np.full(len(edge), -_BEYOND), high=edge - 1), -reaches)
            sides.append(Rows.from_lengths(sign * reaches, bounded.astype(np.int64)))
        return self._extension.conjunctions(sides[0].beside(sides[1]), ranges.rules)

    def _extreme_literals(self, ranges: _Ranges) -> Ints:
        """The least value is in a range if no member is below it and one is inside."""
        literals, weights = self._literals.take(ranges.sets), self._weights_by_set.take(ranges.sets).values
        below = weights < literals.spread(ranges.low)
        needs_one = self._constants[ranges.sets] > ranges.high
        inside = literals.keep(~below & (weights <= literals.spread(ranges.high))).take(needs_one)
        one = Rows.from_lengths(
            self._extension.disjunctions(inside, ranges.rules[needs_one]), needs_one.astype(np.int64)
        )
        return self._extension.conjunctions((-literals.keep(below)).beside(one), ranges.rules)
