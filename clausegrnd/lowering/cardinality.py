"""Linear constraints as clauses."""

from __future__ import annotations

from collections import defaultdict
from functools import partial

import numpy as np

from ..model.formula import Formula, Linear
from ..model.rows import Bools, Ints, Rows
from .choices import Choices
from .counters import Shape, needs_a_library, template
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
    weighted = np.flatnonzero(totals > linear.literals.lengths)
    weights = dict(
        zip(weighted.tolist(), map(tuple, linear.literals.holding(linear.weights).take(weighted).lists()), strict=True)
    )
    by_shape: dict[Shape, list[int]] = defaultdict(list)
    for side, (row, total, limit) in enumerate(zip(rows.tolist(), totals[rows].tolist(), limits.tolist(), strict=True)):
        by_shape[Shape(weights.get(row, ()), total, limit)].append(side)

    templates = partial(_templates, list(by_shape), choices)
    is_risky = any(shape.atoms > _HARMLESS_ATOMS and needs_a_library(shape, choices) for shape in by_shape)
    if is_risky:
        from ..runtime.worker import computed_apart

        made = computed_apart("the encoder", templates)
    else:
        made = templates()
    extension = Extension(formula)
    for clauses, members in zip(made, by_shape.values(), strict=True):
        _instantiate(extension, clauses, linear, rows[members], signs[members])
    return extension.formula(linear=linear.take(~chosen))


def _templates(shapes: list[Shape], choices: Choices) -> list[Rows]:
    return [template(shape, choices) for shape in shapes]


def _instantiate(extension: Extension, clauses: Rows, linear: Linear, rows: Ints, signs: Ints) -> None:
    starts, variables = linear.literals.starts, np.abs(clauses.values)
    width = int(starts[rows[0] + 1] - starts[rows[0]])
    inputs = linear.literals.values.take(starts[rows, None] + np.arange(width)) * signs[:, None]
    auxiliary_count = max(int(variables.max(initial=0)) - width, 0)
    auxiliary = extension.new_variables(len(rows) * auxiliary_count).reshape(len(rows), auxiliary_count)
    literals = np.hstack([inputs, auxiliary], dtype=np.int32, casting="same_kind").take(variables - 1, axis=1)
    literals *= np.sign(clauses.values).astype(np.int32)
    copies = Rows.from_lengths(literals.ravel(), np.tile(clauses.lengths, len(rows)))
    rules = np.repeat(linear.rules[rows].astype(np.int32), len(clauses))
    if linear.conditions[rows].any():
        conditions = np.repeat(linear.conditions[rows], len(clauses))
        extension.add_clauses(Rows.from_columns(-conditions).keep(conditions != 0).beside(copies), rules)
    else:
        extension.add_tidy_clauses(copies, rules)
