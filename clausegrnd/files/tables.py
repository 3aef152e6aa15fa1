"""Tables as spreadsheets save them: with commas, semicolons or tabs, and perhaps a title above."""

from __future__ import annotations

import csv
import re
from fractions import Fraction
from typing import NamedTuple

from ..errors import Error, Location
from .reading import Text


class Record(NamedTuple):
    text: Text
    start: int
    cells: list[str]

    def at(self, cell: int = 0) -> Location:
        """The cell's place, if its text can be found in the line."""
        position = self.start
        for content in self.cells[: cell + 1]:
            found = self.text.data.find(content.encode(), position, position + 100_000)
            position = position if found < 0 else found + len(content.encode())
        length = len(self.cells[cell].encode()) if cell < len(self.cells) else 0
        return self.text.at(max(position - length, self.start), position)


class Word(NamedTuple):
    text: str
    record: Record
    column: int

    @property
    def location(self) -> Location:
        return self.record.at(self.column)


def read_words(text: Text, *headings: str) -> list[list[Word]]:
    """Each row as words. If the first row matches the `headings`, only their columns count, in that order."""
    records = read_records(text)
    first = [cell.lower() for cell in records[0].cells]
    found = [next((at for at, cell in enumerate(first) if re.fullmatch(one, cell)), None) for one in headings]
    columns = [column for column in found if column is not None]
    has_heading = None not in found
    rows = (
        [
            Word(word, record, column)
            for column in (columns if has_heading else range(len(record.cells)))
            for word in " ".join(record.cells[column : column + 1]).split()
        ]
        for record in records[has_heading:]
    )
    return list(filter(None, rows))


def read_records(text: Text) -> list[Record]:
    """The rows that are not blank or `#` comments, with their cells trimmed and without empty columns at the end."""
    text.warn_if_guessed_anywhere()
    content = text.data.decode()
    lines = content.split("\n")
    unquoted = re.sub(r'"[^"]*"', "", "\n".join(line for line in lines[:200] if not line.startswith("#")))
    declared = re.match(r"sep=(.)$", lines[0])
    # Commas may also be decimal marks, so they count less.
    delimiter = declared[1] if declared else max("\t;,|", key=lambda mark: unquoted.count(mark) / (1 + (mark in ",|")))
    starts = [0]
    for line in lines:
        starts.append(starts[-1] + len(line.encode()) + 1)
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    records, first = [], 0
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            if any(cells) and not lines[first].startswith("#") and not (declared and first == 0):
                records.append(Record(text, starts[first], cells))
            first = reader.line_num
    except csv.Error as error:
        raise Error(f"this row is malformed: {error}", text.at(starts[first])) from None
    if not records:
        raise Error("this file has no rows", Location(text.name))
    width = max(max(index for index, cell in enumerate(record.cells) if cell) for record in records) + 1
    records = [record._replace(cells=record.cells[:width]) for record in records]
    while width > 1 and len(records) > 1 and not any(records[0].cells[1:]) and not _is_padded_row(records):
        del records[0]  # a title
    return records


def _is_padded_row(records: list[Record]) -> bool:
    """Whether the first row's emptiness is nothing special: the last row has just one cell too."""
    return not any(records[-1].cells[1:]) and len(records[0].cells[0].split()) == 1


def cost_of(word: str, location: Location) -> Fraction:
    if not re.fullmatch(r"\d{1,10}(?:[.,]\d{0,6})?|[.,]\d{1,6}|\d(?:[.,]\d{1,6})?[eE][-+]?0{0,2}\d", word, re.ASCII):
        raise Error("expected a cost that is not negative, such as 3 or 2.5", location)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", word):
        raise Error(
            f"the comma in {word} could be a decimal mark or separate thousands", location, "use a point, or none"
        )
    return Fraction(word.replace(",", ".").removesuffix("."))
