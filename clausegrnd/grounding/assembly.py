"""Builds the Formula from the ground items."""

from __future__ import annotations

import re
from itertools import compress
from operator import itemgetter

import numpy as np

from ..errors import warn
from ..formula import Formula, Objective, Rule, Shown
from ..names import number_names
from ..rows import Bools, Ints, Rows, ints
from ..tags import Kind, Plan
from ..terms import parse_symbol
from .items import Items, SymbolTable
from .stream import Grounded

_WEIGHT_AND_PRIORITY = re.compile(r"^\((?:(-?\d+,-?\d+)[,)])?", re.MULTILINE)
_NESTED = re.compile(r'"(?:[^"\\]|\\.)*"|\([^()"]*\)(?=.)')


def assemble(plan: Plan, grounded: Grounded) -> Formula:
    table = SymbolTable(grounded)
    items = table.items(grounded.heads)
    del grounded
    marker_kinds = ints([marker.kind.value for marker in plan.markers])
    marker_rules = np.array([marker.rule for marker in plan.markers], np.int32)

    def of_kind(kind: Kind) -> Bools:
        return np.asarray((marker_kinds == kind.value)[items.markers])

    hard = items.where(of_kind(Kind.CLAUSE) & ~items.satisfied)
    _warn_of_empty_clauses(hard, table, plan)
    optimises = Kind.SOFT_CLAUSE.value in marker_kinds
    return Formula(
        atoms=table.vocabulary,
        variable_count=len(table.vocabulary),
        clauses=hard.clauses,
        clause_rules=marker_rules[hard.markers],
        shown=_shown(items.where(of_kind(Kind.SHOW) & ~items.satisfied), table, plan),
        objective=_objective(items.where(of_kind(Kind.SOFT_CLAUSE)), table, plan, marker_rules) if optimises else None,
        rules=tuple(Rule(*rule) for rule in plan.rules),
        inputs=tuple(plan.inputs),
    )


def _warn_of_empty_clauses(hard: Items, table: SymbolTable, plan: Plan) -> None:
    empty = np.flatnonzero(hard.clauses.lengths == 0)
    for row in empty[np.unique(hard.markers[empty], return_index=True)[1]].tolist():
        marker = plan.markers[hard.markers[row]]
        what = "this rule gives a clause with no literal" if hard.labels[row] < 0 else "this assertion fails"
        if marker.variables:
            values = parse_symbol("values" + table.labels[hard.labels[row]]).arguments
            what += " for " + ", ".join(f"{name}={value}" for name, value in zip(marker.variables, values, strict=True))
        warn(f"{what}, so the formula is unsatisfiable", plan.rules[marker.rule][0])


def _objective(soft: Items, table: SymbolTable, plan: Plan, marker_rules: Ints) -> Objective:
    labels, charges = np.unique(soft.labels, return_inverse=True)
    texts = list(map(table.labels.__getitem__, labels.tolist()))
    numbers = _WEIGHT_AND_PRIORITY.findall("\n".join(texts))
    numeric = np.fromiter(map(bool, numbers), bool, len(numbers))
    ignored = np.flatnonzero(~numeric[charges])
    for row in ignored[np.unique(soft.markers[ignored], return_index=True)[1]].tolist():
        cause = f"the tuple {texts[charges[row]]} is left out: its weight or its priority is no integer"
        warn(cause, plan.rules[marker_rules[soft.markers[row]]][0])
    pairs = np.zeros((len(labels), 2), np.int64)
    pairs[numeric] = np.fromstring(",".join(filter(None, numbers)), np.int64, sep=",").reshape(-1, 2)
    priorities = np.unique(pairs[numeric, 1])[::-1] if numeric.any() else ints([0])

    kept = numeric[charges] & ~soft.satisfied
    kept[kept] = soft.clauses.take(kept).first_copies(charges[kept])
    # Charges are numbered as they first occur, which does not depend on how clingo stores its atoms.
    used, first_rows, charges = np.unique(charges[kept], return_index=True, return_inverse=True)
    order = np.argsort(first_rows)
    return Objective(
        clauses=soft.clauses.take(kept),
        charges=np.argsort(order)[charges],
        rules=marker_rules[soft.markers[kept]],
        weights=pairs[used[order], 0],
        levels=np.searchsorted(-priorities, -pairs[used[order], 1]),
        priorities=tuple(priorities.tolist()),
        offsets=(0,) * len(priorities),
    )


def _shown(terms: Items, table: SymbolTable, plan: Plan) -> Shown:
    if plan.shown_predicates is None:
        return Shown.all_of(table.vocabulary)
    listed = _of_predicates(table.vocabulary, plan.shown_predicates)
    term_names = list(map(itemgetter(slice(1, -1)), map(table.labels.__getitem__, terms.labels.tolist())))
    atoms = list(compress(table.vocabulary, listed.tolist()))
    if term_names or table.shown_facts:
        names, owners = number_names(atoms + term_names + table.shown_facts)
    else:
        names, owners = atoms, np.arange(len(atoms))
    always = Rows.from_lengths(ints(), np.zeros(len(table.shown_facts), np.int64))
    conditions = Rows.concatenate([Rows.from_columns(np.flatnonzero(listed) + 1), -terms.clauses, always])
    kept = conditions.first_copies(owners)
    return Shown(names, conditions.take(kept), owners[kept])


def _of_predicates(atoms: list[str], predicates: list[tuple[str, int]]) -> Bools:
    """Which atoms belong to one of the predicates."""
    # Strings and inner terms go, until all commas that are left stand between an atom's own arguments.
    text, replaced = "\n".join(atoms), 1
    while replaced:
        text, replaced = _NESTED.subn("t", text)
    shapes = [
        re.escape(name) + (rf"\([^,\n]+(?:,[^,\n]+){{{arity - 1}}}\)" if arity else "") for name, arity in predicates
    ]
    found = re.findall(rf"(?m)^(?:({'|'.join(shapes) or '(?!)'})|.+)$", text)
    return np.fromiter(map(bool, found), bool, len(atoms))
