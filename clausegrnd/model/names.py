"""The order of atom names, which numbers the variables and sorts the answers."""

from __future__ import annotations

import numpy as np

from .rows import Ints, spans


def natural_order(names: list[str]) -> Ints:
    """The indexes that sort the names with their numbers by value, so that p(-1) < p(9) < p(10)."""
    if not names:
        return np.zeros(0, np.int64)
    text = np.frombuffer(("\n" + "\n".join(names) + "\n").encode(), np.uint8).copy()
    is_digit = (text - ord("0")) < 10
    edges = np.flatnonzero(is_digit[1:] != is_digit[:-1]) + 1
    starts, lengths = edges[::2], edges[1::2] - edges[::2]
    # Each number gets its length put before it. A negative one has length and digits reversed.
    negative = text[starts - 1] == ord("-")
    reversed_digits = spans(starts[negative], lengths[negative])
    text[reversed_digits] = ord("0") + ord("9") - text[reversed_digits]
    sizes = np.minimum(lengths, 15)
    keys = np.insert(text, starts, np.where(negative, 48 - sizes, 48 + sizes)).tobytes().split(b"\n")[1:-1]
    return np.array(sorted(range(len(names)), key=keys.__getitem__))


def number_names(names: list[str]) -> tuple[list[str], Ints]:
    """The distinct names in natural order, and the index among them of each given name."""
    distinct = list(dict.fromkeys(names))
    ordered = list(map(distinct.__getitem__, natural_order(distinct).tolist()))
    return ordered, look_up(names, ordered)


def look_up(names: list[str], known: list[str]) -> Ints:
    """The index of each name among the known ones, or -1."""
    index = dict(zip(known, range(len(known)), strict=True))
    return np.fromiter(map(index.get, names, [-1] * len(names)), np.int64, len(names))
