"""Builds the disjunctive heads that tags.py describes."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count, product
from typing import NamedTuple

from clingo import ast
from clingo.ast import AST, ASTType

from .. import tags
from ..model.terms import Signature
from .syntax import (
    Literal,
    atom_literal,
    code_of,
    equation,
    global_variables,
    has_anonymous,
    map_children,
    negated,
    number,
    variables_of,
)

_MOST_TESTS = 3

_fresh_numbers = count()


class Piece(NamedTuple):
    """A rule for clingo that makes items or declares atoms."""

    rule: AST
    source: int | None  # among the plan's rules
    declares: set[Signature]  # the predicates to whose vocabulary it adds
    ranges_over: set[Signature]  # those whose vocabulary it reads


def tied_by_vocabulary(pieces: Sequence[Piece]) -> set[int]:
    """Pieces that range over a predicate's vocabulary must be grounded together with all that make it."""
    ranged = {signature for piece in pieces for signature in piece.ranges_over}
    return {index for index, piece in enumerate(pieces) if piece.ranges_over or piece.declares & ranged}


class _Disjunct(NamedTuple):
    atom: AST
    condition: list[AST]


@dataclass
class Item:
    """One rule in the making: the disjuncts of its head, and its domain body."""

    location: ast.Location
    body: list[AST] = field(default_factory=list)
    ranges_over: set[Signature] = field(default_factory=set)  # if any, its atoms add nothing to the vocabulary
    declares: set[Signature] = field(default_factory=set)
    signatures: set[Signature] = field(default_factory=set)  # of the head's atoms, under their tagged names
    _disjuncts: list[_Disjunct] = field(default_factory=list)

    def add_atom(self, name: str, arguments: Sequence[AST] = (), condition: Sequence[AST] = ()) -> None:
        condition = list(condition)
        arguments = [single_valued(term, condition or self.body) for term in arguments]
        self._disjuncts.append(self._disjunct(name, arguments, condition))

    def add_literal(self, literal: Literal, positive: bool, condition: Sequence[AST] = ()) -> None:
        """Add the literal's atom with the given sign."""
        if self.ranges_over:
            role = tags.POSITIVE_REFERENCE if positive else tags.NEGATIVE_REFERENCE
        else:
            role = tags.POSITIVE if positive else tags.NEGATIVE
            self.declares.add(literal.signature)
        self.add_atom(role + literal.signature.name, list(literal.function.arguments), condition)

    @property
    def is_empty(self) -> bool:
        return not self._disjuncts

    def rules(self, marker_numbers: Iterator[int]) -> Iterator[AST]:
        """The rules for clingo, each of which takes the next marker."""
        for disjuncts, body in self._cases():
            conditional = [bool(disjunct.condition) for disjunct in disjuncts]
            if all(conditional):
                disjuncts.append(self._disjunct(tags.FALSE, [], []))  # a marker alone in a head would become a fact
            disjuncts.append(self._disjunct(tags.MARKER, [number(self.location, next(marker_numbers))], []))
            if any(conditional):
                disjuncts.reverse()  # gringo writes such a head backwards
            elements = [ast.ConditionalLiteral(self.location, *disjunct) for disjunct in disjuncts]
            yield ast.Rule(self.location, ast.Disjunction(self.location, elements), body)

    def _disjunct(self, name: str, arguments: list[AST], condition: list[AST]) -> _Disjunct:
        self.signatures.add(Signature(name, len(arguments)))
        return _Disjunct(atom_literal(self.location, name, arguments), condition)

    def _cases(self) -> Iterator[tuple[list[_Disjunct], list[AST]]]:
        """Conditions that only test move to the body, in one rule for each outcome: gringo is far faster without."""
        conditional = [disjunct for disjunct in self._disjuncts if disjunct.condition]
        bound = set(global_variables(self.body)) if conditional else set()
        if len(conditional) > _MOST_TESTS or not all(_only_tests(disjunct, bound) for disjunct in conditional):
            yield list(self._disjuncts), self.body
            return
        for outcomes in product((True, False), repeat=len(conditional)):
            disjuncts, body, pending = [], list(self.body), iter(outcomes)
            for atom, condition in self._disjuncts:
                holds = next(pending) if condition else True
                body += [test if holds else negated(test) for test in condition]
                disjuncts += [_Disjunct(atom, [])] * holds
            yield disjuncts, body


def _only_tests(disjunct: _Disjunct, bound: set[str]) -> bool:
    test, *others = disjunct.condition
    single = not others and not re.search(r"\.\.|@", code_of(test))
    return single and bound >= set(variables_of([disjunct.atom, test]))


def single_valued(node: AST, equations: list[AST]) -> AST:
    """Replace intervals and script calls by new variables, whose equations are added to a body or a condition.

    Left in a disjunct, they would make it a conjunction. `_` gets a name too, so that it has to be bound.
    """
    code = code_of(node)
    if ".." not in code and "@" not in code and not has_anonymous(node):
        return node
    kind = node.ast_type
    if kind == ASTType.Variable:
        return _fresh_variable(node)
    node = map_children(node, lambda child: single_valued(child, equations))
    if kind == ASTType.Interval or (kind == ASTType.Function and node.external):
        variable = _fresh_variable(node)
        equations.append(equation(node.location, variable, node))
        return variable
    return node


def _fresh_variable(node: AST) -> AST:
    return ast.Variable(node.location, f"__V'{next(_fresh_numbers)}")
