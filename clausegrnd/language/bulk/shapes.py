"""Tells which statements have one of the bulk shapes. With the depth of brackets, each pair of neighbours decides."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from ...model.rows import Bools, Ints
from ...model.terms import LARGEST_INTEGER
from .lexing import (
    AT,
    ATOMIC,
    BAR,
    CLOSE,
    CLOSE_BRACE,
    CLOSE_WEIGHT,
    COLON,
    COMMA,
    CONSTANT,
    DOT,
    DOTS,
    EQUAL,
    IF,
    KIND_COUNT,
    MINUS,
    NAME,
    NOT,
    NUMBER,
    OPEN,
    OPEN_BRACE,
    OPEN_WEIGHT,
    OTHER,
    PAUSE,
    SEMICOLON,
    SHOW,
    WEAK_IF,
    Kinds,
    Lexed,
)

# Where in a statement a token stands.
HEAD, BODY, SOFT_BODY, CHOICE, SHOWN, WEIGHT, AFTER_CHOICE, _IN_BRACKETS, _UNBALANCED = range(9)

LONGEST_INTERVAL = 1000  # a longer one is worth a rule of its own

_OPENS = {
    DOT: HEAD,
    IF: BODY,
    COLON: BODY,
    WEAK_IF: SOFT_BODY,
    OPEN_BRACE: CHOICE,
    CLOSE_BRACE: AFTER_CHOICE,
    SHOW: SHOWN,
    OPEN_WEIGHT: WEIGHT,
}


class Shaped(NamedTuple):
    """Tokens, of which `-` and `not` have become marks on the next one."""

    kinds: Kinds
    values: Ints
    starts: Ints
    minus: Bools
    under_not: Bools
    depths: Ints  # of brackets, before the token
    places: Kinds
    ends: Ints  # the last token of each statement
    first_bytes: Ints  # of each statement
    is_bulk: Bools  # of each statement


def shaped(lexed: Lexed, deepest: int | None) -> Shaped:
    kinds, values, starts = lexed
    _mark_ends(kinds)
    present = np.array(list(map(kinds.tobytes().__contains__, range(KIND_COUNT))))
    first_bytes = starts.take(np.concatenate([[0], np.flatnonzero(kinds[:-1] == DOT) + 1]))
    minus = under_not = np.zeros(len(kinds), bool)
    if present[MINUS] or present[NOT]:
        kinds, values, starts, minus, under_not = _with_signs_as_marks(lexed)
    kinds[kinds == CONSTANT] = NAME
    kinds[(values > LARGEST_INTEGER) & ~minus] = OTHER

    steps = (kinds == OPEN).view(np.int8) - (kinds == CLOSE).view(np.int8)
    depths = np.cumsum(steps, dtype=np.int32) - steps
    before = np.concatenate([np.full(1, DOT, np.uint8), kinds[:-1]])
    places = _places(before) if present[[kind for kind in _OPENS if kind != DOT]].any() else np.zeros_like(kinds)
    contexts = np.where(depths > 0, np.uint8(_IN_BRACKETS), np.where(depths < 0, np.uint8(_UNBALANCED), places))
    sound = _neighbours().take((contexts.astype(np.int16) * KIND_COUNT + before) * KIND_COUNT + kinds)
    sound &= ~((kinds == OPEN) & (before == NAME) & (minus | np.roll(kinds == CLOSE, -1)))
    sound &= ~under_not | ((contexts == BODY) | (contexts == SOFT_BODY))
    if deepest is not None:
        sound &= depths < deepest
    if present[AT]:
        sound &= (kinds != AT) | (np.roll(before, 1) == OPEN_WEIGHT)
    ends = np.flatnonzero(kinds == DOT)
    tokens = Shaped(
        kinds, values, starts, minus, under_not, depths, places, ends, first_bytes, np.ones(len(ends), bool)
    )
    _rule_out(tokens, np.flatnonzero(~sound))
    if (((kinds == OPEN) & (before != NAME)) | ((kinds == CLOSE) & (before == COMMA))).any():
        _check_tuples(tokens, before)
    if present[SEMICOLON] or present[DOTS]:
        _check_pools_and_intervals(tokens)
    return tokens


def _mark_ends(kinds: Kinds) -> None:
    """A statement ends at its dot, or at the bracket of the weight after it. Both count as DOT."""
    openings = np.flatnonzero(kinds == OPEN_WEIGHT)
    if len(openings):
        paused = (kinds[openings - 1] == DOT) & (openings > 0)
        kinds[openings[paused] - 1] = PAUSE
        closings = np.flatnonzero(kinds == CLOSE_WEIGHT)
        closings = closings[closings > openings[0]]
        ending = closings[paused[openings.searchsorted(closings) - 1]]
        kinds[(kinds == DOT) & _last_of(kinds, (PAUSE, CLOSE_WEIGHT), PAUSE)] = OTHER
        kinds[ending] = DOT


def _last_of(kinds: Kinds, among: tuple[int, int], wanted: int) -> Bools:
    """Where the latest token of the two kinds is the wanted one."""
    marks = np.where((kinds == among[0]) | (kinds == among[1]), np.arange(len(kinds)), 0)
    return np.asarray(kinds[np.maximum.accumulate(marks)] == wanted)


def _with_signs_as_marks(lexed: Lexed) -> tuple[Kinds, Ints, Ints, Bools, Bools]:
    kinds = lexed.kinds
    following = np.append(kinds[1:], OTHER)
    signs = (kinds == MINUS) & ((following == NUMBER) | (following == NAME) | (following == OPEN))
    # A constant under a minus needs computing, unless it is the name of an atom or a function.
    signs |= (kinds == MINUS) & (following == CONSTANT) & (np.append(following[1:], OTHER) == OPEN)
    nots = (kinds == NOT) & ((following == NAME) | (following == CONSTANT) | np.roll(signs, -1))
    minus = np.roll(signs, 1)
    under_not = np.roll(nots, 1) | (np.roll(nots, 2) & minus)
    kept = np.flatnonzero(~(signs | nots))
    return kinds.take(kept), lexed.values.take(kept), lexed.starts.take(kept), minus.take(kept), under_not.take(kept)


def _places(before: Kinds) -> Kinds:
    opened = np.full(KIND_COUNT, _UNBALANCED, np.uint8)
    opened[list(_OPENS)] = list(_OPENS.values())
    places = opened.take(before)
    changes = np.flatnonzero(places != _UNBALANCED)
    return np.repeat(places.take(changes), np.diff(changes, append=len(before)))


def _rule_out(tokens: Shaped, faulty: Ints) -> None:
    statements = tokens.ends.searchsorted(faulty)
    tokens.is_bulk[statements[statements < len(tokens.ends)]] = False


def _check_tuples(tokens: Shaped, before: Kinds) -> None:
    """`(1)` is no tuple, and `f(1,)` no term."""
    kinds, depths = tokens.kinds, tokens.depths
    marks = np.flatnonzero((kinds == OPEN) | ((depths > 0) & ((kinds == CLOSE) | (kinds == COMMA))))
    marks = marks[np.argsort(depths[marks] + (kinds[marks] == OPEN), kind="stable")]  # now each pair stands together
    openers = marks[np.maximum.accumulate(np.where(kinds[marks] == OPEN, np.arange(len(marks)), 0))]
    closes, named = kinds[marks] == CLOSE, before[openers] == NAME
    lone = (np.roll(marks, 1) == openers) & (marks > openers + 1)
    _rule_out(tokens, marks[closes & np.where(named, before[marks] == COMMA, lone)])


def _check_pools_and_intervals(tokens: Shaped) -> None:
    """A fact may have pools of whole rows, or one short interval among flat arguments."""
    kinds, depths, ends = tokens.kinds, tokens.depths, tokens.ends

    def count(marked: Bools) -> Ints:
        return np.diff(np.cumsum(marked).take(ends), prepend=0)

    pools, intervals = (kinds == SEMICOLON) & (depths > 0), kinds == DOTS
    _rule_out(tokens, np.flatnonzero(pools & (depths > 1)))
    dots = np.flatnonzero(intervals[:-1])
    low, high = (np.where(tokens.minus[at], -tokens.values[at], tokens.values[at]) for at in (dots - 1, dots + 1))
    _rule_out(tokens, dots[(high < low) | (high - low >= LONGEST_INTERVAL)])
    pool_counts, interval_counts = count(pools), count(intervals)
    is_fact = (count(depths == 0) == 3) & (tokens.places.take(ends) == HEAD)  # its name, its bracket and its dot
    is_plain = (interval_counts == 1) & (pool_counts == 0) & (count(depths > 1) == 0)
    tokens.is_bulk[:] &= (is_fact | (pool_counts + interval_counts == 0)) & (is_plain | (interval_counts == 0))


@cache
def _neighbours() -> Bools:
    """By context and the kind before, which kinds may come."""
    table = np.zeros((_UNBALANCED + 1, KIND_COUNT, KIND_COUNT), bool)
    atom_end, term_start, term_end = [NAME, CLOSE], [NUMBER, NAME, ATOMIC, OPEN], [NUMBER, NAME, ATOMIC, CLOSE]
    allowed = [
        (HEAD, [DOT], [NAME, NUMBER, IF, WEAK_IF, OPEN_BRACE, SHOW]),
        (HEAD, [NUMBER], [OPEN_BRACE]),
        (HEAD, [BAR, SEMICOLON], [NAME]),
        (HEAD, atom_end, [BAR, SEMICOLON, IF, DOT]),
        (BODY, [IF, COLON, COMMA, SEMICOLON], [NAME]),
        (BODY, atom_end, [COMMA, SEMICOLON, DOT]),
        (SOFT_BODY, [WEAK_IF, COMMA, SEMICOLON], [NAME]),
        (SOFT_BODY, atom_end, [COMMA, SEMICOLON, PAUSE]),
        (SOFT_BODY, [PAUSE], [OPEN_WEIGHT]),
        (CHOICE, [OPEN_BRACE, SEMICOLON], [NAME]),
        (CHOICE, atom_end, [SEMICOLON, CLOSE_BRACE]),
        (AFTER_CHOICE, [CLOSE_BRACE], [DOT, NUMBER, EQUAL]),
        (AFTER_CHOICE, [EQUAL], [NUMBER]),
        (AFTER_CHOICE, [NUMBER], [DOT]),
        (SHOWN, [SHOW], term_start),
        (SHOWN, term_end, [COLON]),
        (WEIGHT, [OPEN_WEIGHT, AT, COMMA], term_start),
        (WEIGHT, [NUMBER], [AT]),
        (WEIGHT, term_end, [COMMA, DOT]),
        (_IN_BRACKETS, [OPEN, COMMA, SEMICOLON], term_start),
        (_IN_BRACKETS, term_end, [COMMA, SEMICOLON, CLOSE]),
        (_IN_BRACKETS, [OPEN, COMMA], [CLOSE]),
        (_IN_BRACKETS, [NUMBER], [DOTS]),
        (_IN_BRACKETS, [DOTS], [NUMBER]),
    ]
    for context, firsts, seconds in allowed:
        table[context][np.ix_(firsts, seconds)] = True
    table[:_UNBALANCED, NAME, OPEN] = True
    return table.ravel()
