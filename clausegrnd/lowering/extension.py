"""Collects new variables and clauses for a formula."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from ..errors import Error
from ..model.formula import NO_RULE, Formula
from ..model.rows import Ints, Rows, tidy_clauses
from ..model.terms import LARGEST_INTEGER


class Extension:
    def __init__(self, formula: Formula) -> None:
        self.variable_count = formula.variable_count
        self._formula = formula
        self._clauses = [formula.clauses]
        self._rules = [formula.clause_rules]

    def new_variables(self, count: int) -> Ints:
        if self.variable_count + count > LARGEST_INTEGER:
            raise Error(f"the formula needs more than {LARGEST_INTEGER:,} variables")
        self.variable_count += count
        return np.arange(self.variable_count - count + 1, self.variable_count + 1)

    def add_clauses(self, clauses: Rows, rules: Ints | int = NO_RULE) -> None:
        """Add clauses, less their repeated literals and the tautologies among them."""
        clauses, tautology = tidy_clauses(clauses.holding(clauses.values.astype(np.int32, copy=False)))
        self.add_tidy_clauses(clauses.where(~tautology), np.broadcast_to(rules, len(clauses))[~tautology])

    def add_tidy_clauses(self, clauses: Rows, rules: Ints) -> None:
        """None of them has a variable twice."""
        self._clauses.append(clauses.holding(clauses.values.astype(np.int32, copy=False)))
        self._rules.append(rules.astype(np.int32, copy=False))

    def disjunctions(self, rows: Rows, rules: Ints | int = NO_RULE) -> Ints:
        """For each row a literal that is true exactly when one of the row's is."""
        literals = rows.firsts.astype(np.int64)
        wide = rows.lengths != 1
        if wide.any():
            literals[wide] = fresh = self.new_variables(int(wide.sum()))
            defined, origins = rows.take(wide), np.broadcast_to(rules, len(rows))[wide]
            self.add_clauses(Rows.from_columns(-fresh).beside(defined), origins)
            self.add_clauses(Rows.from_columns(defined.spread(fresh), -defined.values), defined.spread(origins))
        return literals

    def conjunctions(self, rows: Rows, rules: Ints | int = NO_RULE) -> Ints:
        return -self.disjunctions(-rows, rules)

    def formula(self, **changes: Any) -> Formula:
        return replace(
            self._formula,
            variable_count=self.variable_count,
            clauses=Rows.concatenate(self._clauses),
            clause_rules=np.concatenate(self._rules) if len(self._rules) > 1 else self._rules[0],
            **changes,
        )
