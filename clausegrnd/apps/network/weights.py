"""The weights of nodes, as integers."""

from __future__ import annotations

import math
from collections import Counter
from fractions import Fraction

from ...errors import Error, Location
from ...files.reading import read_text
from ...files.tables import cost_of, headed_column, read_records
from ...model.terms import LARGEST_INTEGER
from .model import Network, node_of


def node_weights(network: Network, source: str) -> tuple[dict[str, int], int]:
    """From `degree` or a file; and the integer that stands for 1."""
    if source == "degree":
        neighbours = {frozenset(map(node_of, link)) for link in network.links}
        return dict(Counter(node for pair in neighbours for node in pair)), 1
    weights: dict[str, Fraction] = {}
    records = read_records(read_text(source), split_lone=lambda cell: cell.rsplit(maxsplit=1))
    column = headed_column(records[0], "weight|cost")
    rows, column = (records, 1) if column is None else (records[1:], column)
    if not rows:
        raise Error("this file has no weights", Location(source))
    for record in rows:
        if len(record.cells) <= max(column, 1):
            raise Error("expected a node and its weight", record.at())
        weight, first = cost_of(record.cells[column], record.at(column)), int(column == 0)
        for node in network.node_index.every(record.cells[first], record.at(first)):
            if weights.setdefault(node, weight) != weight:
                raise Error(f"{node} already has another weight", record.at())
    unit = math.lcm(*(weight.denominator for weight in weights.values()))
    if (sum(weights.values()) + len(network.names)) * unit > LARGEST_INTEGER // 64:
        raise Error("the weights have too many digits", Location(source), "round them, or scale them down")
    return {node: int(weight * unit) for node, weight in weights.items()}, unit
