"""Turns arrays into text in bulk.

A word array holds byte strings of one width, padded with NULs that are squeezed out at the end, or Python objects
where lengths differ widely, as those of names do.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..model.rows import Ints, Rows

Words = NDArray[Any]


def numerals(values: Ints, before: bytes = b"", after: bytes = b"") -> Words:
    """Each integer as a word, between two fixed parts."""
    magnitudes = np.abs(values)
    digits = len(str(int(magnitudes.max(initial=0))))
    cells = np.zeros((len(values), len(before) + 1 + digits + len(after)), np.uint8)
    cells[:, : len(before)] = np.frombuffer(before, np.uint8)
    cells[:, len(before)] = (values < 0) * ord("-")
    cells[:, cells.shape[1] - len(after) :] = np.frombuffer(after, np.uint8)
    for place in range(digits):
        visible = magnitudes > 0 if place else True
        magnitudes, digit = np.divmod(magnitudes, 10)
        cells[:, len(before) + digits - place] = (digit + ord("0")) * visible
    return cells.view(f"S{cells.shape[1]}").ravel()


def by_literal(variable_count: int) -> Ints:
    """All literals, laid out so that a literal indexes itself."""
    return np.concatenate([np.arange(variable_count + 1), np.arange(-variable_count, 0)])


def glued(*columns: Words | bytes) -> Words:
    """The words of each position joined into one."""
    arrays = np.broadcast_arrays(*map(np.asarray, columns))
    cells = np.hstack([np.ascontiguousarray(array).view(np.uint8).reshape(-1, array.itemsize) for array in arrays])
    return cells.view(f"S{cells.shape[1]}").ravel()


def joined(words: Words) -> bytes:
    return b"".join(words.tolist()) if words.dtype == object else words.tobytes().translate(None, b"\0")


def lines(rows: Rows, words: Words, before: Words | bytes, after: Words | bytes) -> bytes:
    """Each row's words, between that row's `before` and `after`. There is one word for each value."""
    frames = [(np.asarray(after), rows.starts[1:])]
    if not isinstance(before, bytes) or before:
        frames.insert(0, (np.asarray(before), rows.starts[:-1]))
    cells = np.empty(len(words) + len(rows) * len(frames), np.result_type(words, *(frame for frame, _ in frames)))
    is_word = np.ones(len(cells), bool)
    for shift, (frame, positions) in enumerate(frames):
        places = positions + np.arange(shift, len(rows) * len(frames), len(frames))
        cells[places] = frame
        is_word[places] = False
    cells[is_word] = words
    return joined(cells)


def names_as_words(names: list[str]) -> Words:
    words = np.empty(len(names), object)
    words[:] = list(map(str.encode, names))
    return words
