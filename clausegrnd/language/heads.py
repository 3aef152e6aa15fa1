"""Builds the disjunctive heads that tags.py describes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count

from clingo import ast
from clingo.ast import AST, ASTType

from .. import tags
from .syntax import Literal, Signature, atom_literal, code_of, equation, has_anonymous, map_children

_fresh_numbers = count()


@dataclass
class Item:
    """One rule in the making: the disjuncts of its head, and its domain body."""

    location: ast.Location
    body: list[AST] = field(default_factory=list)
    in_vocabulary: bool = True
    signatures: set[Signature] = field(default_factory=set)  # of the head's atoms, under their tagged names
    _disjuncts: list[tuple[AST, list[AST]]] = field(default_factory=list)

    def add_atom(self, name: str, arguments: Sequence[AST] = (), condition: Sequence[AST] = ()) -> None:
        condition = list(condition)
        arguments = [single_valued(term, condition or self.body) for term in arguments]
        self.signatures.add(Signature(name, len(arguments)))
        self._disjuncts.append((atom_literal(self.location, name, arguments), condition))

    def add_literal(self, literal: Literal, positive: bool, condition: Sequence[AST] = ()) -> None:
        """Add the literal's atom with the given sign."""
        if self.in_vocabulary:
            role = tags.POSITIVE if positive else tags.NEGATIVE
        else:
            role = tags.POSITIVE_REFERENCE if positive else tags.NEGATIVE_REFERENCE
        self.add_atom(role + literal.signature.name, list(literal.function.arguments), condition)

    @property
    def is_empty(self) -> bool:
        return not self._disjuncts

    def rule(self, marker: AST) -> AST:
        if all(condition for _, condition in self._disjuncts):
            self.add_atom(tags.FALSE)  # a marker alone in a head would become a fact
        self.add_atom(tags.MARKER, [marker])
        disjuncts = [ast.ConditionalLiteral(self.location, *disjunct) for disjunct in self._disjuncts]
        if any(condition for _, condition in self._disjuncts):
            disjuncts.reverse()  # gringo writes such a head backwards
        return ast.Rule(self.location, ast.Disjunction(self.location, disjuncts), self.body)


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
