"""Makes items of the terms that clingo shows for templates. It works on all templates of a batch at once."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...language.kinds import Kind
from ...language.rules import Template
from ...model.rows import Rows, distinct, ints
from ..items import Items
from ..store.keys import Index
from ..store.relations import Rowset
from ..workspace import Workspace


def add_instances(templates: Sequence[Template], items: Rowset, parts: Rowset, workspace: Workspace) -> None:
    values, order = workspace.values, np.argsort(items.columns[0], kind="stable")
    numbers, keys, labels, plain = (column.take(order) for column in items.columns)
    disjuncts = [disjunct for template in templates for disjunct in template.disjuncts]
    all_disjuncts = Rows.from_lengths(np.arange(len(disjuncts)), ints([len(own.disjuncts) for own in templates]))
    unconditional = all_disjuncts.keep(np.array([not disjunct.condition for disjunct in disjuncts], bool)).take(numbers)

    # A conditional literal has no item if another term of its instance is undefined.
    index = Index([numbers, keys], items.size)
    firsts, counts = index.find(parts.columns[:2], parts.size)
    own_numbers, _, places, conditional = (column[counts > 0] for column in parts.columns)
    owners = np.concatenate([unconditional.owners, index.order.take(firsts[counts > 0])])
    which = np.concatenate([unconditional.values, all_disjuncts.starts.take(own_numbers) + places])
    terms = np.concatenate([values.arguments(plain).values, conditional])
    in_order = np.lexsort([which, owners])
    which, atoms = which.take(in_order), workspace.atoms.numbers_of_terms(terms.take(in_order), values)
    workspace.atoms.note(atoms, ints([disjunct.role for disjunct in disjuncts]).take(which))

    signs = np.array([1 if disjunct.positive else -1 for disjunct in disjuncts], np.int32).take(which)
    clauses = Rows.from_lengths(atoms * signs, np.bincount(owners, minlength=items.size))
    rules = workspace.origins.numbers(ints([template.span[0] for template in templates])).take(numbers)
    found = Items(clauses.keep(atoms > 0), rules, values.arguments(labels), clauses.sums(atoms == 0) > 0)
    kinds = ints([template.kind for template in templates]).take(numbers)
    for kind in map(Kind, distinct(kinds).tolist()):
        own = found.where(kinds == kind)
        is_labelled = kind not in (Kind.CLAUSE, Kind.DECLARATION)
        workspace.add_items(
            kind, own if is_labelled else Items(own.clauses, own.rules, Rows.from_lists(), own.satisfied)
        )
