"""Picks solvers for a formula, and says why one cannot take it."""

from __future__ import annotations

import numpy as np

from ..errors import Error
from ..model.formula import Formula
from ..model.terms import LARGEST_INTEGER
from .catalogue import SOLVERS, Solver
from .task import Request

# HiGHS computes in floating point. Up to here, its tolerance times a weight stays far below one unit of cost.
_LARGEST_HIGHS_WEIGHT = 10**7


def default_solvers(formula: Formula, request: Request) -> list[Solver]:
    """The solver to start, and any that joins the race if that takes long."""
    encodes = any(request.choices.values())  # then the user wants to see that encoding solved
    if request.choices.get("acyclicity") == "graph":
        names = ["clingo"]
    elif encodes:
        names = ["rc2" if formula.objective else "cadical195"]
    elif formula.objective is None:
        native = ["clingo"] if request.count != 1 or len(formula.linear) or len(formula.arcs) else []
        names = native + ["cadical195"] * (request.count == 1)
    elif len(formula.linear.weights) > len(formula.clauses.values) and not len(formula.arcs):
        names = ["highs", "clingo", "rc2"]
    elif _is_covering(formula):
        # HiGHS starts afresh for each further answer, so it must not win a race that clingo could finish.
        names = ["highs", "rc2", "clingo"] if request.count == 1 else ["clingo", "highs", "rc2"]
    else:
        names = ["rc2", "clingo"]  # cores prove optima; branch and bound finds good models on the way
    return [SOLVERS[name] for name in names if not _refusal(SOLVERS[name], formula)][:2] or [SOLVERS["rc2"]]


def require_suitable(solver: Solver, formula: Formula) -> None:
    if cause := _refusal(solver, formula):
        raise Error(cause, mend="leave the choice to clausegrnd, or use --solver rc2")


def _is_covering(formula: Formula) -> bool:
    """Whether all constraints ask for atoms that the objective charges for. There, linear relaxations are strong."""
    objective = formula.objective
    assert objective is not None
    if len(formula.arcs) or not len(objective.clauses) or (objective.clauses.lengths > 1).any():
        return False
    charged = np.zeros(2 * formula.variable_count + 1, bool)
    charged[-objective.clauses.firsts * np.sign(objective.weights[objective.charges])] = True
    return bool(charged[formula.clauses.values].all() and (formula.clauses.lengths > 2).any())


def _refusal(solver: Solver, formula: Formula) -> str:
    if solver.module == "highs" and formula.linear.totals.max(initial=0) > 10 * _LARGEST_HIGHS_WEIGHT:
        return f"the weights of a sum are too large for highs, which takes a total of {10 * _LARGEST_HIGHS_WEIGHT:,}"
    if formula.objective is None:
        return ""
    if not solver.optimises:
        return f"{solver.name} cannot optimise, and the program has an objective"
    largest = {"highs": _LARGEST_HIGHS_WEIGHT, "clasp": LARGEST_INTEGER}.get(solver.module)
    if largest is not None and _heaviest_literal(formula) > largest:
        return f"the weights are too large for {solver.name}, which takes up to {largest:,} on one atom"
    return ""


def _heaviest_literal(formula: Formula) -> int:
    """At least the weight that any one variable has at one level."""
    objective = formula.objective
    assert objective is not None
    weights = np.abs(objective.weights[objective.charges])
    unit = objective.clauses.lengths == 1
    keys = np.abs(objective.clauses.firsts[unit]).astype(np.int64) * len(objective.priorities)
    _, groups = np.unique(keys + objective.levels[objective.charges[unit]], return_inverse=True)
    sums = np.bincount(groups, weights[unit].astype(float))
    return max(int(sums.max(initial=0)), int(weights.max(initial=0)))
