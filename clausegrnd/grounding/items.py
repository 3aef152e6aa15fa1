"""Sorts the ground heads into items: for each its marker, its label and its clause over the vocabulary."""

from __future__ import annotations

from dataclasses import dataclass
from operator import itemgetter

import numpy as np

from .. import tags
from ..errors import Error
from ..names import look_up, number_names
from ..rows import Bools, Ints, Rows, tidy_clauses
from .stream import Grounded


@dataclass(frozen=True, eq=False)
class Items:
    clauses: Rows
    markers: Ints
    labels: Ints  # indexes into the symbol table's `labels`, or -1
    satisfied: Bools  # whatever the solver chooses

    def __len__(self) -> int:
        return len(self.markers)

    def take(self, rows: Ints | Bools) -> Items:
        return Items(self.clauses.take(rows), self.markers[rows], self.labels[rows], self.satisfied[rows])

    def where(self, mask: Bools) -> Items:
        return self if mask.all() else self.take(mask)


class SymbolTable:
    """What each of clingo's atoms stands for."""

    def __init__(self, grounded: Grounded) -> None:
        self._names, self._atoms = grounded.names, grounded.atoms
        self._roles = np.frombuffer("".join(map(itemgetter(0), self._names)).encode(), np.uint8)
        size = max(int(self._atoms.max(initial=0)), int(grounded.heads.values.max(initial=0))) + 1
        self._known = np.zeros(size, bool)
        self._known[self._atoms] = True
        self._literal = np.zeros(size, np.int32)
        self._true = np.zeros(size, bool)
        self._marker = np.full(size, -1, np.int32)
        self._label = np.full(size, -1, np.int32)

        self.vocabulary = self._number_literals()
        self.shown_facts = [self._names[row] for row in np.flatnonzero(self._atoms == 0).tolist()]
        self._true[self.with_role(tags.TRUE)[0]] = True
        atoms, texts = self.with_role(tags.MARKER)
        self._marker[atoms] = [int(text[1:-1]) for text in texts]
        atoms, self.labels = self.with_role(tags.LABEL)
        self._label[atoms] = np.arange(len(atoms))

    def with_role(self, role: str) -> tuple[Ints, list[str]]:
        """The atoms whose names begin with `role`, and the rest of those names."""
        rows = np.flatnonzero(self._roles == ord(role))
        return self._atoms[rows], list(map(itemgetter(slice(1, None)), map(self._names.__getitem__, rows.tolist())))

    def items(self, heads: Rows) -> Items:
        """The items in the order of their markers, and so of the source."""
        parts = [self._read(batch) for _, batch in heads.batches()] or [self._read(heads)]
        items = Items(
            Rows.concatenate(part.clauses for part in parts),
            np.concatenate([part.markers for part in parts]),
            np.concatenate([part.labels for part in parts]),
            np.concatenate([part.satisfied for part in parts]),
        )
        del parts
        if (items.markers[1:] < items.markers[:-1]).any():
            return items.take(np.argsort(items.markers, kind="stable"))
        return items

    def _number_literals(self) -> list[str]:
        positive, positive_names = self.with_role(tags.POSITIVE)
        negative, negative_names = self.with_role(tags.NEGATIVE)
        vocabulary, indexes = number_names(positive_names + negative_names)
        self._literal[positive] = indexes[: len(positive)] + 1
        self._literal[negative] = -indexes[len(positive) :] - 1
        for role, sign in ((tags.POSITIVE_REFERENCE, 1), (tags.NEGATIVE_REFERENCE, -1)):
            atoms, names = self.with_role(role)
            if names:
                variables = look_up(names, vocabulary) + 1
                self._literal[atoms] = sign * variables
                self._true[atoms] = (variables == 0) & (sign < 0)  # an atom outside the vocabulary is false
        return vocabulary

    def _read(self, heads: Rows) -> Items:
        atoms = heads.values
        markers = self._marker[atoms]
        markers = markers[markers >= 0]
        if len(markers) != len(heads) or not self._known[atoms].all():
            raise Error("clingo grounded a rule in a way that was not foreseen", mend="please report this program")
        literals = self._literal[atoms]
        clauses, satisfied = tidy_clauses(heads.holding(literals).keep(literals != 0))
        if self._true.any():
            satisfied |= heads.sums(self._true[atoms]) > 0
        labels = np.full(len(heads), -1, np.int32)
        if self.labels:
            labels += heads.sums(self._label[atoms] + 1)
        return Items(clauses, markers, labels, satisfied)
