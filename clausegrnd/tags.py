"""The contract between the rewritten program and the code that reads its grounding.

Every item of the formula is grounded as one disjunctive rule. Its head holds a marker atom, which says what the item
is and which rule made it, and the item's literals as a clause. The marker also keeps gringo from taking a unit clause
for a fact and simplifying with it. Only heads are read. The first character of an atom's name tells its role; no user
can write such names.
"""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from .errors import Location
from .joins.rules import Joins

POSITIVE = "+"  # +p(1): the literal p(1), whose atom is in the vocabulary
NEGATIVE = "~"
POSITIVE_REFERENCE = ">"  # the same, but it adds nothing to the vocabulary
NEGATIVE_REFERENCE = "<"
MARKER = "^"  # ^(N): N indexes Plan.markers
LABEL = "$"  # what the item is about: a weight and a tuple, a shown term, the values of an assertion's variables
SET = "@"  # @(A,GLOBALS...): one instance of the elements of aggregate A, which indexes Plan.aggregates
BOUNDS = "&"  # &(A,BOUNDS...)
TAIL = "["  # [(NODE)
HEAD = "]"
LABELS = LABEL + SET + BOUNDS + TAIL + HEAD
TRUE = "*"
FALSE = "."
IN_HEADS = POSITIVE + NEGATIVE + POSITIVE_REFERENCE + NEGATIVE_REFERENCE + MARKER + LABELS + TRUE + FALSE
VOCABULARY = "?"  # ?p(1): p(1) is in the vocabulary; never in a head with a marker

PART_LINE = b"10 part "  # an aspif comment, which opens each part


class Kind(Enum):
    CLAUSE = auto()
    ASSERTION = auto()  # $(VALUES...); a rule without varying literals
    SOFT_CLAUSE = auto()  # $(WEIGHT,PRIORITY,TERMS...)
    SHOW = auto()  # $(TERM); the clause is the negation of its condition
    ARC = auto()  # likewise, with a TAIL and a HEAD
    AGGREGATE_CLAUSE = auto()  # with a SET and BOUNDS for each aggregate, as the three kinds above may have too
    ELEMENT = auto()  # a SET and $(TERMS...); the clause is the negation of its condition


class Marker(NamedTuple):
    kind: Kind
    rule: int
    variables: tuple[str, ...] = ()  # of an assertion, in the order of its label


class Aggregate(NamedTuple):
    function: str  # count, sum, sum+, min or max
    comparisons: tuple[str, ...]  # of its value with each bound
    wanted: bool  # whether the clause is satisfied when they all hold, or when one fails
    rule: int


class Plan(NamedTuple):
    """What the reader needs beside the ground program."""

    markers: list[Marker]
    aggregates: list[Aggregate]
    rules: list[tuple[Location, str]]
    shown_predicates: list[tuple[str, int]] | None  # the varying ones; None where the program has no #show
    inputs: list[str]
    part_places: list[Location | None]  # for each part that of its rule, if it has just one
    joins: Joins | None
