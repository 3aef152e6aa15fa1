"""Tells a formula file's format from its content, and reads it."""

from __future__ import annotations

import re

from ..errors import Error, Location
from ..formula import Formula
from ..reading import Text
from .dimacs import read_dimacs
from .opb import read_opb


def read_formula(text: Text) -> tuple[Formula, str]:
    """The formula and the name of its format."""
    if re.match(rb"\s*+(?:\*|(?:min|max)\s*:|[-+]?\d+\s*\*?\s*~?x\d)", text.data):
        return read_opb(text), "opb"
    if re.match(rb"(?:\s*+c(?:[ \t].*+)?\n)*+\s*+(?:p\s|h\s|\d+\s|c\s|c?\Z)", text.data) and text.data.strip():
        return read_dimacs(text), "wcnf"
    mend = "give a file that `clausegrnd ground` wrote as cnf, wcnf, wcnf22 or opb"
    raise Error("this is no DIMACS, WCNF or OPB file", text.at(0) if text.data.strip() else Location(text.name), mend)
