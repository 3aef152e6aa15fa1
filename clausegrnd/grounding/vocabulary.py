"""Names and numbers the variables, once all atoms are known."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ..model.names import natural_order
from ..model.rows import Bools, Ints, ints, with_negations
from ..model.terms import Signature
from .store.texts import each_applied
from .store.values import NAMES, Values
from .workspace import Workspace


class Vocabulary(NamedTuple):
    """The arrays but the last have an entry for each variable, from variable 1 on."""

    atoms: list[str]
    provisional: Ints
    predicates: Ints  # each as its name's number and its arity
    literals: Ints  # a table from provisional literals to final ones; 0 outside the vocabulary

    def of_predicates(self, signatures: Iterable[Signature], values: Values) -> Bools:
        return np.isin(self.predicates, ints([_key(values.name(name), arity) for name, arity in signatures]))


def vocabulary_of(workspace: Workspace) -> Vocabulary:
    texts: list[str] = []
    numbers, predicates = [ints()], [ints()]
    for own, names, arguments in workspace.atoms.vocabulary():
        texts += each_applied(names, arguments, workspace.values)
        numbers.append(own)
        predicates.append(_key(names, len(arguments)))
    order = natural_order(texts)
    provisional = np.concatenate(numbers).take(order)
    table = np.zeros(workspace.atoms.count + 1, np.int32)
    table[provisional] = np.arange(1, len(texts) + 1)
    atoms = list(map(texts.__getitem__, order.tolist()))
    return Vocabulary(atoms, provisional, np.concatenate(predicates).take(order), with_negations(table))


def _key(name: Any, arity: int) -> Any:
    return (name - NAMES) << 32 | arity
