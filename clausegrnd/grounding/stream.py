"""Reads the aspif of a rewritten program while it arrives, keeping the disjunctive heads and the atoms' names."""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from ..model.rows import Ints, Rows, spans
from ..tags import PART_LINE

Bytes = NDArray[np.uint8]

_BLOCK_BYTES = 1 << 18
_END_OF_PART = b"\n0\n"
_SPACE, _NEWLINE, _ZERO = b" \n0"


class Names(NamedTuple):
    atoms: Ints  # 0 for a fact
    roles: Bytes  # the first character of each name
    rests: list[str]


class Listener(Protocol):
    def heads(self, heads: Rows) -> None: ...
    def stand_ins(self, stand_ins: Ints, atoms: Ints) -> None: ...
    def names(self, names: Names) -> None: ...
    def end_of_part(self, number: int) -> None: ...


class StreamReader:
    def __init__(self, listener: Listener) -> None:
        self._listener = listener
        self._pending = bytearray()
        self.part: int | None = None

    def feed(self, block: bytes) -> None:
        self._pending += block
        while self._step():
            pass

    def _step(self) -> bool:
        pending = self._pending
        if self.part is None:
            if (end := pending.find(b"\n")) < 0:
                return False
            if pending.startswith(PART_LINE):
                self.part = int(pending[len(PART_LINE) : end])
            del pending[:end]  # the line end stays, so that every line follows one
            del pending[: int(self.part is None)]
            return True
        limit = pending.find(b"\n", _BLOCK_BYTES)
        end = pending.find(_END_OF_PART, 0, len(pending) if limit < 0 else limit + len(_END_OF_PART))
        if end < 0 and (limit < 0 or len(pending) < limit + len(_END_OF_PART)):
            return False
        last = limit if end < 0 else end
        if last:
            self._read(np.frombuffer(bytes(pending[: last + 1]), np.uint8))
        del pending[: last if end < 0 else end + len(_END_OF_PART)]
        if end >= 0:
            self._listener.end_of_part(self.part)
            self.part = None
        return True

    def _read(self, text: Bytes) -> None:
        """`text` is whole lines, behind a line end. Word `i` lies between gaps `i` and `i + 1`."""
        gaps = np.flatnonzero(text <= _SPACE)
        breaks = np.flatnonzero(text[gaps] == _NEWLINE)
        firsts = breaks[:-1]
        starts = gaps[firsts] + 1
        kinds = text[starts]

        # A disjunctive rule reads `1 0 SIZE ATOMS... BODY`. Those with one atom are clingo's own.
        rules = firsts[(kinds == ord("1")) & (text[starts + 2] == _ZERO)]
        sizes = _numbers(text, gaps, rules + 2)
        own, rules, sizes = rules[sizes == 1], rules[sizes > 1], sizes[sizes > 1]
        if len(rules):
            self._listener.heads(Rows.from_lengths(_numbers(text, gaps, spans(rules + 3, sizes)), sizes))

        # If a disjunct's condition holds in several ways, the head has a stand-in, with `1 0 1 ATOM 0 1 STAND_IN`.
        own = own[(_numbers(text, gaps, own + 4) == 0) & (_numbers(text, gaps, own + 5) == 1)]
        own = own[text[gaps[own + 6] + 1] != ord("-")]
        if len(own):
            self._listener.stand_ins(_numbers(text, gaps, own + 6), _numbers(text, gaps, own + 3))

        # A name reads `4 LENGTH NAME 1 ATOM`, or for a fact `4 LENGTH NAME 0`.
        named = kinds == ord("4")
        if named.any():
            begins, lengths = gaps[firsts[named] + 2] + 1, _numbers(text, gaps, firsts[named] + 1)
            rests = text[spans(begins + 1, lengths)]
            rests[np.cumsum(lengths) - 1] = _NEWLINE
            atoms = _numbers(text, gaps, breaks[1:][named] - 1)
            self._listener.names(Names(atoms, text[begins], rests[:-1].tobytes().decode().split("\n")))


def _numbers(text: Bytes, gaps: Ints, words: Ints) -> Ints:
    """The values of these words, which are natural numbers. Most words are not needed, so this beats parsing all."""
    positions = gaps[words + 1] - 1
    lengths = (positions - gaps[words]).astype(np.int8)
    values = (text[positions] - _ZERO).astype(np.int32)
    for place in range(1, int(lengths.max(initial=0))):
        positions -= 1
        values += ((text[positions] - _ZERO) * (lengths > place)) * np.int32(10**place)
    return values
