"""Refuses terms so deep that clingo's parser would overflow its stack. A chain such as 1+1+1 needs no brackets."""

from __future__ import annotations

import re

from ..errors import Error
from ..files.reading import Text

MAX_BRACKETS = 200
MAX_OPERATORS = 2000

_TOKEN = re.compile(
    rb'%\*.*?\*%|%[^\n]*|(?P<operand>"(?:[^"\\]|\\.)*"|[\w\']+)|(?P<operator>\.\.|\*\*|[-+*/\\&?^~])|(?P<mark>\S)',
    re.DOTALL,
)


def check_chains(text: Text, start: int, end: int) -> None:
    """For the statement in this range."""
    if end - start <= MAX_OPERATORS:
        return
    opened: list[tuple[bytes, int]] = []  # each open bracket or bar, with the depth before it
    depth, after_operand = 0, False
    for token in filter(lambda token: token.lastgroup, _TOKEN.finditer(text.data, start, end)):
        word, innermost = token[0], opened[-1][0] if opened else b""
        opens = word == b"(" or (word == b"|" and not after_operand)
        closes = not opens and innermost + word in (b"()", b"||")
        if opens:
            opened.append((word, depth))
        if closes:
            depth = opened.pop()[1]
        elif opens or token.lastgroup == "operator":
            depth += 1
        elif token.lastgroup == "mark":
            depth = opened[-1][1] + 1 if opened else 0
        if depth > MAX_OPERATORS:
            raise Error("the terms of this statement nest too deeply", text.at(*token.span()))
        after_operand = closes or token.lastgroup == "operand"
