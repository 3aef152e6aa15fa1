"""What a program means, in a shape that neither clingo nor clausegrnd owns."""

from collections import Counter
from dataclasses import dataclass, field, fields


@dataclass
class Verdict:
    """A literal is a text such as `-p(1)`; a clause or a condition is a frozenset of literals.

    Tautologies, and conditions that contradict themselves, are left out. A refused program has nothing but its reason.
    """

    refused: str | None = None  # "syntax", "unsafe", "undecided" or "overflow"
    vocabulary: frozenset = frozenset()
    clauses: dict = field(default_factory=dict)  # by the line on which the statement begins
    charges: Counter = field(default_factory=Counter)  # of (weight, priority, soft clauses), one for each tuple
    priorities: tuple = ()  # highest first; empty without an objective
    shown: frozenset = frozenset()  # of (name, condition)
    # The soft clauses by (weight, priority, terms). A Formula has forgotten the terms.
    tuples: dict = field(default_factory=dict, compare=False)
    # The lines of undefined operations. Whether one is ever computed depends on the order of a body's literals.
    undefined: frozenset = field(default_factory=frozenset, compare=False)

    def differences(self, other):
        """For a test's message: what only this verdict has, and what only the other has."""
        if self.refused != other.refused:
            return {"refused": (self.refused, other.refused)}
        names = [part.name for part in fields(self)[1:] if part.compare]
        pairs = {name: (self._members(name), other._members(name)) for name in names}
        return {name: (mine - theirs, theirs - mine) for name, (mine, theirs) in pairs.items() if mine != theirs}

    def _members(self, name):
        if name == "clauses":
            return {(line, clause) for line, clauses in self.clauses.items() for clause in clauses}
        return set(self.charges.items() if name == "charges" else getattr(self, name))


def opposite(literal):
    return literal[1:] if literal.startswith("-") else f"-{literal}"


def has_opposites(literals):
    return any(opposite(literal) in literals for literal in literals)
