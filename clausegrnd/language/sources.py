"""A program's files with all that they include, and the way from clingo's positions back into them.

clingo names no file for text that it is handed. So the lines of all files are numbered through, and each text is
handed over behind as many blank lines as come before it.
"""

from __future__ import annotations

import os
import warnings
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate

from clingo import ast

from ..errors import Error, Location, did_you_mean, locate, warn
from ..files.library import encoding_folder, encoding_names, find_encoding
from ..files.reading import STANDARD_STREAM, Text, read_text
from .scanning import Include, Scanned, scan

MAX_INCLUDE_DEPTH = 100

Position = tuple[int, int]  # a line, numbered through, and a column in bytes


class Source:
    def __init__(self, text: Text, scanned: Scanned, lines_before: int) -> None:
        self.text = text
        self.scanned = scanned
        self.lines_before = lines_before
        self.written = text  # differs from `text` if that was upgraded, but has the same lines

    def placed(self, part: bytes) -> str:
        """A part of this file, moved down to its own line numbers."""
        return "\n" * self.lines_before + part.decode()

    @cached_property
    def _line_starts(self) -> list[int]:
        lengths = map(len, self.text.data.split(b"\n"))
        return list(accumulate(map((1).__add__, lengths), initial=0))

    def offset(self, position: Position) -> int:
        line, column = position
        index = min(line - self.lines_before - 1, len(self._line_starts) - 1)
        return min(self._line_starts[index] + column - 1, len(self.text.data))

    def as_written(self, start: int, end: int) -> tuple[int, int]:
        """The range of `written` that became this range of `text`."""
        if self.written is self.text:
            return start, end
        return self._written_offset(start), self._written_offset(max(start, end - 1)) + 1

    def line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def _written_offset(self, offset: int) -> int:
        from difflib import SequenceMatcher

        index = self.line_of(offset) - 1
        *before, old = self.written.data.split(b"\n")[: index + 1]
        new = self.text.data[self._line_starts[index] : self._line_starts[index + 1] - 1]
        column = offset - self._line_starts[index]
        for _, low, high, old_low, old_high in SequenceMatcher(None, new, old, autojunk=False).get_opcodes():
            if low <= column < high:
                return sum(map(len, before)) + index + max(min(old_low + column - low, old_high - 1), 0)
        return sum(map(len, before)) + index + len(old)


class Sources:
    def __init__(self) -> None:
        self.all: list[Source] = []
        self.paths: list[str] = []
        self._real_paths: set[str] = set()
        self._lines = 0

    def load(self, inputs: Iterable[str | Text], dialect: str) -> None:
        """Add files by path, shipped encodings by name, and texts."""
        for given in inputs:
            if isinstance(given, Text):
                self.paths += [STANDARD_STREAM] * (given.path == STANDARD_STREAM)
                self._add_with_includes(given, 0)
            else:
                self._add_file(_resolve_argument(given), Location(given), 0)
        old = [source for source in self.all if source.scanned.old_syntax is not None]
        if dialect == "gringo3" or (old and dialect == "auto"):
            self._upgrade()
        elif old:
            location = old[0].text.at(old[0].scanned.old_syntax or 0)
            raise Error("this is the syntax of gringo 3", location, "use --dialect gringo3, or `clausegrnd upgrade`")

    def _upgrade(self) -> None:
        from .dialects.gringo3 import upgrade

        modern = (os.path.join(encoding_folder(), ""), "<facts>")
        sources = [source for source in self.all if not source.text.name.startswith(modern)]
        with warnings.catch_warnings(action="ignore"):  # each scan would repeat them
            upgraded = upgrade([(source.text, scan(source.text, gringo3=True).passed_over) for source in sources])
            for source, data in zip(sources, upgraded, strict=True):
                source.text = source.text._replace(data=data)
                source.scanned = scan(source.text)

    def add(self, text: Text, scanned: Scanned) -> Source:
        self.all.append(Source(text, scanned, self._lines))
        self._lines += text.data.count(b"\n") + 2  # clingo puts the end of the file on a line of its own
        return self.all[-1]

    def span(self, begin: Position, end: Position) -> tuple[Source, int, int]:
        source = self.all[bisect_right(self.all, begin[0] - 1, key=lambda source: source.lines_before) - 1]
        start = source.offset(begin)
        return source, start, max(start, source.offset(end))

    def locate_span(self, begin: Position, end: Position) -> Location:
        source, start, stop = self.span(begin, end)
        if start == len(source.text.data):
            start = stop = len(source.text.data.rstrip())
        return locate(source.text.name, source.written.data, *source.as_written(start, stop), source.line_of(start))

    def quote_span(self, begin: Position, end: Position) -> str:
        source, start, stop = self.span(begin, end)
        return source.text.data[start:stop].decode(errors="replace")

    def quote_as_written(self, node: ast.AST) -> str:
        source, start, stop = self.span(*positions(node))
        return source.written.data[slice(*source.as_written(start, stop))].decode(errors="replace")

    def locate(self, node: ast.AST) -> Location:
        return self.locate_span(*positions(node))

    def quote(self, node: ast.AST) -> str:
        return self.quote_span(*positions(node))

    def _add_file(self, path: str, named_at: Location, depth: int) -> None:
        if (real_path := os.path.realpath(path)) in self._real_paths:
            warn(f"{path} is already part of the program, and is read once", named_at)
            return
        self._real_paths.add(real_path)
        self.paths.append(os.path.abspath(path))
        self._add_with_includes(read_text(path), depth)

    def _add_with_includes(self, text: Text, depth: int) -> None:
        if not text.data and text.name not in ("<text>", "<facts>"):
            warn("this file is empty", Location(text.name))
        scanned = scan(text)
        for include in scanned.includes:
            location = text.at(include.start, include.end)
            if depth >= MAX_INCLUDE_DEPTH:
                raise Error(f"includes nest more than {MAX_INCLUDE_DEPTH} deep", location)
            self._add_file(_resolve_include(include, text.name, location), location, depth + 1)
        self.add(text, scanned)


def positions(node: ast.AST) -> tuple[Position, Position]:
    begin, end = node.location
    return (begin.line, begin.column), (end.line, end.column)


def _resolve_argument(name: str) -> str:
    if os.path.exists(name) and not os.path.isdir(name):
        return name
    if shipped := find_encoding(name):
        return shipped
    if os.path.isdir(name):
        return name  # reading it gives the reason
    folder = os.path.dirname(name)
    nearby = (
        [os.path.join(folder, entry) for entry in os.listdir(folder or ".")] if os.path.isdir(folder or ".") else []
    )
    raise Error("there is no such file", Location(name), did_you_mean(name, nearby + encoding_names()))


def _resolve_include(include: Include, includer: str, location: Location) -> str:
    if not include.shipped:
        # clingo's order: the working folder, the including file's folder, CLINGOPATH.
        for folder in ("", os.path.dirname(includer), *os.environ.get("CLINGOPATH", "").split(os.pathsep)):
            if os.path.isfile(path := os.path.join(folder, include.name)):
                return os.path.join(".", path) if path == "-" else path
    if shipped := find_encoding(include.name):
        return shipped
    if include.shipped:
        mend = did_you_mean(include.name, encoding_names()) or "`clausegrnd encodings` lists them"
        raise Error(f"no shipped encoding is called {include.name}", location, mend)
    raise Error(f"the included file {include.name} is not found", location)
