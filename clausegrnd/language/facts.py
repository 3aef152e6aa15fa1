"""The facts that the scanner set aside. Of many facts, clingo reads only those that its own rules use.

The joins can read a fact themselves if it is flat: its arguments are integers, names and strings.
"""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cache

from clingo import Control

from ..errors import Location
from ..model.terms import Signature
from .scanning import GAP, STRING, blanked_outside
from .scripts import Functions
from .sources import Sources

MANY_BYTES = 1 << 16

_WIDEST = 12


class Facts:
    def __init__(self, sources: Sources, control: Control, functions: Functions, may_join: bool) -> None:
        """Grounds the program part `facts`, with all facts but those that it holds back in `flat`."""
        self._sources = sources
        self._control = control
        texts = [source.scanned.facts for source in sources.all]
        self.flat, texts = _split(texts) if may_join and sum(map(len, texts)) >= MANY_BYTES else ({}, texts)
        for source, text in zip(sources.all, texts, strict=True):
            if text.strip():
                control.add("facts", [], source.placed(text))
        control.ground([("facts", [])], functions)
        loaded = {(Signature(name, arity), not positive) for name, arity, positive in control.symbolic_atoms.signatures}
        self.loaded = {signature for signature, _ in loaded}
        self.signed = sorted(loaded | {(signature, False) for signature in self.flat})  # each with whether negated

    def release(self, names: set[str]) -> None:
        """Give clingo the flat facts with these names."""
        self._control.add("flat", [], b"\n".join(text for one, text in self.flat.items() if one.name in names).decode())
        self._control.ground([("flat", [])])

    def first(self, signature: Signature, minus: bool) -> Location:
        name = b"-" * minus + re.escape(signature.name.encode())
        pattern = re.compile(rb"(?:^|\.)[ \t]*(" + name + rb")\s*[(.]", re.MULTILINE)
        for source in self._sources.all:
            if found := pattern.search(facts := source.scanned.facts):
                line = source.lines_before + facts.count(b"\n", 0, found.start(1)) + 1
                column = found.start(1) - facts.rfind(b"\n", 0, found.start(1))
                return self._sources.locate_span((line, column), (line, column + len(found[1])))
        return Location(self._sources.all[0].text.name)


def _split(texts: list[bytes]) -> tuple[dict[Signature, bytes], list[bytes]]:
    """The flat facts of each predicate, and the texts with only the other facts."""
    runs: dict[tuple[bytes, int], list[bytes]] = defaultdict(list)
    rests = []
    for text in texts:
        others = []
        for run in _run().finditer(text):
            if arity := run.lastindex:
                runs[run[arity], arity].append(text[run.start(arity) : run.end()])
            else:
                others.append(run.span())
        rests.append(blanked_outside(text, others))
    return {Signature(name.decode(), arity): b"\n".join(own) for (name, arity), own in runs.items()}, rests


@cache
def _run() -> re.Pattern[bytes]:
    """Flat facts of one predicate, whose name is the group numbered as its arity; or one other fact; or the end."""
    argument = rb"(?:[\w']++|-\d++|" + STRING + rb")"
    shapes = (rb"\((?:%s, *+){%d}+%s\)\." % (argument, commas, argument) for commas in range(_WIDEST))
    flat = [rb"([\w']++)%s(?:\s*+\%d%s)*+" % (shape, arity, shape) for arity, shape in enumerate(shapes, 1)]
    return re.compile(GAP + rb"(?:" + rb"|".join(flat) + rb'|(?:[^".]++|\.\.|' + STRING + rb")++\.|\Z)")
