"""Splits a file's code into blocks of bulk statements, and the ranges that are left for the parser."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...model.rows import Bools, Ints, Rows, ints, spans
from .lexing import AT, ATOMIC, DOTS, EQUAL, NAME, NUMBER, OPEN, SEMICOLON, Kinds, Words, lex
from .shapes import Shaped, shaped

BLOCK_BYTES = 1 << 18  # keeps the temporaries in the processor's cache

_STATEMENT_END = re.compile(rb"(?<!\.)\.(?!\.)(?:\s*\[[^\]]*\]|(?!\s*\[))")


class Level(NamedTuple):
    """The terms at one depth, in the order written. Their arguments follow each other in the next level."""

    values: Ints  # an integer's own, or the number of a word
    is_number: Bools
    minus: Bools  # before a name or a tuple
    arities: Ints

    def take(self, rows: Ints) -> Level:
        return Level(*(column.take(rows) for column in self))  # type: ignore[arg-type]


class Block(NamedTuple):
    """The first level holds the atoms and labels. The next five arrays tell more of each of those."""

    levels: list[Level]
    places: Kinds
    under_not: Bools
    after_mark: Bools  # a priority's @, or a bound's =
    owners: Ints  # its statement
    offsets: Ints  # of its name
    starts: Ints  # of each statement
    ends: Ints


def split(
    code: bytes, string_edges: Sequence[int], words: Words, deepest: int | None, base: int = 0
) -> Iterator[Block | tuple[int, int]]:
    """Offsets count from `base`. A statement with brackets `deepest` deep is left to the parser."""
    edges, start, size = ints(string_edges), 0, BLOCK_BYTES
    while start < len(code):
        end = _end_of_block(code, edges, start + size)
        own_edges = edges[edges.searchsorted(start) : edges.searchsorted(end, side="right")] - start
        lexed = lex(code[start:end], own_edges, words)
        if len(lexed.kinds):
            tokens = shaped(lexed, deepest)
            # Each depth costs a block some calls, so deep terms need large blocks.
            size = BLOCK_BYTES * min(1 + int(tokens.depths.max()) // 10, 16)
            if tokens.is_bulk.any():
                yield _block(tokens, base + start)
            is_bulk = np.append(tokens.is_bulk, False)[: len(tokens.first_bytes)]  # the last may lack its end
            changes = np.flatnonzero(np.diff(is_bulk, prepend=True, append=True))
            bounds = (np.append(tokens.first_bytes, end - start).take(changes) + base + start).tolist()
            yield from zip(bounds[::2], bounds[1::2], strict=True)
        start = end


def _end_of_block(code: bytes, string_edges: Ints, position: int) -> int:
    while found := _STATEMENT_END.search(code, position):
        if not any(string_edges.searchsorted(at, side="right") % 2 for at in (found.start(), found.end() - 1)):
            return found.end()
        position = found.start() + 1
    return len(code)


def _block(tokens: Shaped, base: int) -> Block:
    kinds, depths = tokens.kinds, tokens.depths
    before, lengths = np.roll(kinds, 1), np.diff(tokens.ends, prepend=-1)
    pools = (kinds == SEMICOLON) & (depths > 0)
    is_term = (kinds == NAME) | (kinds == ATOMIC) | ((kinds == NUMBER) & (before != DOTS))
    is_term |= ((kinds == OPEN) & (before != NAME)) | pools
    is_term[tokens.ends[-1] :] = False
    if not tokens.is_bulk.all():
        is_term[: tokens.ends[-1] + 1] &= np.repeat(tokens.is_bulk, lengths)
    terms = np.flatnonzero(is_term)
    term_depths = depths.take(terms) - pools.take(terms)
    grouped = Rows.grouped(terms, term_depths, int(term_depths.max()) + 1)
    by_depth = [grouped[depth] for depth in range(len(grouped))]
    outer = by_depth[0]
    # Each further row of a pool is an atom with the name before it.
    named = outer.take(np.maximum.accumulate(np.where(pools.take(outer), 0, np.arange(len(outer)))))
    levels = [
        _level(tokens, own if depth else named, np.diff(deeper.searchsorted(own), append=len(deeper)))
        for depth, (own, deeper) in enumerate(zip(by_depth, [*by_depth[1:], ints()], strict=True))
    ]
    if len(levels) > 1 and (intervals := kinds.take(by_depth[1] + 1) == DOTS).any():
        highs = _level(tokens, by_depth[1][intervals] + 2, ints()).values
        named = named.take(_expand_intervals(levels, np.flatnonzero(intervals), highs))
    bulk = np.flatnonzero(tokens.is_bulk)
    ends = tokens.ends.take(bulk)
    return Block(
        levels,
        tokens.places.take(named),
        tokens.under_not.take(named),
        (before.take(named) == AT) | (before.take(named) == EQUAL),
        ends.searchsorted(named).astype(np.int32),
        tokens.starts.take(named) + base,
        tokens.first_bytes.take(bulk) + base,
        tokens.starts.take(ends) + base + 1,
    )


def _level(tokens: Shaped, terms: Ints, arities: Ints) -> Level:
    is_number, minus, values = tokens.kinds.take(terms) == NUMBER, tokens.minus.take(terms), tokens.values.take(terms)
    if minus.any():
        values = np.where(is_number & minus, -values, values)
    return Level(values.astype(np.int32), is_number, minus & ~is_number, arities.astype(np.int32))


def _expand_intervals(levels: list[Level], lows: Ints, highs: Ints) -> Ints:
    """Repeat each atom that has an interval. Returns for each atom which it was before."""
    atoms, arguments = levels[:2]
    own = Rows.from_lengths(np.arange(len(arguments.values)), atoms.arities)
    counts = np.ones(len(own), np.int64)
    counts[own.starts.searchsorted(lows, side="right") - 1] = highs - arguments.values.take(lows) + 1
    origins = np.repeat(np.arange(len(own)), counts)
    copies = own.take(origins)
    is_low = np.zeros(len(arguments.values), bool)
    is_low[lows] = True
    levels[:2] = atoms.take(origins), arguments.take(copies.values)
    levels[1].values[:] += (copies.spread(spans(np.zeros_like(counts), counts)) * is_low.take(copies.values)).astype(
        np.int32
    )
    return origins
