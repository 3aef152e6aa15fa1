"""DNA from a FASTA file, trimmed to the part that two primers amplify."""

from __future__ import annotations

import re
from typing import NamedTuple

import numpy as np
from Bio.Data.IUPACData import ambiguous_dna_values
from Bio.Seq import reverse_complement

from ...errors import Error, Location, warn
from ...files.reading import Text
from ...files.wording import some_of


class Species(NamedTuple):
    name: str
    bases: str
    location: Location


def read_fasta(text: Text) -> list[Species]:
    """Biopython's own reader tells no line and takes any letter, so a protein would pass for DNA."""
    text.warn_if_guessed_anywhere()
    data = re.sub(rb"(?m)^[;#].*", lambda comment: b" " * len(comment[0]), text.data)
    if not data.lstrip().startswith(b">"):
        start = len(data) - len(data.lstrip())
        raise Error(
            "a FASTA file begins with a line such as >Candida albicans",
            text.at(start) if data.strip() else Location(text.name),
        )
    species: dict[str, Species] = {}
    for record in re.finditer(rb"(?m)^[ \t]*>(.*)((?>\n(?![ \t]*+>).*+)*+)", data):
        name, location = " ".join(record[1].decode().split()), text.at(*record.span(1))
        if stranger := re.search(rb"(?i)[^ACGTURYSWKMBDHVN\s\d.-]", record[2]):
            raise Error("this is no base of DNA", text.at(record.start(2) + stranger.start()))
        bases = re.sub(r"[\s\d.-]", "", record[2].decode().upper()).replace("U", "T")  # gaps of an alignment go
        if not name or not bases or name in species:
            raise Error(
                "this name is used twice" if name in species else "this record lacks a name or a sequence", location
            )
        species[name] = Species(name, bases, location)
    return list(species.values())


def warn_of_ambiguous_bases(species: list[Species]) -> None:
    if doubtful := [one for one in species if one.bases.strip("ACGT")]:
        cause = f"ambiguous bases may hide a site in {some_of([one.name for one in doubtful], 4)}"
        warn(cause, doubtful[0].location, "the bands shown for them may be wrong")


def amplicons(species: list[Species], forward: str, reverse: str, mismatches: int) -> list[Species]:
    """From the forward primer to the reverse one, both included, on whichever strand they are found."""
    for primer in (forward, reverse):
        if not re.fullmatch("[ACGTRYSWKMBDHVN]+", primer):
            raise Error(f"the primer {primer} is no DNA")
    trimmed, without = [], []
    for one in species:
        for strand in (one.bases, reverse_complement(one.bases)):
            start = _best_match(strand, forward, mismatches)
            inner = (
                None
                if start is None
                else _best_match(strand[start + len(forward) :], reverse_complement(reverse), mismatches)
            )
            if start is not None and inner is not None:
                trimmed.append(one._replace(bases=strand[start : start + len(forward) + inner + len(reverse)]))
                break
        else:
            without.append(one)
    if without and len(trimmed) < 2:
        raise Error(
            "fewer than two sequences hold both primers", without[0].location, "write both primers from 5' to 3'"
        )
    if without:
        warn(f"these lack a primer, and are left out: {some_of([one.name for one in without])}", without[0].location)
    return trimmed


def _best_match(bases: str, primer: str, mismatches: int) -> int | None:
    places = len(bases) - len(primer) + 1
    if places < 1:
        return None
    codes = np.frombuffer(bases.encode(), np.uint8)
    errors = np.zeros(places, np.int64)
    for offset, base in enumerate(primer):
        errors += ~np.isin(codes[offset : offset + places], list(ambiguous_dna_values[base].encode()))
    return int(errors.argmin()) if errors.min() <= mismatches else None
