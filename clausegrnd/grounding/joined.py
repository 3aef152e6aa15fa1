"""Runs the joins, and hands on their instances as one more grounding process would."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .. import tags
from ..joins.rules import Head, Joins, PlainRule, variables_in, variables_of
from ..joins.search import Search
from ..joins.store import Store
from ..joins.values import ONE_BINDING, Frame, Values
from ..model.rows import Ints, Rows, ints
from ..model.terms import Signature
from .items import Collection, Translator
from .stream import Names

_INSTANCE = "#instance"  # a variable that numbers a body's instances, for their conditions


class Importer:
    """Listens to clingo while it sends the predicates that the joins read, one in each part."""

    def __init__(self, joins: Joins) -> None:
        self.store = Store(Values(joins.constants))
        self.awaited = list(joins.imported)
        for signature in list(joins.facts):
            self.store.read(signature, joins.facts.pop(signature))

    def heads(self, heads: Rows) -> None:
        """The domain has none, and so no stand-ins."""

    def stand_ins(self, stand_ins: Ints, atoms: Ints) -> None:
        pass

    def names(self, names: Names) -> None:
        first = self.awaited[0].name[0]
        self.store.read(self.awaited[0], (first + f".\n{first}".join(names.rests) + ".").encode())

    def end_of_part(self, number: int) -> None:
        del self.awaited[0]


class Joiner:
    def __init__(self, store: Store, collection: Collection, tick: Callable[[], object]) -> None:
        self._store = store
        self._collection = collection
        self._tick = tick
        self._translator = Translator(collection)
        self._atoms: dict[Signature, Ints] = {}  # for each row of a table, the number that the translator knows
        self._atom_count = 0

    def run(self, joins: Joins) -> None:
        for rule in joins.rules:
            self._collection.current_rule = rule.place
            self._ground(rule)
        self._collection.current_rule = None
        for signature in joins.shown:
            table = self._store[signature]
            self._collection.shown_facts += self._store.values.texts(signature.name, table.columns, table.size)

    def _ground(self, rule: PlainRule) -> None:
        used = [variables_in(head.arguments).union(*map(variables_of, head.condition)) for head in rule.heads]
        conditions = [self._search(head) for head in rule.heads]
        done = 0
        for frame in Search(rule.body, set().union(*used), self._store, self._tick).run(ONE_BINDING):
            frame = Frame(frame.columns | {_INSTANCE: np.arange(done, done + frame.size)}, frame.size)
            done += frame.size
            parts = [
                self._conditional(head, condition, frame.only(own | {_INSTANCE}))
                if condition
                else self._add(head, frame)
                for head, condition, own in zip(rule.heads, conditions, used, strict=True)
            ]
            if rule.is_item:
                for _, heads in Rows.side_by_side(parts).batches():
                    self._translator.heads(heads)
                    self._translator.file(part=0)

    def _search(self, head: Head) -> Search | None:
        wanted = variables_in(head.arguments) | {_INSTANCE}
        return Search(head.condition, wanted, self._store, self._tick) if head.condition else None

    def _conditional(self, head: Head, condition: Search, frame: Frame) -> Rows:
        atoms, lengths = [np.zeros(0, np.int32)], np.zeros(frame.size, np.int64)
        for found in condition.run(frame):
            atoms.append(self._add(head, found))
            lengths += np.bincount(found.columns[_INSTANCE] - frame.columns[_INSTANCE][0], minlength=frame.size)
        return Rows.from_lengths(np.concatenate(atoms), lengths)

    def _add(self, head: Head, frame: Frame) -> Ints:
        """Derive the head's atom for each row. Returns the atoms' numbers, if the translator is to know them."""
        if frame.size > 1 and not variables_in(head.arguments):
            return self._add(head, ONE_BINDING).repeat(frame.size)
        table, name = self._store[head.signature], head.signature.name
        known = table.size
        rows = table.add(self._store.values.evaluate_all(head.arguments, frame), frame.size)
        if name[0] not in tags.IN_HEADS:
            return rows
        if added := table.size - known:
            numbers = np.arange(added) + self._atom_count + 1
            self._atom_count += added
            if len(atoms := self._atoms.get(head.signature, ints())) < table.size:
                self._atoms[head.signature] = np.resize(atoms, 2 * table.size).astype(np.int32)
            self._atoms[head.signature][known : table.size] = numbers
            rests = self._store.values.texts(name[1:], [column[known:] for column in table.columns], added)
            self._translator.names(Names(numbers, np.full(added, ord(name[0]), np.uint8), rests))
        return self._atoms[head.signature].take(rows)
