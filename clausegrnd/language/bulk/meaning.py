"""What the statements of a block say about their predicates."""

from __future__ import annotations

from collections.abc import Container, Iterator

import numpy as np

from ...model.rows import Bools, Ints, Rows, ints
from ...model.terms import Signature
from ..kinds import Kind
from ..trees import Span
from .blocks import Block
from .lexing import Words
from .shapes import CHOICE, HEAD, SHOWN, WEIGHT


class Bulk:
    """The masks have an entry for each term of the block's first level."""

    def __init__(self, block: Block, words: Words) -> None:
        self.block = block
        self._words = words
        outer, places = block.levels[0], block.places
        is_label = (places == SHOWN) | (places == WEIGHT)
        self.is_bound: Bools = outer.is_number & ~is_label
        self.is_atom: Bools = ~is_label & ~outer.is_number
        self.in_head: Bools = (places == HEAD) & self.is_atom
        self.in_choice: Bools = places == CHOICE
        self.in_body: Bools = self.is_atom & ~self.in_head & ~self.in_choice
        # The rows of a pool or an interval share their offset, and are no disjunction.
        pairs = self.in_head[1:] & (block.owners[1:] == block.owners[:-1]) & (np.diff(block.offsets) > 0)
        self.in_disjunction: Bools = np.append(pairs, False) | np.insert(pairs, 0, False)
        self.is_free: Bools = self.is_atom & (self.in_disjunction | self.in_choice | outer.minus)
        self.is_unit: Bools = self.in_head & ~self.in_disjunction & ~self.in_statement_with(self.in_body)
        self.active = np.ones(len(places), bool)  # not handed back to the parser

        self.predicates: Ints
        keys = np.where(self.is_atom, outer.values.astype(np.int64) << 32 | outer.arities, 0)
        if (keys == keys[0]).all():
            different, self.predicates = keys[:1], np.zeros(len(keys), np.int32)
        else:
            different, self.predicates = np.unique(keys, return_inverse=True)
        names = map(words.texts.__getitem__, (different >> 32).tolist())
        self.signatures = list(map(Signature, names, (different & 0xFFFFFFFF).tolist()))

    def in_statement_with(self, marked: Bools) -> Bools:
        statements = np.zeros(len(self.block.starts), bool)
        statements[self.block.owners[marked]] = True
        return statements.take(self.block.owners)

    def of_predicates(self, signatures: Container[Signature]) -> Bools:
        return np.array(list(map(signatures.__contains__, self.signatures))).take(self.predicates)

    def first_occurrences(self, marked: Bools) -> Iterator[tuple[Signature, Span]]:
        rows = np.flatnonzero(marked)
        firsts: Ints = (
            rows[np.unique(self.predicates[rows], return_index=True)[1]] if len(self.signatures) > 1 else rows[:1]
        )
        for predicate, start in zip(self.predicates[firsts].tolist(), self.block.offsets[firsts].tolist(), strict=True):
            signature = self.signatures[predicate]
            yield signature, (start, start + len(signature.name))

    @property
    def shows_terms(self) -> bool:
        return bool((self.block.places == SHOWN).any())

    def hand_back(self, varying: Container[Signature], constants: set[str]) -> list[Span]:
        """Give up the statements that have a body and a predicate not known to vary, or one of these constants."""
        marked = self.is_atom & ~self.is_unit & ~self.of_predicates(varying)
        if constants:
            marked |= self._holding([self._words[name.encode()] for name in constants])
        self.active = ~self.in_statement_with(marked)
        statements = np.flatnonzero(np.bincount(self.block.owners[marked]))
        return list(zip(self.block.starts[statements].tolist(), self.block.ends[statements].tolist(), strict=True))

    def statement_kinds(self, varying: Container[Signature]) -> Ints:
        """0 for a fact of the domain, and for what was handed back."""
        places = self.block.places
        kinds = np.zeros(len(self.block.starts), np.int8)
        for kind, marked in (
            (Kind.CLAUSE, self.is_atom & self.of_predicates(varying)),
            (Kind.DECLARATION, self.in_choice),
            (Kind.AGGREGATE_CLAUSE, self.is_bound),
            (Kind.SOFT_CLAUSE, places == WEIGHT),
            (Kind.SHOW, places == SHOWN),
        ):
            kinds[self.block.owners[marked & self.active]] = kind
        return kinds

    def _holding(self, words: list[int]) -> Bools:
        found = np.zeros(0, bool)
        for level in reversed(self.block.levels):
            within = Rows.from_lengths(ints(), level.arities).sums(found) > 0
            found = within | (np.isin(level.values, words) & ~level.is_number & (level.arities == 0))
        return found
