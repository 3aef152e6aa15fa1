"""Where varying atoms may bind variables, decides which of them do. clingo is the judge of what is bound."""

from __future__ import annotations

import contextlib
from collections.abc import Sequence

from clingo import Control, ast
from clingo.ast import AST

from .. import tags
from .messages import MESSAGE_LIMIT, unsafe_variables
from .syntax import Literal, atom_literal, variables, variables_of

_BOUND = "!bound"


class Binder:
    def __init__(self, constants: list[AST]) -> None:
        self._constants = constants

    def binders(self, body: list[AST], varying: list[Literal], terms: Sequence[AST]) -> list[Literal]:
        """The varying literals that have to bind variables of `terms` or of `varying` beside the domain `body`.

        None do if the body is enough. Otherwise all positive ones do, and negative ones for what is still unbound.
        """
        needed = [*terms, *(literal.function for literal in varying)]
        if not variables_of(needed + body) or not varying or not self._unbound(body, needed):
            return []
        positive = [literal for literal in varying if literal.positive]
        unbound = self._unbound(body + [vocabulary_literal(literal) for literal in positive], needed)
        return positive + [
            literal for literal in varying if not literal.positive and unbound & set(variables_of([literal.function]))
        ]

    def _unbound(self, body: list[AST], terms: list[AST]) -> set[str]:
        place = terms[0].location
        logged: list[str] = []
        control = Control(logger=lambda _, message: logged.append(message), message_limit=MESSAGE_LIMIT)
        head = atom_literal(place, _BOUND, variables(place, variables_of(terms)))
        with contextlib.suppress(RuntimeError):
            with ast.ProgramBuilder(control) as builder:
                for statement in [*self._constants, ast.Rule(place, head, body)]:
                    builder.add(statement)
            control.ground([])
        return unsafe_variables("".join(logged))


def vocabulary_literal(literal: Literal) -> AST:
    """True where the literal's atom is in the vocabulary."""
    name = tags.VOCABULARY + literal.signature.name
    return atom_literal(literal.function.location, name, list(literal.function.arguments))
