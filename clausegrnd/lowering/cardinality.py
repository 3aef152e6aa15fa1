"""Linear constraints as clauses."""

from __future__ import annotations

from collections import defaultdict
from functools import partial

import numpy as np

from ..model.formula import Formula, Linear
from ..model.rows import Bools, Ints, Rows
from ..runtime.worker import computed_apart
from .choices import Choices
from .counters import Shape, template
from .extension import Extension

_HARMLESS_ATOMS = 16  # beyond this, a library may compute for long or overflow its stack


def without_linear(formula: Formula, choices: Choices, only: Bools | None = None) -> Formula:
    """Encode the linear constraints, or `only` some of them."""
    linear = formula.linear
    chosen = np.ones(len(linear), bool) if only is None else only
    if not chosen.any():
        return formula
    # A lower bound is an upper bound on the negated literals.
    totals = linear.totals
    sides = np.flatnonzero(np.column_stack([linear.lower > 0, linear.upper < totals]) & chosen[:, None])
    rows, signs = sides // 2, sides % 2 * 2 - 1
    limits = np.where(signs > 0, linear.upper[rows], totals[rows] - linear.lower[rows])
    by_shape: dict[Shape, list[int]] = defaultdict(list)
    weights = linear.literals.holding(linear.weights).take(rows)
    for side, shape in enumerate(map(Shape, map(tuple, weights.lists()), limits.tolist())):
        by_shape[shape].append(side)

    templates = partial(_templates, list(by_shape), choices)
    made = computed_apart("the encoder", templates) if weights.lengths.max(initial=0) > _HARMLESS_ATOMS else templates()
    extension = Extension(formula)
    for clauses, members in zip(made, by_shape.values(), strict=True):
        _instantiate(extension, clauses, linear, rows[members], signs[members])
    return extension.formula(linear=linear.take(~chosen))


def _templates(shapes: list[Shape], choices: Choices) -> list[Rows]:
    return [template(shape, choices) for shape in shapes]


def _instantiate(extension: Extension, clauses: Rows, linear: Linear, rows: Ints, signs: Ints) -> None:
    inputs = linear.literals.take(rows).values.reshape(len(rows), -1) * signs[:, None]
    auxiliary_count = max(int(np.abs(clauses.values).max(initial=0)) - inputs.shape[1], 0)
    auxiliary = extension.new_variables(len(rows) * auxiliary_count).reshape(len(rows), auxiliary_count)
    literals = np.hstack([inputs, auxiliary])[:, np.abs(clauses.values) - 1] * np.sign(clauses.values)
    copies = Rows.from_lengths(literals.ravel(), np.tile(clauses.lengths, len(rows)))
    conditions = np.repeat(linear.conditions[rows], len(clauses))
    if conditions.any():
        copies = Rows.from_columns(-conditions).keep(conditions != 0).beside(copies)
    extension.add_clauses(copies, np.repeat(linear.rules[rows], len(clauses)))
