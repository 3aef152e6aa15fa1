"""Tells answers apart: two models give the same answer when these literals agree."""

from __future__ import annotations

import numpy as np

from ..formula import Formula
from ..rows import Bools, Ints, Rows
from .extension import Extension


def with_answer_variables(formula: Formula) -> tuple[Formula, Ints]:
    """The formula with variables that stand for what an answer lists, and those variables."""
    shown = formula.shown
    always = np.zeros(len(shown.names), bool)
    always[shown.owners[shown.conditions.lengths == 0]] = True
    open_rows = ~always[shown.owners]
    extension = Extension(formula)
    holds = extension.conjunctions(shown.conditions.take(open_rows))
    by_name = Rows.grouped(holds, shown.owners[open_rows], len(shown.names))
    variables = np.unique(np.abs(extension.disjunctions(by_name.take(by_name.lengths > 0))))
    return extension.formula(), variables


def blocking_clause(variables: Ints, model: Bools) -> Ints:
    """The clause that rules out this model's answer."""
    return np.where(model[variables], -variables, variables)
