"""`Rules`: the checked program. Every body here is in normal form, is safe, and has domain literals only."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..model.terms import Signature
from .bulk.lexing import Words
from .bulk.meaning import Bulk
from .kinds import Kind, Role
from .predicates import Predicates
from .sources import Sources
from .trees import Body, Simple, Span, Term

VOCABULARY = "?"  # before a varying predicate's name: the domain predicate that lists its atoms


class Derivation(NamedTuple):
    """A rule for a domain predicate."""

    name: str
    arguments: tuple[Term, ...]
    body: Body
    span: Span

    @property
    def signature(self) -> Signature:
        return Signature(self.name, len(self.arguments))


class Disjunct(NamedTuple):
    """A literal of the clause for each instance of the condition. Without a name, it is true."""

    name: str | None
    arguments: tuple[Term, ...]
    positive: bool
    role: Role
    condition: tuple[Simple, ...] = ()


class Template(NamedTuple):
    """Each instance of its body is one item of the formula."""

    kind: Kind
    disjuncts: tuple[Disjunct, ...]
    labels: tuple[Term, ...]
    body: Body
    span: Span  # of its statement


class Sum(NamedTuple):
    """An aggregate over varying atoms. Each of its sets is a tuple that begins with its number."""

    function: str  # count, sum, sum+, min or max
    comparisons: tuple[str, ...]  # of its value with each bound
    wanted: bool  # whether the clause is satisfied when they all hold, or when one fails
    span: Span  # of its statement


@dataclass
class Rules:
    sources: Sources
    predicates: Predicates
    words: Words
    bulk: list[Bulk]
    constants: dict[str, Term]  # replaced in the trees already, but not in the bulk
    shown: list[Signature] | None = None  # None where the program has no #show
    calls: dict[str, Span] = field(default_factory=dict)  # the scripts' functions that terms call
    domain: list[Derivation] = field(default_factory=list)
    templates: list[Template] = field(default_factory=list)
    sums: list[Sum] = field(default_factory=list)
    # These need the vocabulary of the predicates in `ranged`, which the others make.
    later: list[Derivation | Template] = field(default_factory=list)
    ranged: dict[Signature, Span] = field(default_factory=dict)
