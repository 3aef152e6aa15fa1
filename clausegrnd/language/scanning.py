"""The pass over a file's bytes before clingo sees them.

It refuses what clingo would misread or die of, takes out `#include` and `#script`, and sets plain facts aside. Those
are found by one regular expression, so that a million of them reach clingo without a visit from Python.
"""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cache, partial
from typing import NamedTuple

from ..errors import Error
from ..files.reading import Text
from ..model.terms import IDENTIFIER, LARGEST_INTEGER
from .nesting import MAX_BRACKETS, check_chains

# Fewer facts than this are parsed like rules, which gives each its own line in messages.
BULK_BYTES = 4096

_BULK_NESTING = 5
STRING = rb'"(?:[^"\\\n]++|\\["\\n])*+"'
_LINE_COMMENT = rb"(?:%(?!\*)|#!)[^\n]*+"
GAP = rb"(?:\s++|" + _LINE_COMMENT + rb")*+"
_TOKEN = re.compile(
    rb"(?P<skip>" + STRING + rb"|" + _LINE_COMMENT + rb"|\.\.)"
    rb"|(?P<end>\.)|(?P<open>\()|(?P<close>\))|(?P<block>%\*)|(?P<quote>\")"
    rb"|(?P<include>#include\b)|(?P<script>#script\b)|(?P<old>#(?:hide\b|domain\b|m(?:in|ax)imi[sz]e\s*\[))"
    rb"|(?<![\w'])(?P<number>0x[0-9a-fA-F]{8,}|0o[0-7]{11,}|0b[01]{32,}|[1-9][0-9]{9,})"
    rb"|(?P<foreign>[\x80-\xff]+|[\x00-\x08\x0b-\x1f\x7f])"
)
_INCLUDE = re.compile(rb"#include" + GAP + rb"(" + STRING + rb"|<[^<>\n]+>)" + GAP + rb"\.")
_SCRIPT = re.compile(rb"#script\s*\(\s*(\w+)\s*\)(.*?)#end\s*\.", re.DOTALL)
_IN_BLOCK = re.compile(rb"%\*|\*%|%[^\n]*")


class Include(NamedTuple):
    name: str
    shipped: bool  # written <name>
    start: int
    end: int


class Script(NamedTuple):
    language: str
    code: str
    start: int


@dataclass
class Scanned:
    """`rules` and `facts` each keep the file's lines and columns, with the rest blanked."""

    rules: bytes = b""
    facts: bytes = b""
    includes: list[Include] = field(default_factory=list)
    scripts: list[Script] = field(default_factory=list)
    passed_over: list[tuple[int, int]] = field(default_factory=list)  # the ranges that are not in `rules`
    old_syntax: int | None = None  # where something stands that only gringo 3 reads


def scan(text: Text, gringo3: bool = False) -> Scanned:
    return _Scanner(text, gringo3).run()


class _Scanner:
    def __init__(self, text: Text, gringo3: bool) -> None:
        self.fact_run = partial(_fact_run, rb"," if gringo3 else rb"[,;]")  # a pool there means something else
        self.text = text
        self.data = text.data
        self.result = Scanned()
        self.fact_runs: list[tuple[int, int]] = []
        self.removed: list[tuple[int, int]] = []
        self.depth = 0
        self.statement_start = 0

    def run(self) -> Scanned:
        position = self._skip_facts(0)
        while token := _TOKEN.search(self.data, position):
            position = self._step(token)
        check_chains(self.text, self.statement_start, len(self.data))
        if self.text.guessed:
            self._warn_of_guessed_strings()
        if sum(end - start for start, end in self.fact_runs) >= BULK_BYTES:
            self.removed = sorted(self.removed + self.fact_runs)
            self.result.facts = blanked_outside(self.data, self.fact_runs)
        self.result.passed_over = self.removed
        self.result.rules = _blanked(self.data, self.removed)
        return self.result

    def _step(self, token: re.Match[bytes]) -> int:
        start, end = token.span()
        match token.lastgroup:
            case "end":
                check_chains(self.text, self.statement_start, start)
                self.depth = 0
                return self._skip_facts(end)
            case "open" | "close":
                self.depth += 1 if token.lastgroup == "open" else -1
                if self.depth > MAX_BRACKETS:
                    raise Error(f"terms nest more than {MAX_BRACKETS} deep", self.text.at(start))
            case "block":
                return self._skip_block_comment(start)
            case "include":
                return self._skip_facts(self._take_include(start))
            case "script":
                return self._skip_facts(self._take_script(start))
            case "old" if self.result.old_syntax is None:
                self.result.old_syntax = start
            case "number":
                self._check_number(start, end)
            case "quote":
                mend = 'a string ends on its own line, and its only escapes are \\", \\\\ and \\n'
                raise Error("this string is not closed, or holds an unknown escape", self.text.at(start), mend)
            case "foreign":
                raise self._foreign_character(start, end)
        return end

    def _skip_facts(self, start: int) -> int:
        if len(self.data) >= BULK_BYTES and (run := self.fact_run().match(self.data, start)):
            self.fact_runs.append(run.span())
            start = run.end()
        self.statement_start = start
        return start

    def _skip_block_comment(self, start: int) -> int:
        depth = 0
        for mark in _IN_BLOCK.finditer(self.data, start):
            depth += {b"%*": 1, b"*%": -1}.get(mark[0], 0)
            if not depth:
                self.removed.append((start, mark.end()))
                return mark.end()
        mend = "close it with *%; inside it, a lone % hides the rest of its line"
        raise Error("this comment is never closed", self.text.at(start, start + 2), mend)

    def _take_include(self, start: int) -> int:
        found = _INCLUDE.match(self.data, start)
        if not found:
            raise Error("this #include is malformed", self.text.at(start), 'write #include "file.lp". with the dot')
        name = re.sub(r"\\(.)", r"\1", found[1][1:-1].decode())
        self.result.includes.append(Include(name, found[1].startswith(b"<"), *found.span()))
        self.removed.append(found.span())
        return found.end()

    def _take_script(self, start: int) -> int:
        found = _SCRIPT.match(self.data, start)
        if not found:
            raise Error("this #script is malformed", self.text.at(start), "write #script (python) ... #end.")
        blank_lines = "\n" * self.data.count(b"\n", 0, found.start(2))  # so that Python counts the file's lines
        self.result.scripts.append(Script(found[1].decode(), blank_lines + found[2].decode().lstrip(" \t"), start))
        self.removed.append(found.span())
        return found.end()

    def _check_number(self, start: int, end: int) -> None:
        negated = re.search(rb"(?:^|[^\w\s)|\"'])\s*-\s*$", self.data[max(0, start - 40) : start])
        if end - start > 40 or int(self.data[start:end], 0) > LARGEST_INTEGER + bool(negated):
            mend = "scale it down, or quote it if it is only a name"
            raise Error("this integer is outside 32 bits", self.text.at(start, end), mend)

    def _foreign_character(self, start: int, end: int) -> Error:
        import unicodedata

        character = self.data[start:end].decode()[0]
        name = unicodedata.name(character, "a control character").lower()
        mend = 'names are ASCII: put other text in a "string"' if character.isalnum() else "retype it in plain ASCII"
        location = self.text.at(start, start + len(character.encode()))
        return Error(f"U+{ord(character):04X} ({name}) may stand only in a string or a comment", location, mend)

    def _warn_of_guessed_strings(self) -> None:
        for token in re.finditer(STRING + rb"|" + _LINE_COMMENT, _blanked(self.data, self.removed)):
            if token[0].startswith(b'"') and not token[0].isascii():
                self.text.warn_if_guessed(self.data.find(token[0]))
                return


@cache
def _fact_run(separator: bytes) -> re.Pattern[bytes]:
    """Matches one or more facts made of names, strings, integers, intervals and pools, all surely well-formed."""
    name = rb"(?!not\b)" + IDENTIFIER.encode() + rb"+"
    number = rb"-?(?:[1-9]\d{0,8}|0|1\d{9}|20\d{8})(?!\d)"
    simple = number + rb"(?:\.\." + number + rb")?|" + STRING + rb"|-?" + name + rb"(?!\s*\()"
    arguments = rb"(?!)"
    for _ in range(_BULK_NESTING):
        term = rb"(?:" + simple + rb"|(?:" + name + rb")?" + arguments + rb")"
        arguments = rb"\((?:\s*+" + term + rb"\s*+(?:" + separator + rb"(?!\s*\))|(?=\))))++\)"
    commonest = rb"\n(?!not\()[a-z]\w*+\((?:[1-9]\d{0,8}+,|0,)*+(?:[1-9]\d{0,8}+|0)\)\.(?!\.)"  # for speed only
    any_fact = GAP + rb"-?" + name + rb"(?:\s*+" + arguments + rb")?\s*+\.(?!\.)"
    return re.compile(rb"(?:" + commonest + rb"|" + any_fact + rb")++")


def blanked_outside(data: bytes, spans: list[tuple[int, int]]) -> bytes:
    edges = [0, *(edge for span in spans for edge in span), len(data)]
    return _blanked(data, list(zip(edges[::2], edges[1::2], strict=True)))


def _blanked(data: bytes, spans: list[tuple[int, int]]) -> bytes:
    parts, position = [], 0
    for start, end in spans:
        last_line = max(data.rfind(b"\n", start, end) + 1, start)
        parts += [data[position:start], b"\n" * data.count(b"\n", start, end), b" " * (end - last_line)]
        position = end
    return b"".join([*parts, data[position:]])
