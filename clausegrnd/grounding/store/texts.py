"""Ground terms as clingo prints them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...files.words import glued, joined, numerals
from ...model.rows import Ints, distinct, ints
from .values import NAMES, Values, arities, by_arity

MANY_ROWS = 500
_SHALLOW = 50  # deeper terms are printed one at a time, without recursion


def texts_of(terms: Ints, values: Values) -> list[str]:
    if terms.max(initial=0) < NAMES:
        return list(map(str, terms.tolist()))
    if (found := arities(terms)).min() == found.max():
        names, *arguments = values.parts(terms, int(found[0]))
        return each_applied(names, arguments, values)
    return list(map(str, _printable(terms, values, 0)))


def applied(name: str, arguments: Sequence[Ints], size: int, values: Values, depth: int = 0) -> list[str]:
    """The name with the arguments of each row."""
    if not arguments:
        return [_bare(name)] * size
    closing = _closing(name, len(arguments))
    if size >= MANY_ROWS and all(column.max() < NAMES for column in arguments):
        words = [numerals(column, before=b"," if place else b"") for place, column in enumerate(arguments)]
        return joined(glued(f"{name}(".encode(), *words, f"{closing}\n".encode())).decode().split("\n")[:-1]
    template = f"{name}({','.join(['%s'] * len(arguments))}{closing}"
    return list(map(template.__mod__, zip(*(_printable(one, values, depth) for one in arguments), strict=True)))


def each_applied(names: Ints, arguments: Sequence[Ints], values: Values, depth: int = 0) -> list[str]:
    """Likewise, with a name for each row."""
    if not arguments:
        return [_bare(values.names[number]) for number in (names - NAMES).tolist()]
    cuts = [0, *(np.flatnonzero(names[1:] != names[:-1]) + 1).tolist(), len(names)]
    if len(names) and len(cuts) <= 2 + len(names) // MANY_ROWS:
        texts = []
        for start, end in pairwise(cuts):
            name = values.names[names[start] - NAMES]
            texts += applied(name, [column[start:end] for column in arguments], end - start, values, depth)
        return texts
    heads = list(map(values.names.__getitem__, (names - NAMES).tolist()))
    closings = [_closing(head, 1) for head in heads] if len(arguments) == 1 else [")"] * len(heads)
    template = f"%s({','.join(['%s'] * len(arguments))}%s"
    columns = (_printable(one, values, depth) for one in arguments)
    return list(map(template.__mod__, zip(heads, *columns, closings, strict=True)))


def _printable(terms: Ints, values: Values, depth: int) -> list[Any]:
    """Integers stay integers."""
    if terms.max(initial=0) < NAMES:
        return terms.tolist()  # type: ignore[no-any-return]
    different = distinct(terms)
    printed: NDArray[Any] = different.astype(object)
    for arity, rows in by_arity(arities(different)):
        if arity and depth >= _SHALLOW:
            printed[rows] = [_deep_text(term, values) for term in different.take(rows).tolist()]
        elif arity >= 0:
            names, *arguments = values.parts(different.take(rows), arity)
            printed[rows] = each_applied(names, arguments, values, depth + 1)
    return printed.take(different.searchsorted(terms)).tolist()  # type: ignore[no-any-return]


def _deep_text(term: int, values: Values) -> str:
    pieces: list[str] = []
    pending: list[int | str] = [term]
    while pending:
        if isinstance(top := pending.pop(), str) or top < NAMES:
            pieces.append(str(top))
            continue
        name, *arguments = (int(column[0]) for column in values.parts(ints([top]), top // NAMES - 1))
        head = values.names[name - NAMES]
        pieces.append(head + "(" if arguments else _bare(head))
        for place, argument in enumerate(reversed(arguments)):
            pending += "," if place else _closing(head, len(arguments)), argument
    return "".join(pieces)


def _bare(name: str) -> str:
    return name + "()" if name in ("", "-") else name


def _closing(name: str, arity: int) -> str:
    return ",)" if arity == 1 and name in ("", "-") else ")"
