"""`count`: the number of answers."""

from __future__ import annotations

import importlib.util
from functools import partial

from ..api import answers_within
from ..lowering.clausal import as_clauses
from ..lowering.projection import answer_variables, with_shown_variables
from ..model.formula import Formula
from ..runtime.watch import Watch
from ..runtime.worker import computed_apart
from ..solvers.oracle import Oracle
from .optima import best_answer, with_optimal_models


def has_counter() -> bool:
    return importlib.util.find_spec("pyganak") is not None


def count_answers(formula: Formula, method: str, watch: Watch) -> int:
    if method == "enumeration":
        return sum(1 for _ in answers_within(watch, formula))
    importlib.import_module("pyganak")  # here, where a missing extra is told as such
    hard = with_optimal_models(formula, best_answer(formula, watch) if formula.objective else None)
    watch.activity = "counting"
    return computed_apart("Ganak", partial(_count_with_ganak, hard), watch)


def _count_with_ganak(hard: Formula) -> int:
    from pyganak import Counter

    lowered = with_shown_variables(as_clauses(hard, {}))
    shown = answer_variables(lowered).tolist()
    satisfiable = Oracle(lowered).model() is not None
    if not (satisfiable and shown):  # Ganak takes no sampling set to mean all variables
        return int(satisfiable)
    counter = Counter()
    counter.new_vars(lowered.variable_count)
    counter.add_clauses(list(lowered.clauses.lists()))
    counter.set_sampling_set(shown)
    return int(counter.count())
