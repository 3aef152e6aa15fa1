"""The user's choice of encodings. It imports no library, since the command line needs these names to start."""

from __future__ import annotations

from typing import TypedDict

from ..errors import Error

CARDINALITY = ("seqcounter", "totalizer", "mtotalizer", "sortnet", "cardnet", "bdd", "adder")
CHOICES = {
    "amo": ("pairwise", "ladder", "bitwise", "product", *CARDINALITY),
    "card": CARDINALITY,
    "pb": ("seqcounter", "totalizer", "sortnet", "bdd", "adder"),
    "acyclicity": ("elimination", "levels", "graph"),
}


class Choices(TypedDict, total=False):
    """None, or no entry, leaves the choice to clausegrnd."""

    amo: str | None
    card: str | None
    pb: str | None
    acyclicity: str | None


def check_choices(choices: Choices) -> Choices:
    for kind, name in choices.items():
        if kind not in CHOICES:
            raise TypeError(f"unexpected keyword argument {kind!r}")
        if name is not None and name not in CHOICES[kind]:
            raise Error(f"there is no {kind} encoding called {name}", mend=f"they are {', '.join(CHOICES[kind])}")
    return choices
