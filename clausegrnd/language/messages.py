"""clingo's messages, retold about the user's text instead of the rewritten rules."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from clingo import MessageCode

from ..errors import Error, Location, warn
from .sources import Position, Sources

# The file names on terms that the overflow checks add.
OVERFLOW_FILE = "<overflow>"
SILENT_FILE = "<silent>"
# clingo drops messages past its limit, and an overflow may be any of them.
MESSAGE_LIMIT = 2**32 - 1

_PART = re.compile(
    r"^(<\w+>):(\d+):(\d+)(?:-(?:<\w+>:)?(\d+)(?::(\d+))?)?: (?:error|info|warning|note): (.*(?:\n  .*)*)", re.MULTILINE
)
_VARIABLE = re.compile(r"_*[A-Z][\w']*|_")


class _Part(NamedTuple):
    file: str
    begin: Position
    end: Position
    text: str


def overflow_error(text: str, location: Location) -> Error:
    return Error(f"{text} gives an integer outside 32 bits", location, "scale the numbers down")


def warn_undefined(text: str, location: Location, mend: str = "") -> None:
    warn(f"{text} is undefined for some values; the instances with those values are left out", location, mend)


def unsafe_variables(message: str) -> set[str]:
    return set(re.findall(r"note: '(.*)' is unsafe", message))


class Messages:
    """A logger for clingo. It warns at once and keeps the first error, since a logger may not raise."""

    def __init__(self, sources: Sources) -> None:
        self.explain_unsafe: Callable[[str, Position], str] = lambda variable, statement: ""
        self._sources = sources
        self._error: Error | None = None
        self._seen: set[str] = set()

    def __call__(self, code: MessageCode, message: str) -> None:
        heading = message.partition("\n")[0]
        if heading in self._seen or heading.startswith(SILENT_FILE):
            return
        self._seen.add(heading)
        parts = _parts(message)
        if not parts:
            self._fail(Error(message.strip()))
        elif code == MessageCode.RuntimeError:
            self._fail(self._retell_error(parts))
        else:
            self._retell_info(parts[0])

    @contextlib.contextmanager
    def raising(self) -> Iterator[None]:
        """Around a call of clingo: raise the error that it logged."""
        try:
            yield
        except Error as error:  # from a callback; clingo raises a new one with the first as its argument
            raise (error.cause if isinstance(error.cause, Error) else error) from None
        except RuntimeError as error:
            raise self._error or Error(f"clingo stopped: {str(error).strip()}") from None
        if self._error:
            raise self._error

    def _fail(self, error: Error) -> None:
        self._error = self._error or error

    def _locate(self, part: _Part) -> Location:
        return self._sources.locate_span(part.begin, part.end)

    def _quote(self, part: _Part) -> str:
        return " ".join(self._sources.quote_span(part.begin, part.end).split())

    def _retell_error(self, parts: list[_Part]) -> Error:
        first = parts[0]
        cause = first.text.partition("\n")[0].rstrip(":")
        if cause.startswith("unsafe variables"):
            return self._retell_unsafe(first, parts[1:])
        if cause.startswith(("syntax error", "lexer error")):
            return self._retell_syntax(first, cause)
        notes = "; ".join(f"{note.text.partition(':')[0]}: {self._locate(note)}" for note in parts[1:])
        return Error(cause, self._locate(first), notes)

    def _retell_unsafe(self, statement: _Part, notes: list[_Part]) -> Error:
        for note in sorted(notes, key=lambda note: note.begin):
            if _VARIABLE.fullmatch(name := self._quote(note)):
                mend = self.explain_unsafe(name, statement.begin)
                return Error(f"no domain literal binds the variable {name}", self._locate(note), mend)
        return Error("no domain literal binds the variables of this statement", self._locate(statement))

    def _retell_syntax(self, part: _Part, cause: str) -> Error:
        if "unexpected EOF" in cause:
            return Error("the file ends inside a statement", self._locate(part), "end the statement with a dot")
        expected = cause.partition(", expecting ")[2]
        location = self._locate(part)
        starts_line = not location.excerpt[: location.column - 1].strip()
        mend = f"expected {expected}" if expected else ""
        if starts_line and location.line > 1 and re.match(r"[\w#{:-]", self._quote(part)):
            mend = "does the statement before it lack its final dot?"
        elif self._quote(part) in (":", "[", ";", ":="):
            mend = "if this is an encoding for gringo 3, give --dialect gringo3"
        return Error(f"syntax error, unexpected {self._quote(part)}", location, mend)

    def _retell_info(self, part: _Part) -> None:
        location, quoted = self._locate(part), self._quote(part)
        cause, _, detail = part.text.partition(":\n")
        if part.file == OVERFLOW_FILE:
            self._fail(overflow_error(quoted, location))
        elif cause in ("operation undefined", "interval undefined"):
            if _VARIABLE.fullmatch(quoted):  # of a linear term, clingo locates only the variable
                quoted = detail.strip().removeprefix("(").removesuffix(")")
            names = re.findall(r"(?<![\w'\"#])_*[a-z][\w']*+(?!\()", detail)
            warn_undefined(quoted, location, f"if {names[0]} is a number, give it: -c {names[0]}=..." if names else "")
        elif cause == "tuple ignored":
            warn(f"a tuple is left out, because its weight is no integer or is missing: {detail.strip()}", location)
        else:
            warn(f"{cause}: {quoted}", location)


def _parts(message: str) -> list[_Part]:
    parts = []
    for file, line, column, first, second, text in _PART.findall(message):
        end = (int(first), int(second)) if second else (int(line), int(first or column))
        parts.append(_Part(file, (int(line), int(column)), end, text))
    return parts
