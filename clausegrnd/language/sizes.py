"""Rough sizes of rules, from the domain that clingo holds."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from itertools import islice
from typing import NamedTuple

from clingo import Control
from clingo.ast import AST, ASTType, Sign

from ..model.terms import Signature
from .ranges import Ranges, constant_terms
from .syntax import code_of, read_literal

LARGE_RULE = 100_000  # by a rough upper estimate of its instances

_COUNTED_ATOMS = 1000  # more are counted as _MANY
_MANY = LARGE_RULE
_FEWEST_VALUES = 4
_UNKNOWN_LENGTH = 50  # of an interval that depends on variables
_INTERVAL = re.compile(r"\.\.((?:\([^()]*\)|[^()])*)")  # up to the bracket that clingo prints around it
_BINDER = re.compile(r"[-:;,] (!?[\w']+)\((?![^ ]*(?::| [<>=!]))")  # a positive literal, as clingo prints a rule
_WORD = re.compile(r"[\w']+")


class Column(NamedTuple):
    signature: Signature
    position: int


class Sizes:
    def __init__(self, control: Control, constants: list[AST]) -> None:
        self._ranges = Ranges(constant_terms(constants), ())
        self._control = control
        self._sizes: dict[str, int] = {}
        self._arities: dict[str, list[int]] = {}

    def is_large(self, rule: AST) -> bool:
        head, neck, body = code_of(rule).partition(" :- ")
        return max(1, *map(self._instances, head.split("; "))) * self._instances(neck + body) >= LARGE_RULE

    def slicing_variable(self, rule: AST) -> tuple[AST, Column] | None:
        """A variable of the smallest predicate that has enough atoms. gringo loops over that one outermost."""
        candidates = [
            (self._size(signature.name), argument, Column(signature, position))
            for signature, arguments in _binders(rule)
            for position, argument in enumerate(arguments)
            if argument.ast_type == ASTType.Variable and argument.name != "_"
        ]
        enough = [candidate for candidate in candidates if candidate[0] >= _FEWEST_VALUES]
        return min(enough, key=lambda candidate: candidate[0])[1:] if enough else None

    def _instances(self, code: str) -> int:
        return math.prod([*map(self._size, _BINDER.findall(code)), *map(self._length, _INTERVAL.findall(code))])

    def _length(self, upper_bound: str) -> int:
        def size(word: str) -> int:
            if word.isdigit():
                return int(word)
            return self._ranges.of_constant(word).magnitude if word.lstrip("_")[:1].islower() else _UNKNOWN_LENGTH

        return 1 + max(map(size, _WORD.findall(upper_bound)), default=0)

    def _size(self, name: str) -> int:
        """Of the predicates with this name, which must be complete."""
        if name not in self._sizes:
            atoms = self._control.symbolic_atoms
            if name not in self._arities:
                self._arities = defaultdict(list)
                for other, arity, _ in atoms.signatures:
                    self._arities[other].append(arity)
            named = (atom for arity in self._arities[name] for atom in atoms.by_signature(name, arity))
            count = sum(1 for _ in islice(named, _COUNTED_ATOMS))
            self._sizes[name] = count if count < _COUNTED_ATOMS else _MANY
        return self._sizes[name]


def _binders(rule: AST) -> list[tuple[Signature, list[AST]]]:
    literals = filter(None, map(read_literal, rule.body))
    return [
        (one.signature, list(one.function.arguments)) for one in literals if one.sign == Sign.NoSign and not one.minus
    ]
