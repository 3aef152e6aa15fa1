"""Runs a lark grammar on a user's file, with errors at their place."""

from __future__ import annotations

import functools
from importlib.resources import files
from typing import Any

from lark import Lark, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from ...errors import Error, Location
from ...files.reading import Text


@functools.cache
def grammar(name: str) -> str:
    return files(__package__).joinpath(f"{name}.lark").read_text(encoding="utf-8")


def parse(parser: Lark, text: Text, content: str, language: str) -> Any:
    """`content` is the text, perhaps with parts blanked."""
    try:
        return parser.parse(content)
    except UnexpectedToken as error:
        token = error.token
        if token.type == "$END" or not token.strip():
            end = len(content[: token.start_pos].rstrip() if token.type != "$END" else content.rstrip())
            raise Error(f"this {language} statement is unfinished", place(text, end, end)) from None
        start = token.start_pos or 0
        raise Error(f"syntax error in {language}, unexpected {token}", place(text, start, start + len(token))) from None
    except UnexpectedInput as error:
        start = error.pos_in_stream or 0 if isinstance(error, UnexpectedCharacters) else 0
        word = content[start : start + 20].split()[0] if content[start] == "#" else content[start]
        raise Error(f"syntax error in {language}, unexpected {word!r}", place(text, start, start + len(word))) from None


def place(text: Text, start: int, end: int) -> Location:
    """The location of a range of characters."""
    content = text.data.decode()
    return text.at(len(content[:start].encode()), len(content[:end].encode()))
