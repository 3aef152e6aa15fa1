"""Clauses and linear constraints as rows of a matrix over 0/1 variables, for pseudo-Boolean and MIP solvers."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..model.formula import Formula, Linear
from ..model.rows import Bools, Ints, Rows, ints, same_variables


class Inequalities(NamedTuple):
    """Row `i` says that its sum of coefficient times variable is at least, or if `exact[i]` equal to, `bounds[i]`."""

    variables: Rows
    coefficients: Ints
    bounds: Ints
    exact: Bools


def inequalities(formula: Formula) -> Iterator[Inequalities]:
    """All hard rows, in batches."""
    for _, batch in formula.clauses.batches():
        ones = np.ones(len(batch), np.int64)
        yield _over_variables(batch, np.ones(len(batch.values), np.int64), ones, ones == 0)
    if len(formula.linear):
        yield _linear_rows(formula.linear)


def inequality_count(formula: Formula) -> int:
    return len(formula.clauses) + sum(int(side.sum()) for side in _sides(formula.linear))


def merged_terms(literals: Rows, weights: Ints) -> tuple[Rows, Ints, Ints]:
    """Each weighted sum of literals as one of distinct variables with coefficients other than 0, plus a constant."""
    negative = literals.values < 0
    if weights.all() and not len(same_variables(literals)[0]):
        variables = literals.holding(ints(np.abs(literals.values)))
        return variables, np.where(negative, -weights, weights), literals.sums(weights * negative)
    keys, first, merged = np.unique(
        literals.owners << 32 | np.abs(literals.values), return_index=True, return_inverse=True
    )
    coefficients = np.zeros(len(keys), np.int64)
    np.add.at(coefficients, merged, np.where(negative, -weights, weights))
    order = np.argsort(first)
    order = order[coefficients[order] != 0]
    variables = Rows.from_lengths(keys[order] & 0xFFFFFFFF, np.bincount(keys[order] >> 32, minlength=len(literals)))
    return variables, coefficients[order], literals.sums(weights * negative)


def _over_variables(literals: Rows, weights: Ints, bounds: Ints, exact: Bools) -> Inequalities:
    negative = literals.values < 0
    variables = literals.holding(np.abs(literals.values))
    return Inequalities(
        variables, np.where(negative, -weights, weights), bounds - literals.sums(weights * negative), exact
    )


def _sides(linear: Linear) -> tuple[Bools, Bools]:
    """Which constraints need a row for their lower bound, and which for their upper."""
    exact = (linear.lower == linear.upper) & (linear.conditions == 0)
    return exact | (linear.lower > 0), ~exact & (linear.upper < linear.totals)


def _linear_rows(linear: Linear) -> Inequalities:
    has_lower, has_upper = _sides(linear)
    # An upper bound is a lower bound on the negated literals.
    sides = np.flatnonzero(np.column_stack([has_lower, has_upper]))
    rows, is_upper = sides // 2, sides % 2 == 1
    literals = linear.literals.take(rows)
    literals = literals.holding(np.where(literals.spread(is_upper), -literals.values, literals.values))
    weights = linear.literals.holding(linear.weights).take(rows)
    bounds = np.where(is_upper, (linear.totals - linear.upper)[rows], linear.lower[rows])
    # A false condition meets the bound by itself.
    conditions = linear.conditions[rows]
    literals = literals.beside(Rows.from_columns(-conditions).keep(conditions != 0))
    weights = weights.beside(Rows.from_columns(bounds).keep(conditions != 0))
    variables, coefficients, constants = merged_terms(literals, weights.values)
    return Inequalities(
        variables, coefficients, bounds - constants, (linear.lower == linear.upper)[rows] & (conditions == 0)
    )
