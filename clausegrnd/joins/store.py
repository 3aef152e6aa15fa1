"""The atoms of each predicate, as a table of their arguments."""

from __future__ import annotations

import re
from functools import cache

import numpy as np

from ..model.terms import Signature
from .rules import Declined
from .table import Table
from .values import Values

_DEEPEST_TERM = 12
_BLOCK_BYTES = 1 << 20
_PUNCTUATION_TO_SPACES = bytes.maketrans(b",).", b"   ")


class Store:
    def __init__(self, values: Values) -> None:
        self.values = values
        self._tables: dict[Signature, Table] = {}

    def __getitem__(self, signature: Signature) -> Table:
        if signature not in self._tables:
            self._tables[signature] = Table(signature.arity)
        return self._tables[signature]

    def read(self, signature: Signature, facts: bytes) -> None:
        """Add facts of one predicate. Their arguments are written as clingo prints them, or are constants."""
        if not signature.arity:
            self[signature].add([], int(bool(facts)))
            return
        digits = facts.replace(signature.name.encode() + b"(", b" ").translate(_PUNCTUATION_TO_SPACES)
        if facts and not digits.translate(None, b"-0123456789 \t\n") and facts.count(b"(") == facts.count(b"."):
            rows = np.fromstring(digits, np.int64, sep=" ").reshape(-1, signature.arity)
            self[signature].add(list(rows.T.copy()), len(rows))
            return
        text, start = facts.decode(), 0
        while start < len(text):
            end = text.find("\n", start + _BLOCK_BYTES) + 1 or len(text)
            # Before each fact comes what did not match, and then come its arguments.
            pieces = _fact(signature).split(text[start:end])
            unmatched, *arguments = (pieces[place :: signature.arity + 1] for place in range(signature.arity + 1))
            if "".join(unmatched).strip():
                raise Declined("terms nest deeply")
            self[signature].add(list(map(self.values.of, arguments)), len(arguments[0]))
            start = end


@cache
def _fact(signature: Signature) -> re.Pattern[str]:
    string, inner = r'"(?:[^"\\]++|\\.)*+"', "(?!)"
    for _ in range(_DEEPEST_TERM):
        inner = rf'\((?:[^()"]++|{string}|{inner})*+\)'
    argument = rf'((?:[^(),"]++|{string}|{inner})++)'
    return re.compile(rf"\s*+{re.escape(signature.name)}\({', *+'.join([argument] * signature.arity)}\)\.")
