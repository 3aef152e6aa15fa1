"""The natural order of terms, which numbers the variables: by name, then by arguments, with p(-1) < p(9) < p(10)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...model.names import natural_order
from ...model.rows import Ints, distinct, ints
from .keys import Box
from .texts import texts_of
from .values import NAMES, Values, arities, by_arity

_DEEPEST = 8  # below that, the texts are sorted


def order_of_terms(terms: Ints, values: Values, depth: int = 0) -> Ints:
    """The indexes that sort distinct terms."""
    if depth > _DEEPEST:
        return natural_order(texts_of(terms, values))
    places, groups = [], []
    for arity, rows in by_arity(arities(terms)):
        own = terms.take(rows)
        places.append(rows)
        if arity >= 0:
            groups.append(values.parts(own, arity))
        else:  # among names, an integer stands where its text would
            groups.append([np.where(own < 0, values.name("-1"), values.name("0")), own])
    return np.concatenate([ints(), *places]).take(order_of_compounds(groups, values, depth))


def order_of_compounds(groups: Sequence[Sequence[Ints]], values: Values, depth: int = 0) -> Ints:
    """Each group is a column of names and the columns of their arguments. Their rows are numbered through."""
    if not (size := sum(len(group[0]) for group in groups)):
        return ints()
    names = np.concatenate([group[0] for group in groups]) - NAMES
    used = np.flatnonzero(np.bincount(names))
    ranks = np.zeros(used[-1] + 1, np.int64)
    ranks[used] = np.argsort(natural_order([values.names[name] or "(" for name in used.tolist()]))
    columns = [ranks.take(names)]
    for place in range(1, max(map(len, groups))):
        own = _ranks(np.concatenate([group[place] for group in groups if place < len(group)]), values, depth)
        if len(own) < size:  # a term that ends here comes first
            present = np.repeat([place < len(group) for group in groups], [len(group[0]) for group in groups])
            own, given = np.full(size, own.min(initial=0) - 1), own
            own[present] = given
        columns.append(own)
    if (box := Box.around(columns)).cells >= 2**62:
        return np.lexsort(columns[::-1])
    keys = box.places(columns, size)
    return np.arange(size) if (keys[1:] > keys[:-1]).all() else np.argsort(keys)


def _ranks(terms: Ints, values: Values, depth: int) -> Ints:
    if terms.max(initial=0) < NAMES:
        return terms
    different = distinct(terms)
    ranks = np.empty(len(different), np.int64)
    ranks[order_of_terms(different, values, depth + 1)] = np.arange(len(different))
    return ranks.take(different.searchsorted(terms))
