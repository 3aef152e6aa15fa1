"""Files of words in rows, such as .ped, .map and .fam."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from typing import NamedTuple

from ...errors import Error, Location
from ...files.reading import Text
from ...files.writing import PACKED_SUFFIXES


class Row(NamedTuple):
    text: Text
    start: int
    line: bytes
    words: list[bytes]

    def at(self, word: int = 0) -> Location:
        spans = [found.span() for found in re.finditer(rb"\S+", self.line)]
        start, end = spans[word] if word < len(spans) else (len(self.line.rstrip()),) * 2
        return self.text.at(self.start + start, self.start + end)

    def require(self, count: int, what: str, exactly: bool = True) -> None:
        if len(self.words) < count or (exactly and len(self.words) > count):
            mend = "separate the columns by spaces or tabs" if re.search(rb"[,;].*[,;]", self.line) else ""
            cause = f"this row has {len(self.words)} columns, and should have {count}: {what}"
            raise Error(cause, self.at(min(count, len(self.words))), mend)


def rows_of(text: Text, headings: tuple[bytes, ...] = ()) -> Iterator[Row]:
    """Blank lines and `#` comments are passed over, and so is a first row whose second word is one of `headings`."""
    start, first = 0, True
    for line in text.data.split(b"\n"):
        words = line.split()
        if words and not words[0].startswith(b"#"):
            if not (
                first and len(words) > 1 and words[1].lower() in headings and not any(map(bytes.isdigit, words[2:5]))
            ):
                yield Row(text, start, line, words)
            first = False
        start += len(line) + 1


def with_words(text: Text, edits: list[tuple[Row, dict[int, bytes]]]) -> bytes:
    """The file as it was saved, with some words of some rows replaced."""
    parts, position = [], 0
    for row, words in edits:
        pieces = re.split(rb"(\S+)", row.line)
        for index, word in words.items():
            pieces[2 * index + 1] = word
        parts += [text.data[position : row.start], *pieces]
        position = row.start + len(row.line)
    return text.as_saved(b"".join([*parts, text.data[position:]]))


def beside(stem: str, suffix: str) -> str | None:
    names = (stem + ending + packed for ending in (suffix, suffix.upper()) for packed in ("", *PACKED_SUFFIXES))
    return next(filter(os.path.isfile, names), None)
