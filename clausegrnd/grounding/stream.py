"""Reads the aspif of a rewritten program while it arrives, keeping the disjunctive heads and the atoms' names."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np

from ..rows import Ints, Rows, spans

_BLOCK_BYTES = 1 << 19
_NAME = re.compile(r"^4 \d+ (.*) (?:0|1 (\d+))$", re.MULTILINE)


class Grounded(NamedTuple):
    heads: Rows
    names: list[str]
    atoms: Ints  # the atom of each name, or 0 for a fact


class HeadReader:
    def __init__(self) -> None:
        self.count = 0
        self.ended = False
        self.complete = False
        self._pending = bytearray()
        self._heads: list[Rows] = []
        self._names: list[str] = []
        self._atoms: list[Ints] = []

    def feed(self, block: bytes) -> None:
        """Take the next bytes; none mean the end."""
        self._pending += block
        self.ended = not block
        if self.ended or len(self._pending) >= _BLOCK_BYTES:
            end = self._pending.rfind(b"\n") + 1
            lines = bytes(self._pending[:end])
            del self._pending[:end]
            self._read(lines)

    def result(self) -> Grounded:
        heads, self._heads = Rows.concatenate(self._heads), []
        return Grounded(heads, self._names, np.concatenate([np.zeros(0, np.int64), *self._atoms]))

    def _read(self, lines: bytes) -> None:
        if lines.startswith(b"asp"):
            lines = lines[lines.index(b"\n") + 1 :]
        if lines.endswith(b"\n0\n") or lines == b"0\n":
            self.complete, lines = True, lines[:-2]
        if lines.startswith(b"4 ") or b"\n4 " in lines:
            names, atoms = zip(*_NAME.findall(lines.decode()), strict=True)
            self._names += names
            self._atoms.append(np.fromstring("0" + " 0".join(atoms), np.int64, sep=" "))
            only_names = len(names) == lines.count(b"\n")
            lines = b"" if only_names else re.sub(rb"(?m)^4 .*\n", b"", lines)
        if lines:
            self._read_rules(lines)

    def _read_rules(self, lines: bytes) -> None:
        """A disjunctive rule reads `1 0 SIZE ATOMS... BODY`. Those with one atom are clingo's own."""
        numbers = np.fromstring(lines, np.int32, sep=" ")
        text = np.frombuffer(lines, np.uint8)
        last_numbers = np.flatnonzero(text[np.flatnonzero(text <= ord(" "))] == ord("\n"))
        starts = np.concatenate([[0], last_numbers[:-1] + 1])
        starts = starts[(numbers[starts] == 1) & (numbers[starts + 1] == 0) & (numbers[starts + 2] > 1)]
        sizes = numbers[starts + 2]
        self._heads.append(Rows.from_lengths(numbers[spans(starts + 3, sizes)], sizes))
        self.count += len(sizes)
