"""Turns the ground heads into items: for each its marker, its labels and its clause.

Each grounding process numbers atoms in its own way, and the final numbers follow from all names together. So clauses
are first written with provisional numbers, which the processes share.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from itertools import compress, count, pairwise
from operator import itemgetter

import numpy as np

from .. import tags
from ..errors import Location, our_fault
from ..model.names import natural_order
from ..model.rows import Bools, Ints, Rows, distinct, ints, tidy_clauses, with_negations
from ..tags import Kind, Plan
from .stream import Names

# What an atom of clingo's stands for.
_UNKNOWN, _LITERAL, _MARKER, _LABEL, _TRUE, _FALSE = range(6)
_ROLES = np.zeros(256, np.int8)
for _role, _characters in (
    (_LITERAL, tags.POSITIVE + tags.NEGATIVE + tags.POSITIVE_REFERENCE + tags.NEGATIVE_REFERENCE),
    (_MARKER, tags.MARKER),
    (_LABEL, tags.LABELS),
    (_TRUE, tags.TRUE),
    (_FALSE, tags.FALSE),
):
    _ROLES[list(_characters.encode())] = _role


@dataclass(frozen=True, eq=False)
class Items:
    clauses: Rows
    markers: Ints
    labels: Rows  # numbers of Labels; plain clauses have no rows here
    satisfied: Bools  # whatever the solver chooses

    def __len__(self) -> int:
        return len(self.markers)

    def take(self, rows: Ints | Bools) -> Items:
        labels = self.labels.take(rows) if len(self.labels) else self.labels
        return Items(self.clauses.take(rows), self.markers[rows], labels, self.satisfied[rows])

    def where(self, mask: Bools) -> Items:
        return self if mask.all() else self.take(mask)

    def with_clauses(self, clauses: Rows) -> Items:
        clauses, tautology = tidy_clauses(clauses)
        return Items(clauses, self.markers, self.labels, self.satisfied | tautology)

    @staticmethod
    def concatenate(pieces: list[Items]) -> Items:
        return Items(
            Rows.concatenate(piece.clauses for piece in pieces),
            np.concatenate([np.zeros(0, np.int32), *(piece.markers for piece in pieces)]),
            Rows.concatenate(piece.labels for piece in pieces),
            np.concatenate([np.zeros(0, bool), *(piece.satisfied for piece in pieces)]),
        )


class Labels:
    """The text of each label, by its number."""

    def __init__(self, numbers: dict[str, int], limit: int) -> None:
        used = np.fromiter(numbers.values(), np.int64, len(numbers))
        self.texts = np.full(limit, "", object)
        self.texts[used] = list(numbers)
        self._roles = np.zeros(limit, np.uint8)
        self._roles[used] = np.frombuffer("".join(map(itemgetter(0), numbers)).encode(), np.uint8)

    def has_role(self, role: str) -> Bools:
        return np.asarray(self._roles == ord(role))

    def of(self, items: Items, role: str) -> Rows:
        """Each item's labels of one role."""
        return items.labels.keep(self._roles[items.labels.values] == ord(role))

    def terms(self, labels: Ints) -> list[str]:
        """What labels with one argument hold."""
        return list(map(itemgetter(slice(2, -1)), self.texts[labels]))


class _Numbering:
    """Gives each distinct text a number from 1. Some numbers stay unused, which saves a look-up for each text."""

    def __init__(self) -> None:
        self.numbers: dict[str, int] = {}
        self.limit = 1

    def of(self, texts: list[str]) -> Ints:
        numbers = np.fromiter(map(self.numbers.setdefault, texts, count(self.limit)), np.int32, len(texts))
        self.limit += len(texts)
        return numbers


class Collection:
    """All that the grounding processes have given."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.instances = 0
        self.parts_read = 0
        self.current_rule: Location | None = None
        self.shown_facts: list[str] = []
        self.atom_numbers = _Numbering()
        self.label_numbers = _Numbering()
        self.in_vocabulary: list[Ints] = [ints()]
        self.marker_kinds = np.array([marker.kind.value for marker in plan.markers], np.int8)
        self.pieces: dict[Kind, list[tuple[tuple[int, int], Items]]] = defaultdict(list)

    def vocabulary(self) -> tuple[list[str], Ints]:
        """The atoms in order, and a table from provisional literals to final ones; 0 outside the vocabulary."""
        known = self.atom_numbers.numbers
        numbers = np.fromiter(known.values(), np.int64, len(known))
        declared = np.zeros(self.atom_numbers.limit, bool)
        declared[np.concatenate(self.in_vocabulary)] = True
        names = list(compress(known, declared[numbers].tolist()))
        order = natural_order(names)
        table = np.zeros(self.atom_numbers.limit, np.int32)
        table[numbers[declared[numbers]][order]] = np.arange(1, len(names) + 1)
        return list(map(names.__getitem__, order.tolist())), with_negations(table)

    def labels(self) -> Labels:
        return Labels(self.label_numbers.numbers, self.label_numbers.limit)

    def items(self, kind: Kind, table: Ints) -> Items:
        """The items of one kind in the order of the source, with final literals. They leave the collection."""
        pieces = [piece for _, piece in sorted(self.pieces.pop(kind, []), key=itemgetter(0))]
        for index, piece in enumerate(pieces):
            provisional = piece.clauses.values
            clauses, satisfied = piece.clauses.holding(table.take(provisional)), piece.satisfied
            if not clauses.values.all():  # an atom outside the vocabulary is false
                satisfied = satisfied | (clauses.sums((clauses.values == 0) & (provisional < 0)) > 0)
                clauses = clauses.keep(clauses.values != 0)
            pieces[index] = Items(clauses, piece.markers, piece.labels, satisfied)
        return Items.concatenate(pieces)


class Translator:
    """Listens to one grounding process. A part's names come after its heads."""

    def __init__(self, collection: Collection) -> None:
        self._collection = collection
        self._heads: list[Rows] = []
        self._stand_ins: list[tuple[Ints, Ints]] = []
        self._roles = np.zeros(0, np.int8)
        self._values = np.zeros(0, np.int32)

    def heads(self, heads: Rows) -> None:
        self._heads.append(heads)
        self._collection.instances += len(heads)

    def stand_ins(self, stand_ins: Ints, atoms: Ints) -> None:
        self._stand_ins.append((stand_ins, atoms))

    def names(self, names: Names) -> None:
        collection, characters = self._collection, names.roles
        roles = _ROLES[characters]
        values = np.zeros(len(roles), np.int32)

        def texts(role: int, whole: bool = False) -> list[str]:
            rests = compress(names.rests, (roles == role).tolist())
            return list(map(str.__add__, characters[roles == role].tobytes().decode(), rests) if whole else rests)

        values[roles == _LITERAL] = collection.atom_numbers.of(texts(_LITERAL))
        collection.in_vocabulary.append(values[(characters == ord(tags.POSITIVE)) | (characters == ord(tags.NEGATIVE))])
        values[(characters == ord(tags.NEGATIVE)) | (characters == ord(tags.NEGATIVE_REFERENCE))] *= -1
        if not (roles == _LITERAL).all():
            values[roles == _MARKER] = [int(text[1:-1]) for text in texts(_MARKER)]
            values[roles == _LABEL] = collection.label_numbers.of(texts(_LABEL, whole=True))
            collection.shown_facts += texts(_UNKNOWN, whole=True)
        self._reserve(int(names.atoms.max()))
        self._roles[names.atoms], self._values[names.atoms] = roles, values

    def end_of_part(self, number: int) -> None:
        self.file(number)
        self._collection.parts_read += 1

    def file(self, part: int) -> None:
        """Make items of the heads so far, whose atoms must all have their names."""
        while self._stand_ins:
            stand_ins, atoms = self._stand_ins.pop()
            self._reserve(int(max(stand_ins.max(), atoms.max())))
            real = (self._roles[stand_ins] == _UNKNOWN) & (self._roles[atoms] != _UNKNOWN)
            for column in (self._roles, self._values):
                column[stand_ins[real]] = column[atoms[real]]
        while self._heads:
            self._file(self._heads.pop(0), part)

    def _reserve(self, atom: int) -> None:
        if atom >= len(self._roles):
            added = (0, 2 * atom + 1 - len(self._roles))
            self._roles, self._values = np.pad(self._roles, added), np.pad(self._values, added)

    def _file(self, heads: Rows, part: int) -> None:
        self._reserve(int(heads.values.max()))
        roles, values = self._roles.take(heads.values), heads.holding(self._values.take(heads.values))
        markers = values.values.compress(roles == _MARKER)
        if len(markers) != len(heads) or not roles.all():
            raise our_fault("clingo grounded a rule in a way that was not foreseen")
        clauses, satisfied = tidy_clauses(values.keep(roles == _LITERAL))
        if (roles == _TRUE).any():
            satisfied |= heads.sums(roles == _TRUE) > 0
        kinds = self._collection.marker_kinds.take(markers)
        labelled = (kinds != Kind.CLAUSE.value).any()
        items = Items(clauses, markers, values.keep(roles == _LABEL) if labelled else Rows.from_lists(), satisfied)
        for kind in distinct(kinds).tolist() if labelled else [Kind.CLAUSE.value]:
            chosen = items.where(kinds == kind)
            if kind == Kind.CLAUSE.value:
                chosen = Items(chosen.clauses, chosen.markers, Rows.from_lists(), chosen.satisfied).where(
                    ~chosen.satisfied
                )
            self._collection.pieces[Kind(kind)] += [((int(run.markers[0]), part), run) for run in _runs(chosen)]


def _runs(items: Items) -> list[Items]:
    """The items apart by marker, so that sorting the runs sorts the items."""
    if not len(items) or (items.markers == items.markers[0]).all():
        return [items] if len(items) else []
    order = np.argsort(items.markers, kind="stable")
    cuts = [0, *(np.flatnonzero(np.diff(items.markers[order])) + 1).tolist(), len(items)]
    return [items.take(order[start:end]) for start, end in pairwise(cuts)]
