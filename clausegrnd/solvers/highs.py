"""HiGHS, on the formula as a 0/1 integer program. Priorities are optimised one after another."""

from __future__ import annotations

import math
from typing import Any

import highspy
import numpy as np

from ..errors import Error
from ..lowering.clausal import arcs_as_clauses
from ..lowering.inequalities import inequalities
from ..lowering.objective import with_soft_literals
from ..model.checking import cost_of
from ..model.formula import Formula
from ..model.rows import Bools, Ints
from .task import Task

_TOLERANCE = 1e-9


def search(task: Task) -> None:
    formula = with_soft_literals(arcs_as_clauses(task.formula, task.request.choices))
    program = _Program(formula)
    model = _optimise(task, formula, program) if formula.objective else program.solve()
    while model is not None:
        if not task.answer(model):
            return
        clause = task.blocking_clause(model)
        program.add_row(np.abs(clause), np.sign(clause), 1 - int((clause < 0).sum()), math.inf)
        model = program.solve()
    task.exhausted()


def _optimise(task: Task, formula: Formula, program: _Program) -> Bools | None:
    """An optimal model. The program is left with only the optimal ones."""
    objective = formula.objective
    assert objective is not None
    program.highs.cbMipImprovingSolution.subscribe(lambda event: task.model(_rounded(event.data_out.mip_solution)))
    model, settled = None, ()
    for level, offset in enumerate(objective.offsets):
        literals, weights = (
            objective.clauses.values[objective.levels == level],
            objective.weights[objective.levels == level],
        )
        variables, coefficients = np.abs(literals), -np.sign(literals) * weights
        constant = offset + int(weights[literals > 0].sum())
        program.minimise(variables, coefficients)
        report = _BoundReporter(task, settled, constant, objective.offsets[level + 1 :])
        program.highs.cbMipInterrupt.subscribe(report)
        model = program.solve()
        program.highs.cbMipInterrupt.clear()
        if model is None:
            if level:
                raise Error("HiGHS lost its own solution to rounding", mend="use another solver")
            return None
        settled = cost_of(formula, model)[: level + 1]  # type: ignore[assignment]
        program.add_row(variables, coefficients, -math.inf, cost_of(formula, model)[level] - constant)
    program.highs.cbMipImprovingSolution.clear()
    return model


class _BoundReporter:
    def __init__(self, task: Task, above: tuple[int, ...], constant: int, below: tuple[int, ...]) -> None:
        self._task, self._above, self._constant, self._below = task, above, constant, below
        self._reported = -math.inf

    def __call__(self, event: Any) -> None:
        bound = event.data_out.mip_dual_bound
        if math.isfinite(bound) and (whole := math.ceil(bound - 1e-6 * max(1, abs(bound)))) > self._reported:
            self._reported = whole
            self._task.bound((*self._above, whole + self._constant, *self._below))


class _Program:
    """Column 0 is unused, so that columns are numbered as variables."""

    def __init__(self, formula: Formula) -> None:
        highspy.Highs.resetGlobalScheduler(False)  # threads that the host program started did not survive the fork
        self.highs = highspy.Highs()
        options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_feasibility_tolerance": _TOLERANCE}
        for option, value in options.items():
            _accepted(self.highs.setOptionValue(option, value))
        self._columns = np.arange(formula.variable_count + 1, dtype=np.int32)
        size = len(self._columns)
        _accepted(self.highs.addVars(size, np.zeros(size), np.ones(size)))
        _accepted(self.highs.changeColsIntegrality(size, self._columns, np.full(size, highspy.HighsVarType.kInteger)))
        for variables, coefficients, bounds, exact in inequalities(formula):
            status = self.highs.addRows(
                len(bounds),
                bounds.astype(float),
                np.where(exact, bounds, math.inf),
                len(coefficients),
                variables.starts[:-1].astype(np.int32),
                variables.values.astype(np.int32),
                coefficients.astype(float),
            )
            _accepted(status)

    def add_row(self, variables: Ints, coefficients: Ints, lower: float, upper: float) -> None:
        _accepted(
            self.highs.addRow(lower, upper, len(variables), variables.astype(np.int32), coefficients.astype(float))
        )

    def minimise(self, variables: Ints, coefficients: Ints) -> None:
        costs = np.zeros(len(self._columns))
        costs[variables] = coefficients
        _accepted(self.highs.changeColsCost(len(costs), self._columns, costs))

    def solve(self) -> Bools | None:
        self.highs.run()
        status = self.highs.getModelStatus()
        if status in (highspy.HighsModelStatus.kInfeasible, highspy.HighsModelStatus.kUnboundedOrInfeasible):
            return None  # all variables are bounded
        if status != highspy.HighsModelStatus.kOptimal:
            raise Error(f"HiGHS gave up: {self.highs.modelStatusToString(status)}", mend="use another solver")
        return _rounded(self.highs.getSolution().col_value)


def _accepted(status: highspy.HighsStatus) -> None:
    """HiGHS raises nothing: it would go on without what it refused."""
    if status == highspy.HighsStatus.kError:
        raise Error("HiGHS refused a part of the problem", mend="use another solver")


def _rounded(values: Any) -> Bools:
    return np.asarray(values) > 0.5
