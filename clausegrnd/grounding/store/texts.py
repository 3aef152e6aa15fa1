"""Ground terms as clingo prints them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from numpy.typing import NDArray

from ...model.rows import Ints, distinct, ints
from .values import NAMES, Values, arities, by_arity

_SHALLOW = 50  # deeper terms are printed one at a time, without recursion


def texts_of(terms: Ints, values: Values) -> list[str]:
    if terms.max(initial=0) < NAMES:
        return list(map(str, terms.tolist()))
    return list(map(str, _printable(terms, values, 0)))


def applied(name: str, arguments: Sequence[Ints], size: int, values: Values, depth: int = 0) -> list[str]:
    """The name with the arguments of each row."""
    if not arguments:
        return [_bare(name)] * size
    template = f"{name}({','.join(['%s'] * len(arguments))}{_closing(name, len(arguments))}"
    return list(map(template.__mod__, zip(*(_printable(one, values, depth) for one in arguments), strict=True)))


def each_applied(names: Ints, arguments: Sequence[Ints], values: Values, depth: int = 0) -> list[str]:
    """Likewise, with a name for each row."""
    if not arguments:
        return [_bare(values.names[number]) for number in (names - NAMES).tolist()]
    if len(names) and (names == names[0]).all():
        return applied(values.names[names[0] - NAMES], arguments, len(names), values, depth)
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
