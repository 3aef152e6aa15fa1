"""Divides the rules between clingo and the joins.

Atoms pass one way only, from clingo to the joins. So whatever a rule of clingo's reads, clingo derives itself.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from graphlib import CycleError, TopologicalSorter

from clingo.ast import AST

from ..joins.rules import Joins, PlainRule
from ..terms import Signature
from .facts import Facts
from .heads import Piece, tied_by_vocabulary
from .plain import plain_rule
from .syntax import code_of

_NAME = re.compile(r"!?[\w']+")


class Division:
    """All is clingo's at first."""

    def __init__(self, domain: list[AST], pieces: list[Piece]) -> None:
        self.domain = domain
        self.pieces = pieces
        self.joined: list[AST] = []
        self._plain: list[PlainRule] = []

    def joins(self, constants: dict[str, str], facts: Facts, shown: list[Signature]) -> Joins:
        rules = [self._plain[index] for index in _in_order(dict(enumerate(self._plain)))]
        read = dict.fromkeys([*(signature for rule in rules for signature in rule.reads), *shown])
        derived = {_head_name(code_of(rule)) for rule in self.domain}
        imported = [signature for signature in read if signature in facts.loaded or signature.name in derived]
        return Joins(rules, constants, {one: facts.flat[one] for one in read if one in facts.flat}, imported, shown)

    def join_pieces(self, worth_it: Callable[[AST], bool]) -> None:
        tied = tied_by_vocabulary(self.pieces)
        groups = [list(tied), *([index] for index in range(len(self.pieces)) if index not in tied)]
        taken: dict[int, PlainRule] = {}
        for group in groups:
            if any(worth_it(self.pieces[index].rule) for index in group):
                plain = {index: plain_rule(*self.pieces[index][:2]) for index in group}
                taken |= {index: rule for index, rule in plain.items() if rule} if all(plain.values()) else {}
        self._take(taken, [piece.rule for piece in self.pieces])
        self.pieces = [piece for index, piece in enumerate(self.pieces) if index not in taken]

    def join_domain(self) -> set[str]:
        """Also take the domain rules that clingo can do without. Returns names that cover all that it still reads."""
        texts = [code_of(rule).partition(" :- ") for rule in self.domain]
        heads = [_head_name(head) for head, _, _ in texts]
        read = _names(code_of(piece.rule) for piece in self.pieces)
        taken = {
            index: rule
            for index, (_, _, body) in enumerate(texts)
            if body and heads[index] not in read and (rule := plain_rule(self.domain[index]))
        }
        while True:
            read |= _names(body for index, (_, _, body) in enumerate(texts) if index not in taken)
            if not (lost := {heads[index] for index in taken} & read or _recursive(taken)):
                break
            taken = {index: rule for index, rule in taken.items() if heads[index] not in lost}
        self._take(taken, self.domain)
        self.domain = [rule for index, rule in enumerate(self.domain) if index not in taken]
        return read

    def _take(self, taken: dict[int, PlainRule], rules: list[AST]) -> None:
        self._plain += taken.values()
        self.joined += map(rules.__getitem__, taken)


def _names(texts: Iterable[str]) -> set[str]:
    return {name for text in texts for name in _NAME.findall(text)}


def _head_name(code: str) -> str:
    return re.split(r"[(. ]", code, maxsplit=1)[0]


def _recursive(rules: dict[int, PlainRule]) -> set[str]:
    """The predicates on one cycle, if there is any."""
    try:
        _in_order(rules)
    except CycleError as error:
        return {node.name for node in error.args[1] if isinstance(node, Signature)}
    return set()


def _in_order(rules: dict[int, PlainRule]) -> list[int]:
    """Each rule after those whose atoms it reads."""
    needs: dict[int | Signature, list[int | Signature]] = defaultdict(list)
    for index, rule in rules.items():
        needs[index] += rule.reads
        for head in rule.heads:
            needs[head.signature].append(index)
    return [node for node in TopologicalSorter(needs).static_order() if isinstance(node, int)]
