"""Cuts a stretch of code into tokens, with NumPy."""

from __future__ import annotations

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.rows import Bools, Ints, distinct, spans
from ...model.terms import IDENTIFIER, LARGEST_INTEGER

Kinds = NDArray[np.uint8]

# CONSTANT is a name that #const may replace. PAUSE is the dot before a weight.
(
    OTHER, SPACE, WORD, NUMBER, NAME, CONSTANT, ATOMIC, OPEN, CLOSE, COMMA, SEMICOLON, BAR, MINUS, NOT, DOT, DOTS,
    PAUSE, COLON, IF, WEAK_IF, SHOW, OPEN_BRACE, CLOSE_BRACE, OPEN_WEIGHT, CLOSE_WEIGHT, AT, EQUAL, KIND_COUNT,
) = range(28)  # fmt: skip

_MARKS = {
    "(": OPEN, ")": CLOSE, ",": COMMA, ";": SEMICOLON, "|": BAR, "-": MINUS, ".": DOT, ":": COLON, "{": OPEN_BRACE,
    "}": CLOSE_BRACE, "[": OPEN_WEIGHT, "]": CLOSE_WEIGHT, "@": AT, "=": EQUAL,
    " ": SPACE, "\t": SPACE, "\n": SPACE, "\r": SPACE,
}  # fmt: skip
_CLASSES = bytes(
    WORD if re.match(r"[\w'#]", chr(byte), re.ASCII) else _MARKS.get(chr(byte), OTHER) for byte in range(256)
)
_PAIRS = {b":-": IF, b":~": WEAK_IF, b"..": DOTS}
_KEYWORDS = {"not": NOT, "#show": SHOW, "#inf": ATOMIC, "#sup": ATOMIC}
_NAME = re.compile(IDENTIFIER)
_STRING = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"')
_MOST_DIGITS = 10
_PACKED_BYTES = 8


class Words(dict[bytes, int]):
    """Numbers the words that are not integers. Word 0 is the empty name of a tuple."""

    def __init__(self, constants: Collection[str] = ()) -> None:
        self.texts = [""]
        self.kinds = bytearray([OTHER])
        self._constants = constants

    def __missing__(self, word: bytes) -> int:
        text = word.decode()
        kind = _KEYWORDS.get(text) or (NAME if _NAME.fullmatch(text) else ATOMIC if _STRING.fullmatch(text) else OTHER)
        self[word] = number = len(self.texts)
        self.texts.append(text)
        self.kinds.append(CONSTANT if text in self._constants else kind)
        return number


class Lexed(NamedTuple):
    kinds: Kinds
    values: Ints  # an integer's own, or a word's number
    starts: Ints


def lex(code: bytes, string_edges: Ints, words: Words) -> Lexed:
    """`code` has no comments."""
    padded = b" " + code + b" " * _PACKED_BYTES
    classes = np.frombuffer(bytearray(padded.translate(_CLASSES)), np.uint8)
    text = np.frombuffer(padded, np.uint8)
    if len(string_edges):
        classes[spans(string_edges[::2] + 1, string_edges[1::2] - string_edges[::2])] = WORD
    for pair, kind in _PAIRS.items():
        if pair in code:
            found = np.flatnonzero((text[:-1] == pair[0]) & (text[1:] == pair[1]) & (classes[:-1] != WORD))
            classes[found + 1] = SPACE
            classes[found] = kind
    in_word = classes == WORD
    goes_on = in_word[1:] & in_word[:-1]
    starts = np.flatnonzero((classes[1:] != SPACE) & ~goes_on) + 1
    kinds, values = classes.take(starts), np.zeros(len(starts), np.int64)

    tokens = np.flatnonzero(kinds == WORD)
    firsts = starts.take(tokens)
    lengths = np.flatnonzero(in_word[:-1] & ~goes_on) + 1 - firsts
    numeric = (text.take(firsts) - ord("0")) < 10
    for chosen, read in ((numeric, _read_numbers), (~numeric, _read_words)):
        if len(own := np.flatnonzero(chosen)):
            kinds[tokens.take(own)], values[tokens.take(own)] = read(padded, firsts.take(own), lengths.take(own), words)
    return Lexed(kinds, values, starts - 1)


def _packed(padded: bytes, firsts: Ints) -> NDArray[np.uint64]:
    """The eight bytes from each position on, the first in the lowest place."""
    return np.ndarray((len(padded) - _PACKED_BYTES + 1,), "<u8", padded, strides=(1,))[firsts]


def _read_numbers(padded: bytes, firsts: Ints, lengths: Ints, _: Words) -> tuple[Kinds, Ints]:
    text = np.frombuffer(padded, np.uint8)
    values = (text.take(firsts) - ord("0")).astype(np.int64)
    sound: Bools = (lengths <= _MOST_DIGITS) & ((values > 0) | (lengths == 1))
    for place in range(1, min(int(lengths.max()), _MOST_DIGITS)):
        digits, inside = text.take(firsts + place, mode="clip") - ord("0"), lengths > place
        sound &= (digits < 10) | ~inside
        values = np.where(inside, values * 10 + digits, values)
    sound &= values <= LARGEST_INTEGER + 1  # one more, which only a minus makes right
    return np.where(sound, np.uint8(NUMBER), np.uint8(OTHER)), values


def _read_words(padded: bytes, firsts: Ints, lengths: Ints, words: Words) -> tuple[Kinds, Ints]:
    numbers = np.empty(len(firsts), np.int64)
    short = lengths < _PACKED_BYTES
    masks = (np.uint64(1) << (8 * lengths[short]).astype(np.uint64)) - np.uint64(1)
    keys = (_packed(padded, firsts[short]) & masks).view(np.int64)
    different = distinct(keys)
    found = np.fromiter(map(words.__getitem__, different.astype("<i8").view("S8").tolist()), np.int64, len(different))
    numbers[short] = found.take(different.searchsorted(keys))
    slices = map(slice, firsts[~short].tolist(), (firsts + lengths)[~short].tolist())
    numbers[~short] = np.fromiter(map(words.__getitem__, map(padded.__getitem__, slices)), np.int64)
    return np.frombuffer(bytes(words.kinds), np.uint8).take(numbers), numbers
