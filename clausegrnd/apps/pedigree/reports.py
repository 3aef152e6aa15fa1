"""Findings as JSON and as text, in the user's own names."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...files.wording import counted, table_lines
from ..genetics import MISSING, Genotypes
from .alternatives import Weighed
from .conflicts import in_words
from .findings import Findings, Settings

Json = dict[str, Any]

_ALTERNATIVES_SHOWN = 4


def who(data: Genotypes, person: int) -> Json:
    return {"family": data.people.families[person], "id": data.people.ids[person]}


def errors_json(data: Genotypes, findings: Findings, settings: Settings) -> Json:
    markers: list[Json] = [
        {"name": marker.name, "errors": [], "optimal": optimal}
        for marker, optimal in zip(data.markers, findings.optimal.tolist(), strict=True)
    ]
    for index, person in np.argwhere(findings.errors).tolist():
        marker, calls = data.markers[index], data.calls[index]
        entry = who(data, person) | {
            "observed": marker.text(calls[person]),
            "suggested": marker.text(findings.genotypes[index, person]),
        }
        if settings.explain and (conflict := findings.conflicts.get((index, person))):
            entry["conflict"] = [who(data, one) | {"observed": marker.text(calls[one])} for one in sorted(conflict)]
            entry["reason"] = in_words(sorted(conflict), data.people, marker, calls)
        markers[index]["errors"].append(entry)
    for index, entry in enumerate(markers):
        if settings.suspects:
            entry["suspects"] = [who(data, person) for person in np.flatnonzero(findings.suspects[index]).tolist()]
        if findings.log_probabilities is not None:
            entry["log_probability"] = findings.log_probabilities[index]
    by_person = findings.errors.sum(axis=0)
    people: list[Json] = [
        who(data, person) | {"errors": int(by_person[person])} for person in np.flatnonzero(by_person).tolist()
    ]
    families: Counter[str] = Counter()
    for entry in people:
        families[entry["family"]] += entry["errors"]
    report = {
        "errors": int(by_person.sum()),
        "optimal": bool(findings.optimal.all()),
        "markers": markers,
        "people": sorted(people, key=lambda entry: -entry["errors"]),
        "families": [{"family": family, "errors": count} for family, count in families.most_common()],
    }
    if findings.log_probabilities is not None:
        report["log_probability"] = sum(findings.log_probabilities)
    elif not report["optimal"]:
        report["lower_bound"] = findings.fewest_errors
    return report


def errors_text(data: Genotypes, report: Json) -> Iterator[str]:
    name = _Namer(data)
    faulty = [marker for marker in report["markers"] if marker["errors"]]
    for marker in faulty:
        doubt = "" if marker["optimal"] else ", not proved"
        yield f"Marker {marker['name']}: {counted(len(marker['errors']), 'error')}{doubt}"
        for error in marker["errors"]:
            yield f"  {name(error)} is called {error['observed']}; {error['suggested']} would fit"
            if "conflict" in error:
                listed = ", ".join(f"{one['id']} ({one['observed']})" for one in error["conflict"])
                yield f"    {error['reason'] or f'these cannot all be right: {listed}'}"
        if "suspects" in marker:
            yield f"  suspects: {', '.join(map(name, marker['suspects']))}"
    if len(faulty) > 1:
        yield "Errors by person: " + ", ".join(f"{name(entry)} ({entry['errors']})" for entry in report["people"])
    if len(report["families"]) > 1:
        yield "Errors by family: " + ", ".join(f"{entry['family']} ({entry['errors']})" for entry in report["families"])
    summary = f"{counted(report['errors'], 'error')} at {len(faulty)} of {counted(len(data.markers), 'marker')}"
    summary += f", among {counted(data.people.listed, 'person', 'people')}"
    if "log_probability" in report:
        proof = "the most probable explanation" if report["optimal"] else "the most probable so far"
        yield f"{summary}: {proof}, with log probability {report['log_probability']:.4f}"
    elif not report["optimal"]:
        yield f"{summary}: the best so far; at least {report['lower_bound']} are needed"
    else:
        yield summary + ": no fewer will do" * bool(report["errors"])


def genotypes_json(data: Genotypes, findings: Findings, possible: dict[tuple[int, int], list[list[int]]]) -> Json:
    listed: list[Json] = []
    for index, marker in enumerate(data.markers):
        consistent = not findings.errors[index].any()
        people = [
            who(data, person)
            | {
                "observed": marker.text(call) if call[1] != MISSING else None,
                "possible": [marker.text(one) for one in possible.get((index, person), [call] * (call[0] != MISSING))],
                "assigned": marker.text(assigned) if assigned[1] != MISSING else None,
            }
            for person, (call, assigned) in enumerate(
                zip(data.calls[index].tolist(), findings.genotypes[index].tolist(), strict=True)
            )
            if consistent
        ]
        listed.append({"name": marker.name, "consistent": consistent, "people": people})
    return {"markers": listed}


def genotypes_text(data: Genotypes, report: Json) -> Iterator[str]:
    name = _Namer(data)
    for marker in report["markers"]:
        if not marker["consistent"]:
            yield f"Marker {marker['name']} is inconsistent, so no genotype is possible: run `pedigree correct` first"
            continue
        yield f"Marker {marker['name']}"
        rows = [("person", "called", "assigned", "possible")]
        rows += [
            (name(one), one["observed"] or "-", one["assigned"] or "-", " ".join(one["possible"]) or "-")
            for one in marker["people"]
        ]
        yield from table_lines(rows)


def odds_json(data: Genotypes, weighed: list[Weighed]) -> Json:
    conflicts = []
    for index, suspects, best in weighed:
        marker = data.markers[index]
        top = max(chance for suspect in suspects for _, chance in suspect.alternatives)
        entries = [
            who(data, person)
            | {
                "observed": marker.text(data.calls[index, person]),
                "error_probability": doubt,
                "alternatives": [
                    {"genotype": marker.text(list(genotype)), "probability": chance, "odds_against": top / chance}
                    for genotype, chance in alternatives
                ],
            }
            for person, doubt, alternatives in suspects
        ]
        changes = (
            None
            if best is None
            else [who(data, one) | {"suggested": marker.text(list(new))} for one, new in best.items()]
        )
        conflicts.append({"marker": marker.name, "suspects": entries, "map": changes})
    return {"conflicts": conflicts}


def odds_text(data: Genotypes, report: Json) -> Iterator[str]:
    name = _Namer(data)
    for conflict in report["conflicts"]:
        yield f"Marker {conflict['marker']}"
        for suspect in conflict["suspects"]:
            doubt = suspect["error_probability"]
            yield f"  {name(suspect)} ({suspect['observed']}) is wrong with probability {doubt:.3f}"
            for other in suspect["alternatives"][:_ALTERNATIVES_SHOWN]:
                yield "    {genotype}  probability {probability:.3f}  odds against {odds_against:.3g} to 1".format(
                    **other
                )
        if conflict["map"] is None:
            yield "  the suspects together are too wide for the most probable correction"
        else:
            yield "  most probable correction: " + ", ".join(
                f"{name(one)} to {one['suggested']}" for one in conflict["map"]
            )
    if not report["conflicts"]:
        yield "There is no conflict to weigh"


class _Namer:
    def __init__(self, data: Genotypes) -> None:
        self._several_families = len(set(data.people.families)) > 1

    def __call__(self, entry: Json) -> str:
        return f"{entry['family']}:{entry['id']}" if self._several_families else str(entry["id"])
