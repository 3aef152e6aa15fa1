"""Divides the rules between clingo and the joins.

Atoms pass one way only, from clingo to the joins. So whatever a rule of clingo's reads, clingo derives itself.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple, TypeVar

from clingo.ast import AST

from ..joins.rules import Joins, PlainRule
from ..model.terms import Signature
from .facts import Facts
from .heads import Piece, tied_by_vocabulary
from .plain import plain_rule
from .rewriting import Rewriter
from .sizes import Sizes
from .sources import Sources
from .syntax import code_of

_NAME = re.compile(r"!?[\w']+")
_MOST_LAYERS = 20


class _DomainRule(NamedTuple):
    rule: AST
    head: str  # the name of its predicate
    reads: set[str]  # all words of its body, which is cheaper to find than its predicates


_Holder = TypeVar("_Holder", Piece, _DomainRule)


class Division:
    """All is clingo's at first."""

    def __init__(self, rewriter: Rewriter, facts: Facts, sources: Sources) -> None:
        self.pieces = rewriter.pieces
        self.joined: list[AST] = []
        self._domain = list(map(_domain_rule, rewriter.domain_part))
        self._places = [place for place, _ in rewriter.rules]
        self._sources = sources
        self._facts = facts
        self._plain: list[PlainRule] = []
        self._grounded: set[str] = set()

    def ground_domain(self, ground: Callable[[list[AST]], None], sizes: Sizes, may_join: bool) -> None:
        """Have clingo ground its share of the domain, and choose the rules for the joins."""
        has_large_domain = may_join and (bool(self._facts.flat) or self._ground_small_layers(ground, sizes))
        if has_large_domain:
            self._join_pieces(lambda rule: ":" in code_of(rule))  # all that read anything
            self._facts.release(self._join_domain())
        self._ground(ground, self._domain)
        if may_join and not has_large_domain:
            self._join_pieces(sizes.is_large)

    def joins(self, constants: dict[str, str], shown: list[Signature]) -> Joins:
        rules = [self._plain[index] for index in _in_order(dict(enumerate(self._plain)))]
        read = dict.fromkeys([*(signature for rule in rules for signature in rule.reads), *shown])
        flat = self._facts.flat
        imported = [one for one in read if one in self._facts.loaded or one.name in self._grounded]
        return Joins(rules, constants, {one: flat[one] for one in read if one in flat}, imported, shown)

    def _ground(self, ground: Callable[[list[AST]], None], rules: list[_DomainRule]) -> None:
        ground([one.rule for one in rules])
        self._grounded.update(one.head for one in rules)

    def _ground_small_layers(self, ground: Callable[[list[AST]], None], sizes: Sizes) -> bool:
        """Ground predicates once all that they read is known. Returns whether a large plain rule stopped that."""
        for _ in range(_MOST_LAYERS):
            unknown = {one.head for one in self._domain}
            waiting = {one.head for one in self._domain if one.reads & unknown}
            if not (layer := [one for one in self._domain if one.head not in waiting]):
                break
            if any(one.reads and sizes.is_large(one.rule) and plain_rule(one.rule) for one in layer):
                return True
            self._ground(ground, layer)
            self._domain = [one for one in self._domain if one.head in waiting]
        return False

    def _join_pieces(self, worth_it: Callable[[AST], bool]) -> None:
        tied = tied_by_vocabulary(self.pieces)
        groups = [sorted(tied), *([index] for index in range(len(self.pieces)) if index not in tied)]
        taken: dict[int, PlainRule] = {}
        for group in groups:
            if any(worth_it(self.pieces[index].rule) for index in group):
                plain = {index: self._plain_piece(self.pieces[index]) for index in group}
                taken |= {index: rule for index, rule in plain.items() if rule} if all(plain.values()) else {}
        self.pieces = self._take(taken, self.pieces)

    def _plain_piece(self, piece: Piece) -> PlainRule | None:
        return plain_rule(piece.rule, None if piece.source is None else self._places[piece.source])

    def _join_domain(self) -> set[str]:
        """Also take the domain rules that clingo can do without. Returns names that cover all that it still reads."""
        domain, read = self._domain, _names(code_of(piece.rule) for piece in self.pieces)
        free = {index: one.rule for index, one in enumerate(domain) if one.reads and one.head not in read}
        taken = {
            index: plain for index, rule in free.items() if (plain := plain_rule(rule, self._sources.locate(rule)))
        }
        while True:
            read.update(*(one.reads for index, one in enumerate(domain) if index not in taken))
            if not (lost := {domain[index].head for index in taken} & read or _recursive(taken)):
                break
            taken = {index: rule for index, rule in taken.items() if domain[index].head not in lost}
        self._domain = self._take(taken, domain)
        return read

    def _take(self, taken: dict[int, PlainRule], holders: list[_Holder]) -> list[_Holder]:
        """Returns those that are left."""
        self._plain += taken.values()
        self.joined += [holders[index].rule for index in taken]
        return [holder for index, holder in enumerate(holders) if index not in taken]


def _domain_rule(rule: AST) -> _DomainRule:
    head, _, body = code_of(rule).partition(" :- ")
    return _DomainRule(rule, re.split(r"[(.]", head, maxsplit=1)[0], _names([body]))


def _names(texts: Iterable[str]) -> set[str]:
    return {name for text in texts for name in _NAME.findall(text)}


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
