"""Reads pedigrees and genotypes, and writes them back with some calls changed."""

from __future__ import annotations

import os
import re

from ...errors import Error, Location
from ...reading import read_text
from ...writing import PACKED_SUFFIXES
from .bed import read_bed
from .linkage import read_ped, read_pre
from .model import MISSING, Chromosome, Genotypes, Marker, People, Reading
from .vcf import read_vcf

__all__ = ["MISSING", "Chromosome", "Genotypes", "Marker", "People", "Reading", "read_genotypes", "stem_and_suffix"]


def read_genotypes(path: str, reading: Reading) -> Genotypes:
    stem, suffix = stem_and_suffix(path)
    if suffix in (".bed", ".bim"):
        return read_bed(stem, reading)
    text = read_text(path)
    if foreign := text.guessed and re.search(rb"(?m)^[^#\n]*?[\x80-\xff]", text.data):
        text.warn_if_guessed(foreign.end() - 1)
    if not text.data.strip():
        raise Error("this file is empty", Location(text.name))
    if suffix == ".vcf" or re.match(rb"\s*(?:##fileformat=VCF|#CHROM\s)", text.data):
        return read_vcf(text, reading)
    if reading.fam:
        raise Error("--fam is for VCF and .bed files; this file has its own pedigree", Location(text.name))
    first_row = re.search(rb"(?m)^[ \t]*[^#\s].*", text.data)
    if suffix != ".ped" and not reading.map and first_row and len(first_row[0].split()) <= 7:
        return read_pre(text, reading)
    return read_ped(text, stem, reading)


def stem_and_suffix(path: str) -> tuple[str, str]:
    stem, suffix = os.path.splitext(path)
    if suffix.lower() in PACKED_SUFFIXES:
        stem, suffix = os.path.splitext(stem)
    return stem, suffix.lower()
