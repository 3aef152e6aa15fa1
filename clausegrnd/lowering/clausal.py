"""All hard constraints as clauses."""

from __future__ import annotations

from ..errors import Error
from ..model.formula import Formula
from .acyclicity import without_arcs
from .cardinality import without_linear
from .choices import Choices


def as_clauses(formula: Formula, choices: Choices) -> Formula:
    return arcs_as_clauses(without_linear(formula, choices), choices)


def arcs_as_clauses(formula: Formula, choices: Choices) -> Formula:
    if choices.get("acyclicity") == "graph" and len(formula.arcs):
        raise Error(
            "--acyclicity graph is for DIMACS files and clasp", mend="leave it out, or use --format cnf or wcnf"
        )
    return without_arcs(formula, choices.get("acyclicity"))
