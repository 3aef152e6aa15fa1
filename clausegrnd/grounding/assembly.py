"""Builds the Formula from the ground items."""

from __future__ import annotations

import re
from itertools import compress

import numpy as np

from .. import tags
from ..errors import warn
from ..lowering.extension import Extension
from ..model.formula import Arcs, Formula, Linear, Objective, Rule, Shown
from ..model.names import number_names
from ..model.rows import Bools, Ints, Rows, distinct, ints
from ..model.terms import parse_symbol
from ..tags import Kind, Plan
from .aggregates import Aggregates
from .items import Collection, Items, Labels

_UNSATISFIABLE = "so the formula is unsatisfiable"
_WEIGHT_AND_PRIORITY = re.compile(r"^.\((?:(-?\d+,-?\d+)[,)])?", re.MULTILINE)
_NESTED = re.compile(r'"(?:[^"\\]|\\.)*"|\([^()"]*\)(?=.)')


def assemble(collection: Collection) -> Formula:
    plan = collection.plan
    atoms, table = collection.vocabulary()
    labels = collection.labels()
    marker_rules = np.array([marker.rule for marker in plan.markers], np.int32)
    hard = collection.items(Kind.CLAUSE, table)
    for marker in distinct(hard.markers[hard.clauses.empty]).tolist():
        warn(f"this rule gives a clause with no literal, {_UNSATISFIABLE}", plan.rules[marker_rules[marker]][0])
    failed = _failed_assertions(collection.items(Kind.ASSERTION, table), labels, plan)
    clauses = Rows.concatenate([hard.clauses, failed.clauses])
    rules = marker_rules[np.concatenate([hard.markers, failed.markers]) if len(failed) else hard.markers]
    constraining = {
        marker.rule for marker in plan.markers if marker.kind not in (Kind.SHOW, Kind.ASSERTION, Kind.ELEMENT)
    }
    sources = tuple(Rule(*rule, number in constraining) for number, rule in enumerate(plan.rules))
    extension = Extension(Formula(atoms, len(atoms), clauses, rules, Shown.all_of(atoms), rules=sources))

    items = {kind: collection.items(kind, table) for kind in (Kind.SOFT_CLAUSE, Kind.SHOW, Kind.ARC)}
    linear = Linear()
    if plan.aggregates:
        aggregates = Aggregates(collection.items(Kind.ELEMENT, table), labels, plan, extension)
        aggregates.require(collection.items(Kind.AGGREGATE_CLAUSE, table))
        items = {kind: aggregates.resolve(unresolved) for kind, unresolved in items.items()}
        linear = aggregates.linear()
    optimises = any(marker.kind == Kind.SOFT_CLAUSE for marker in plan.markers)
    arcs = _arcs(items[Kind.ARC], labels, marker_rules, extension)
    return extension.formula(
        linear=linear,
        arcs=arcs,
        shown=_shown(items[Kind.SHOW], atoms, labels, collection),
        objective=_objective(items[Kind.SOFT_CLAUSE], labels, plan, marker_rules) if optimises else None,
        inputs=tuple(plan.inputs),
    )


def _arcs(items: Items, labels: Labels, marker_rules: Ints, extension: Extension) -> Arcs:
    items = items.where(~items.satisfied)
    ends = np.concatenate([labels.of(items, role).values for role in (tags.TAIL, tags.HEAD)])
    labelled, positions = np.unique(ends, return_inverse=True)
    nodes, numbers = number_names(labels.terms(labelled))
    tails, heads = numbers[positions].reshape(2, -1)
    rules, conditional = marker_rules[items.markers], items.clauses.lengths > 0
    literals = np.zeros(len(items), np.int64)
    literals[conditional] = -extension.disjunctions(items.clauses.take(conditional), rules[conditional])
    return Arcs(nodes, tails, heads, literals, rules)


def _failed_assertions(failed: Items, labels: Labels, plan: Plan) -> Items:
    """One empty clause for each assertion that fails."""
    failed = failed.take(np.unique(failed.markers, return_index=True)[1])
    for number, label in zip(failed.markers.tolist(), failed.labels.values.tolist(), strict=True):
        marker = plan.markers[number]
        values = parse_symbol("values" + labels.texts[label][1:]).arguments
        instance = ", ".join(f"{name}={value}" for name, value in zip(marker.variables, values, strict=True))
        warn(f"this assertion fails{' for ' * bool(instance)}{instance}, {_UNSATISFIABLE}", plan.rules[marker.rule][0])
    return failed


def _objective(soft: Items, all_labels: Labels, plan: Plan, marker_rules: Ints) -> Objective:
    labels, charges = np.unique(all_labels.of(soft, tags.LABEL).values, return_inverse=True)
    texts = all_labels.texts[labels]
    numbers = _WEIGHT_AND_PRIORITY.findall("\n".join(texts))
    numeric = np.fromiter(map(bool, numbers), bool, len(numbers))
    ignored = np.flatnonzero(~numeric[charges])
    for row in ignored[np.unique(soft.markers[ignored], return_index=True)[1]].tolist():
        cause = f"the tuple {texts[charges[row]][1:]} is left out: its weight or its priority is no integer"
        warn(cause, plan.rules[marker_rules[soft.markers[row]]][0])
    pairs = np.zeros((len(labels), 2), np.int64)
    pairs[numeric] = np.fromstring(",".join(filter(None, numbers)), np.int64, sep=",").reshape(-1, 2)
    priorities = distinct(pairs[numeric, 1])[::-1] if numeric.any() else ints([0])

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


def _shown(terms: Items, vocabulary: list[str], labels: Labels, collection: Collection) -> Shown:
    if collection.plan.shown_predicates is None:
        return Shown.all_of(vocabulary)
    terms, facts = terms.where(~terms.satisfied), collection.shown_facts
    listed = _of_predicates(vocabulary, collection.plan.shown_predicates)
    term_names = labels.terms(labels.of(terms, tags.LABEL).values)
    atoms = list(compress(vocabulary, listed.tolist()))
    names, owners = number_names(atoms + term_names + facts) if term_names or facts else (atoms, np.arange(len(atoms)))
    always = Rows.from_lengths(ints(), np.zeros(len(facts), np.int64))
    conditions = Rows.concatenate([Rows.from_columns(np.flatnonzero(listed) + 1), -terms.clauses, always])
    kept = np.flatnonzero(conditions.first_copies(owners))
    kept = kept[np.argsort(owners[kept], kind="stable")]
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
