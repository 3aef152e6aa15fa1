"""Decides which predicates vary, and warns of those that are likely slips."""

from __future__ import annotations

import contextlib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from clingo.ast import AST, ASTType, Sign

from ..errors import did_you_mean, warn
from ..model.terms import Signature
from .parsing import Parsed
from .sources import Sources
from .syntax import Literal, code_of, literals_in, read_atom, read_literal

_COMPUTES = re.compile(r"\([^)]*[(@]| = ")  # clingo prints every operation in brackets


class _Dependency(NamedTuple):
    head: Signature
    body: Signature
    plain: bool  # not under `not`, an aggregate or a condition
    rule: AST


class Predicates:
    def __init__(self, parsed: Parsed, facts: Iterable[tuple[Signature, bool]], sources: Sources) -> None:
        """`facts` are the signatures of the facts that were set aside, each with whether it is negated."""
        self.varying: dict[Signature, AST | None] = {}  # with the place that makes it vary
        self._sources = sources
        self._defined = set(parsed.defined)
        self._used: dict[Signature, AST] = {}
        self._dependencies: list[_Dependency] = []
        for signature, minus in facts:
            self._defined.add(signature)
            if minus:
                self.varying[signature] = None
        for statement in parsed.statements:
            for node in statement.unpooled:
                self._note_statement(node)
        for show in parsed.shown:
            if show.name:
                (self._used if show.positive else self.varying).setdefault(Signature(show.name, show.arity), show)
        self._spread_to_heads()
        self._warn_of_undefined()

    def varies(self, node: AST) -> bool:
        """Whether a head, body literal or element holds a varying literal."""
        return any(literal.signature in self.varying for literal in _predicate_literals(node))

    def why_varying(self, signature: Signature) -> str:
        place = self.varying[signature]
        return f"{signature} varies" + ("" if place is None else f" (see {self._sources.locate(place)})")

    def unstratified_cycles(self) -> Iterator[tuple[list[Signature], AST]]:
        """Domain cycles through `not`, an aggregate or a condition, each with the rule that closes it."""
        for dependency, path in self._domain_cycles(plain=False):
            yield [dependency.head, *path], dependency.rule

    def endless_candidates(self) -> list[AST]:
        """The recursive domain rules that compute terms. Only such a rule can make a domain infinite."""
        rules = dict.fromkeys(dependency.rule for dependency, _ in self._domain_cycles(plain=True))
        return [rule for rule in rules if _COMPUTES.search(code_of(rule))]

    def _domain_cycles(self, plain: bool) -> Iterator[tuple[_Dependency, list[Signature]]]:
        domain = [dependency for dependency in self._dependencies if dependency.head not in self.varying]
        needs: dict[Signature, list[Signature]] = defaultdict(list)
        for dependency in domain:
            needs[dependency.head].append(dependency.body)
        acyclic = _without_cycles(needs)
        for dependency in (dependency for dependency in domain if dependency.body not in acyclic):
            if dependency.plain == plain and (path := _path(needs, dependency.body, dependency.head)):
                yield dependency, path

    def _note_statement(self, node: AST) -> None:
        head = None
        if node.ast_type == ASTType.External:
            declared = read_atom(node.atom)
            self.varying.setdefault(declared.signature, declared.function)
        elif node.ast_type == ASTType.Rule:
            head = self._note_head(node.head)
        for part in node.body:
            simple = read_literal(part)
            for literal in [simple] if simple else _predicate_literals(part):
                self._note_use(literal)
                if head:
                    plain = simple is not None and literal.sign == Sign.NoSign
                    self._dependencies.append(_Dependency(head.signature, literal.signature, plain, node))

    def _note_head(self, head: AST) -> Literal | None:
        """Returns the literal of a head that is no more than that."""
        if head.ast_type == ASTType.Literal:
            literal = read_literal(head)
            if literal:
                self._note_use(literal)
                if literal.sign == Sign.NoSign:
                    self._defined.add(literal.signature)
            return literal
        for element in head.elements:
            first, *condition = map(read_literal, literals_in(element))
            if first:
                self.varying.setdefault(first.signature, first.function)
            for literal in filter(None, condition):
                self._note_use(literal)
        return None

    def _note_use(self, literal: Literal) -> None:
        (self.varying if literal.minus else self._used).setdefault(literal.signature, literal.function)

    def _spread_to_heads(self) -> None:
        dependents = defaultdict(list)
        for dependency in self._dependencies:
            dependents[dependency.body].append(dependency)
        reached = list(self.varying)
        for signature in reached:
            for head, body, _, rule in dependents[signature]:
                if head not in self.varying:
                    self.varying[head] = rule
                    reached.append(head)
                    warn(
                        f"this rule is an implication, not a definition: {body} varies, "
                        f"so {head} varies too and may be true when the body is false",
                        self._sources.locate(rule),
                        f"if that is meant, declare {head.name} in a choice rule or with #external",
                    )

    def _warn_of_undefined(self) -> None:
        known = self._defined | self.varying.keys()
        without_rows = {name for source in self._sources.all for name in source.text.declares}
        without_rows -= {signature.name for signature in known}
        for signature, place in self._used.items():
            if signature not in known and signature.name not in without_rows:
                mend = _similar(signature, known) or f"if it may be empty, write #defined {signature}."
                warn(f"{signature} is used but never defined, so it is false", self._sources.locate(place), mend)


def _predicate_literals(node: AST) -> Iterator[Literal]:
    return filter(None, map(read_literal, literals_in(node)))


def _similar(signature: Signature, known: set[Signature]) -> str:
    namesakes = sorted(other for other in known if other.name == signature.name)
    if namesakes:
        return f"did you mean {namesakes[0]}?"
    if mend := did_you_mean(signature.name, {other.name for other in known}):
        meant = min(
            (other for other in known if f" {other.name}?" in mend),
            key=lambda other: (abs(other.arity - signature.arity), other.arity),
        )
        return f"did you mean {meant}?"
    return ""


def _without_cycles(needs: dict[Signature, list[Signature]]) -> set[Signature]:
    """The predicates that need no recursive one."""
    graph = TopologicalSorter(needs)
    acyclic: set[Signature] = set()
    with contextlib.suppress(CycleError):
        graph.prepare()
    while ready := graph.get_ready():
        acyclic.update(ready)
        graph.done(*ready)
    return acyclic


def _path(successors: dict[Signature, list[Signature]], start: Signature, goal: Signature) -> list[Signature]:
    paths = {start: [start]}
    reached = [start]
    for signature in reached:
        for successor in successors[signature]:
            if successor not in paths:
                paths[successor] = [*paths[signature], successor]
                reached.append(successor)
    return paths.get(goal, [])
