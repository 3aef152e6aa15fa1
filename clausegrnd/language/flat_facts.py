"""Sorts many facts by predicate, so that clingo need read only those that its own rules use.

A fact is flat if its arguments are integers, names and strings.
"""

from __future__ import annotations

import re
from collections import defaultdict
from functools import cache

from ..terms import Signature
from .scanning import GAP, STRING, blanked_outside
from .sources import Sources

MANY_BYTES = 1 << 16

_WIDEST = 12


def split_facts(sources: Sources, wanted: bool) -> tuple[dict[Signature, bytes], list[bytes]]:
    """The flat facts of each predicate, and for each source its other facts. Few facts all count as others."""
    if not wanted or sum(len(source.scanned.facts) for source in sources.all) < MANY_BYTES:
        return {}, [source.scanned.facts for source in sources.all]
    runs: dict[tuple[bytes, int], list[bytes]] = defaultdict(list)
    rests = []
    for source in sources.all:
        others = []
        for run in _run().finditer(source.scanned.facts):
            if arity := run.lastindex:
                runs[run[arity], arity].append(source.scanned.facts[run.start(arity) : run.end()])
            else:
                others.append(run.span())
        rests.append(blanked_outside(source.scanned.facts, others))
    return {Signature(name.decode(), arity): b"\n".join(texts) for (name, arity), texts in runs.items()}, rests


@cache
def _run() -> re.Pattern[bytes]:
    """Flat facts of one predicate, whose name is the group numbered as its arity; or one other fact; or the end."""
    argument = rb"(?:[\w']++|-\d++|" + STRING + rb")"
    shapes = (rb"\(" + rb", *+".join([argument] * arity) + rb"\)\." for arity in range(1, _WIDEST + 1))
    flat = [rb"([\w']++)%s(?:\s*+\%d%s)*+" % (shape, arity, shape) for arity, shape in enumerate(shapes, 1)]
    return re.compile(GAP + rb"(?:" + rb"|".join(flat) + rb'|(?:[^".]++|\.\.|' + STRING + rb")++\.|\Z)")
