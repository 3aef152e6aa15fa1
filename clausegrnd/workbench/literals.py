"""Literals as users type them."""

from __future__ import annotations

from collections.abc import Iterable

from ..errors import Error, did_you_mean
from ..model.formula import Formula
from ..model.terms import split_outside_brackets


def read_literals(formula: Formula, texts: Iterable[str]) -> list[int]:
    """Each text has literals such as `a`, `-b(1)` or `not c`, with spaces or commas between."""
    literals, sign = [], 1
    for word in (word for text in texts for word in split_outside_brackets(text, " \t\n,;.")):
        if word in ("not", "-"):
            sign = -sign
            continue
        atom = word.removeprefix("-")
        try:
            literals.append(formula.variable(atom) * (sign if atom == word else -sign))
        except KeyError:
            raise Error(f"{atom} is no varying atom of the program", mend=did_you_mean(atom, formula.atoms)) from None
        sign = 1
    if sign < 0:
        raise Error("expected an atom after the last negation")
    return list(dict.fromkeys(literals))
