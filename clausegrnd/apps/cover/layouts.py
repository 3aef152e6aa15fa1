"""The files that hold a set cover problem: named sets, a table of 0 and 1, or the layout of the OR-Library."""

from __future__ import annotations

import re
from fractions import Fraction
from itertools import chain

import numpy as np

from ...errors import Error, Location
from ...files.reading import Text
from ...files.tables import Record, cost_of, read_records, split_records
from ...formats.numbers import Numbers
from ...model.rows import Bools
from .problem import Table

MAX_CELLS = 2_000_000_000

_TRUE, _FALSE = ("1", "1.0", "1,0", "true", "x", "yes"), ("0", "0.0", "0,0", "false", "", "no")
_COST = ("cost", "costs", "price", "weight")


def read_table(text: Text, transposed: bool = False) -> Table:
    code = re.sub(rb"(?m)^[ \t]*#.*", b"", text.data)
    if not code.strip():
        raise Error("this file is empty", Location(text.name))
    is_table = re.search(r"\.[ct]sv\b", text.name.lower())
    if not is_table and b":" in code.strip().rpartition(b"\n")[2]:
        return _read_named_sets(text)
    if not is_table and re.match(rb"\s*\d+\s+\d+\s", code) and not re.search(rb"[,;]", code):
        return _read_or_library(text, code)
    return _read_spreadsheet(text, transposed)


def _read_or_library(text: Text, code: bytes) -> Table:
    """The numbers of rows and columns, each column's cost, and for each row how many columns cover it and which."""
    numbers = Numbers(text, code)
    values = numbers.values
    for index in np.flatnonzero(values < 0)[:1]:
        raise Error("no number of an OR-Library file is negative", numbers.location(index))
    rows, columns = values[:2].tolist()
    cut_short = Error(
        f"the file ends before its {rows} rows and {columns} columns do", numbers.location(len(values) - 1)
    )
    if 2 + columns + rows > len(values):
        raise cut_short
    covers, position = _empty(columns, rows, text), 2 + columns
    for row in range(rows):
        if position >= len(values) or position + values[position] >= len(values):
            raise cut_short
        listed = values[position + 1 : position + 1 + values[position]]
        for offset in np.flatnonzero((listed < 1) | (listed > columns))[:1]:
            raise Error(f"the columns are numbered 1 to {columns}", numbers.location(position + 1 + offset))
        covers[listed - 1, row] = True
        position += 1 + len(listed)
    if position < len(values):
        raise Error(f"the file goes on after its {rows} rows", numbers.location(position))
    costs = list(map(Fraction, values[2 : 2 + columns].tolist()))
    return Table(list(range(1, columns + 1)), [f"row {row}" for row in range(1, rows + 1)], covers, costs)


def _read_named_sets(text: Text) -> Table:
    text.warn_if_guessed_anywhere()
    members: dict[str, list[str]] = {}
    costs = []
    for record in split_records(text, lambda line: [line.decode().strip()]):
        location = record.at() if len(members) < 5000 else Location(text.name)
        found = re.fullmatch(r"([^:]+?)\s*(?:\(\s*([^():]*?)\s*\)\s*)?:(.*)", record.cells[0])
        if found is None or found[1] in members:
            cause = (
                "expected NAME: ELEMENTS or NAME (COST): ELEMENTS" if found is None else f"{found[1]} is defined twice"
            )
            raise Error(cause, record.at())
        members[found[1]] = [found[3]]
        costs.append(Fraction(1) if found[2] is None else cost_of(found[2], location))
    separator = "," if any("," in rest for (rest,) in members.values()) else None
    members = {
        name: [word.strip() for word in rest.split(separator) if word.strip()] for name, (rest,) in members.items()
    }
    elements = {name: index for index, name in enumerate(dict.fromkeys(chain.from_iterable(members.values())))}
    covers = _empty(len(members), len(elements), text)
    for index, names in enumerate(members.values()):
        covers[index, [elements[name] for name in names]] = True
    return Table(list(members), list(elements), covers, costs)


def _read_spreadsheet(text: Text, transposed: bool) -> Table:
    """A row for each element and a column for each set. Names, and a row of costs, are optional."""
    records = read_records(text)
    width = max(len(record.cells) for record in records)
    for record in (record for record in records if len(record.cells) != width):
        raise Error(f"this row has {len(record.cells)} cells, and others have {width}", record.at(len(record.cells)))
    grid = [[(record, column) for column in range(width)] for record in records]
    grid = [list(row) for row in zip(*grid, strict=True)] if transposed else grid

    def is_name(cell: tuple[Record[str], int]) -> bool:
        return _content(cell).lower() not in _TRUE + _FALSE

    has_header = any(map(is_name, grid[0][1:] or grid[0]))
    first_cells = [row[0] for row in grid[has_header:]]
    labelled = int(
        len(grid[0]) > 1
        and (2 * sum(map(is_name, first_cells)) >= len(first_cells) or (has_header and not _content(grid[0][0])))
    )
    sets = (
        [_content(cell) for cell in grid[0][labelled:]] if has_header else list(range(1, len(grid[0]) - labelled + 1))
    )
    for index, name in enumerate(sets):
        if name == "" or name in sets[:index]:
            record, column = grid[0][labelled + index]
            raise Error("each set needs a name of its own", record.at(column))
    costs, elements, rows = [Fraction(1)] * len(sets), [], []
    for number, row in enumerate(grid[has_header:], 1):
        if labelled and _content(row[0]).lower() in _COST:
            costs = [cost_of(record.cells[column], record.at(column)) for record, column in row[1:]]
            continue
        for record, column in filter(is_name, row[labelled:]):
            is_cost = has_header and _content(grid[0][column if not transposed else 0]).lower() in _COST
            raise Error("expected 0 or 1", record.at(column), "if the rows are the sets, give --transpose" * is_cost)
        elements.append(_content(row[0]) if labelled else f"row {number}")
        rows.append([_content(cell).lower() in _TRUE for cell in row[labelled:]])
    if not rows:
        raise Error("this table has names, but no rows of 0 and 1", records[0].at())
    return Table(sets, elements, np.array(rows).T.copy(), costs)


def _content(cell: tuple[Record[str], int]) -> str:
    return cell[0].cells[cell[1]]


def _empty(sets: int, elements: int, text: Text) -> Bools:
    if sets * elements > MAX_CELLS:
        raise Error(f"a table of more than {MAX_CELLS:,} cells is not supported", Location(text.name))
    return np.zeros((sets, elements), bool)
