"""Splits a command line that comes as one string."""

from __future__ import annotations

import shlex
import sys

_BACKSLASH_ESCAPES = sys.platform != "win32"  # there it belongs to paths


def split_words(line: str) -> list[str]:
    """As a shell would. Raises ValueError for an open quotation."""
    words = shlex.shlex(line, posix=True)
    words.whitespace_split, words.commenters = True, ""
    if not _BACKSLASH_ESCAPES:
        words.escape, words.quotes = "", '"'
    return list(words)
