"""From a solver's output and the formula it was given, to checked answers."""

from __future__ import annotations

from ..errors import Error, Location, warn
from ..files.reading import Text
from ..formats import FORMATS
from ..lowering.objective import folded_cost, level_factors
from ..model.checking import check_model, cost_of, violated_soft_clauses
from ..model.formula import Formula
from ..model.results import Result, answer_of
from ..model.rows import Bools
from .readers import Report, Verdict, read_output


def decode_output(formula: Formula, format_name: str, output: Text) -> Result:
    """`formula` is the one read from the solver's input file."""
    report = read_output(output, formula.variable_count)
    if report.verdict == Verdict.UNSAT:
        return Result("UNSAT", [], exhausted=True)
    if not report.models:
        return Result("UNKNOWN", [], limit_reached=True)
    answers = []
    for found in report.models:
        try:
            check_model(formula, found.values, "the solver")
        except Error as error:
            mend = "is this the output for this very formula, and all of it?"
            raise Error(error.cause, output.at(found.position), mend) from None
        answers.append(answer_of(formula, found.values))
    best = min(answer.cost for answer in answers)
    distinct = list(dict.fromkeys(answer for answer in answers if answer.cost == best))
    optimal = answers[-1].cost == best and proves_optimum(formula, format_name, report, output.name)
    return Result(
        "OPTIMUM" if optimal else "SAT", distinct, limit_reached=report.verdict == Verdict.UNKNOWN and not optimal
    )


def proves_optimum(lowered: Formula, format_name: str, report: Report, source: str) -> bool:
    """Whether the report's last model, which has been checked, is optimal."""
    if lowered.objective is None:
        return False
    model = report.models[-1].values
    if not len(violated_soft_clauses(lowered.objective, model)):
        return True
    if report.verdict != Verdict.OPTIMUM:
        return False
    actual = _value_in_file(lowered, format_name, model)
    if report.value is not None and report.value != actual:
        cause = (
            f"the solver claims an optimum of {report.value}, but its model has {actual}; it is not taken as optimal"
        )
        warn(cause, Location(source))
        return False
    return True


def _value_in_file(lowered: Formula, format_name: str, model: Bools) -> int:
    """The value of the objective as the file states it, without offsets."""
    objective = lowered.objective
    assert objective is not None
    value = folded_cost(objective, cost_of(lowered, model))
    if FORMATS[format_name].sums_literals:
        wanted_true = objective.clauses.values > 0
        for level, factor in enumerate(level_factors(objective)):
            value -= factor * sum(objective.weights[wanted_true & (objective.levels == level)].tolist())
    return value
