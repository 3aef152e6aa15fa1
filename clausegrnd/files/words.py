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
    low, high = int(values.min(initial=0)), int(values.max(initial=0))
    if 4 * (high - low + 1) < len(values):
        return numerals(np.arange(low, high + 1), before, after).take(values - low)
    largest, signed = max(-low, high), low < 0
    digits = len(str(largest))
    magnitudes: NDArray[Any] = np.abs(values).astype(np.uint32 if largest < 2**32 else np.uint64)
    cells = np.empty((len(before) + signed + digits + len(after), len(values)), np.uint8)
    cells[: len(before)] = np.frombuffer(before, np.uint8)[:, None]
    cells[len(cells) - len(after) :] = np.frombuffer(after, np.uint8)[:, None]
    if signed:
        cells[len(before)] = (values < 0) * np.uint8(ord("-"))
    for place in range(digits):
        rest = magnitudes // 10
        cell = (magnitudes - rest * 10).astype(np.uint8) + np.uint8(ord("0"))
        cells[len(before) + signed + digits - 1 - place] = cell * (magnitudes > 0) if place else cell
        magnitudes = rest
    return np.ascontiguousarray(cells.T).view(f"S{len(cells)}").ravel()


def aligned(words: Words) -> Words:
    """Padded to a width that NumPy moves fastest."""
    return words.astype(f"S{1 << (words.itemsize - 1).bit_length()}") if words.itemsize <= 16 else words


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
    kind = np.result_type(words, *(frame for frame, _ in frames))
    if len(rows) and (width := len(words) // len(rows)) and (rows.lengths == width).all():
        table = np.empty((len(rows), width + len(frames)), kind)
        table[:, 0] = frames[0][0]
        table[:, len(frames) - 1 : -1] = words.reshape(len(rows), width)
        table[:, -1] = frames[-1][0]
        return joined(table.ravel())
    cells = np.empty(len(words) + len(rows) * len(frames), kind)
    is_word = np.ones(len(cells), bool)
    for shift, (frame, positions) in enumerate(frames):
        places = positions + np.arange(shift, len(rows) * len(frames), len(frames))
        cells[places] = frame.astype(kind)
        is_word[places] = False
    cells[is_word] = words
    return joined(cells)


def names_as_words(names: list[str]) -> Words:
    words = np.empty(len(names), object)
    words[:] = list(map(str.encode, names))
    return words
