"""Takes bulk statements into the workspace: facts as rows of their relations, and the others as items."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from ..language.bulk.blocks import Block, Level
from ..language.bulk.lexing import Words
from ..language.bulk.meaning import Bulk
from ..language.bulk.shapes import AFTER_CHOICE, HEAD, WEIGHT
from ..language.kinds import Kind, Role
from ..language.rules import Sum
from ..language.trees import Term
from ..model.rows import Bools, Ints, Rows, distinct, ints
from ..model.terms import LARGEST_INTEGER, Signature
from .items import Items
from .joins.evaluation import ground_value
from .store.values import Values, by_arity
from .workspace import Workspace


class TermBuilder:
    """Makes the terms of blocks whose words have all been read."""

    def __init__(self, words: Words, constants: Mapping[str, Term], values: Values) -> None:
        self._values = values
        self.names = ints(list(map(values.name, words.texts)))
        self._meanings = self.names.copy()  # of a word without arguments
        for name, term in constants.items():
            if name.encode() in words and (value := ground_value(term, values)) is not None:
                self._meanings[words[name.encode()]] = value

    def arguments(self, block: Block) -> Rows:
        """Of the terms in the first level."""
        below = ints()
        for level in block.levels[:0:-1]:
            below = self.terms(level, Rows.from_lengths(below, level.arities))
        return Rows.from_lengths(below, block.levels[0].arities)

    def terms(self, level: Level, arguments: Rows) -> Ints:
        terms = level.values.astype(np.int64)
        if level.is_number.all():
            return terms
        terms = np.where(level.is_number, terms, self._meanings.take(level.values, mode="clip"))
        for rows, columns in in_columns(arguments, level.arities > 0):
            terms[rows] = self._values.compounds(self.names.take(level.values.take(rows)), columns, len(rows))
        if level.minus.any():
            terms[level.minus] = self._values.negated(terms[level.minus])[0]
        return terms


def in_columns(arguments: Rows, chosen: Bools) -> Iterator[tuple[Ints, list[Ints]]]:
    """The chosen rows by their length."""
    rows = np.flatnonzero(chosen)
    for arity, own in by_arity(arguments.lengths.take(rows)):
        starts = arguments.starts.take(own := rows.take(own))
        yield own, [arguments.values.take(starts + place) for place in range(arity)]


def by_predicate(names: Ints, arguments: Rows, chosen: Bools) -> Iterator[tuple[int, list[Ints], int]]:
    """For each name and arity among the chosen atoms: the name, the arguments, and how many there are."""
    for rows, columns in in_columns(arguments, chosen):
        own = names.take(rows)
        if not (own == own[0]).all():
            order = np.argsort(own, kind="stable")
            own, columns = own.take(order), [column.take(order) for column in columns]
        cuts = [0, *(np.flatnonzero(own[1:] != own[:-1]) + 1).tolist(), len(own)]
        for name, start, end in zip(own.take(cuts[:-1]).tolist(), cuts, cuts[1:], strict=False):
            yield name, [column[start:end] for column in columns], end - start


def load_bulk(workspace: Workspace) -> None:
    rules = workspace.rules
    builder = TermBuilder(rules.words, rules.constants, workspace.values)
    while rules.bulk:
        workspace.watch.tick()
        bulk = rules.bulk.pop(0)
        outer, arguments = bulk.block.levels[0], builder.arguments(bulk.block)
        kinds = bulk.statement_kinds(rules.predicates.varying).take(bulk.block.owners)
        for word, columns, size in by_predicate(outer.values, arguments, bulk.active & (kinds == 0)):
            workspace.relations[Signature(rules.words.texts[word], len(columns))].add(columns, size)
        if kinds.any():
            _load_items(bulk, kinds, arguments, builder, workspace)


def _load_items(bulk: Bulk, kinds: Ints, arguments: Rows, builder: TermBuilder, workspace: Workspace) -> None:
    block, outer = bulk.block, bulk.block.levels[0]
    is_atom = bulk.is_atom & (kinds > 0)
    numbers = np.zeros(len(kinds), np.int32)
    for rows, columns in in_columns(arguments, is_atom):
        numbers[rows] = workspace.atoms.numbers(builder.names.take(outer.values.take(rows)), columns, len(rows))
    roles = np.select(
        [bulk.in_choice, bulk.is_free, bulk.in_head & ~bulk.is_unit],
        [Role.DECLARED, Role.FREE, Role.IMPLIED],
        Role.MENTIONED,
    )
    workspace.atoms.note(numbers[is_atom], roles[is_atom])
    literals = np.where(outer.minus ^ block.under_not ^ bulk.in_body, -numbers, numbers)
    if bulk.is_bound.any():
        _load_counts(bulk, kinds == Kind.AGGREGATE_CLAUSE, literals, workspace)
    begins = (np.diff(block.owners, prepend=-1) > 0) | bulk.is_unit  # each row of a pool is a clause
    for kind in (Kind.CLAUSE, Kind.SOFT_CLAUSE, Kind.SHOW):
        if len(rows := np.flatnonzero(kinds == kind)):
            firsts = np.flatnonzero(begins.take(rows))
            parts = Rows(rows, np.append(firsts, len(rows)))
            atoms, labels = parts, Rows.from_lists()
            if kind != Kind.CLAUSE:
                atoms, labels = parts.keep(is_atom.take(rows)), parts.keep(~is_atom.take(rows))
                terms = labels.holding(builder.terms(outer.take(labels.values), arguments.take(labels.values)))
                is_weight = block.places[labels.values[0]] == WEIGHT
                labels = _charges(terms, block.after_mark.take(labels.values), workspace.values) if is_weight else terms
            origins = workspace.origins.numbers(block.starts.take(block.owners.take(rows.take(firsts))))
            clauses = atoms.holding(literals.take(atoms.values))
            workspace.add_items(kind, Items(clauses, origins, labels, np.zeros(len(firsts), bool)))


def _load_counts(bulk: Bulk, chosen: Bools, literals: Ints, workspace: Workspace) -> None:
    """Each becomes an aggregate with a lower and an upper bound, and each of its literals an element."""
    block, values, sums = bulk.block, workspace.values, workspace.rules.sums
    statements, counted = distinct(block.owners[chosen]), chosen & bulk.in_choice
    lower, upper = np.zeros(len(statements), np.int64), np.full(len(statements), LARGEST_INTEGER)
    for bounds, tighten, marked in (
        (lower, np.maximum, (block.places == HEAD) | block.after_mark),
        (upper, np.minimum, block.places == AFTER_CHOICE),
    ):
        rows = np.flatnonzero(chosen & bulk.is_bound & marked)
        tighten.at(bounds, statements.searchsorted(block.owners.take(rows)), block.levels[0].values.take(rows))
    tuple_name, size, starts = values.name(""), len(statements), block.starts.take(statements)
    sets, rules = values.compounds(tuple_name, [np.arange(size) + len(sums)], size), workspace.origins.numbers(starts)
    spans = zip(starts.tolist(), block.ends.take(statements).tolist(), strict=True)
    sums += [Sum("count", (">=", "<="), True, span) for span in spans]
    labels = Rows.from_columns(sets, values.compounds(tuple_name, [lower, upper], size))
    workspace.add_items(Kind.AGGREGATE_CLAUSE, Items(Rows.blank(size), rules, labels, np.zeros(size, bool)))
    owners = statements.searchsorted(block.owners[counted])
    labels = Rows.from_columns(sets.take(owners), np.zeros(len(owners), np.int64))
    elements = Items(Rows.from_columns(-literals[counted]), rules.take(owners), labels, np.zeros(len(owners), bool))
    workspace.add_items(Kind.ELEMENT, elements)


def _charges(terms: Rows, is_priority: Bools, values: Values) -> Rows:
    """Each as one tuple, with the priority 0 where none is written."""
    lacking = terms.sums(is_priority) == 0
    full = Rows.from_lengths(np.insert(terms.values, terms.starts[:-1][lacking] + 1, 0), terms.lengths + lacking)
    tuples = np.zeros(len(full), np.int64)
    for rows, columns in in_columns(full, np.ones(len(full), bool)):
        tuples[rows] = values.compounds(values.name(""), columns, len(rows))
    return Rows.from_columns(tuples)
