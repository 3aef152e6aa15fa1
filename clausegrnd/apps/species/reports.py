"""The enzymes and their bands, as JSON and as text."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...files.wording import some_of, table_lines
from ..cover.reports import covers_json, summary
from ..cover.solving import Covers
from .digestion import Digests


def species_json(digests: Digests, found: Covers, every: bool, names: list[str], shown: list[str]) -> dict[str, Any]:
    report = covers_json(digests.table, found, every)
    used = dict.fromkeys(enzyme for cover in report["covers"] for enzyme in cover)
    return report | {
        "inseparable": digests.inseparable,
        "alternatives": {enzyme: digests.alternatives[enzyme] for enzyme in used},
        "bands": {enzyme: dict(zip(names, digests.patterns[enzyme], strict=True)) for enzyme in shown},
    }


def species_text(report: dict[str, Any], names: list[str]) -> Iterator[str]:
    bands = report["bands"]
    rows = [[name, *(" ".join(map(str, bands[enzyme][name])) or "-" for enzyme in bands)] for name in names]
    yield from table_lines([["bands in bp", *bands], *rows]) if bands else ()
    for number, cover in enumerate(report["covers"], 1):
        yield f"Set {number}: {', '.join(cover) or 'no enzyme is needed'}"
    for enzyme, others in report["alternatives"].items():
        yield from [f"  {enzyme} gives the same bands as {some_of(others)}"] * bool(others)
    for one, other in report["inseparable"]:
        yield f"No enzyme separates {one} from {other}"
    yield summary(report, "set")
