"""The weights of nodes, as integers."""

from __future__ import annotations

import math
from collections import Counter
from fractions import Fraction

from ...errors import Error, Location
from ...reading import read_text
from ...terms import LARGEST_INTEGER
from ..spreadsheets import cost_of, read_records
from .model import Network, node_of


def node_weights(network: Network, source: str) -> tuple[dict[str, int], int]:
    """From `degree` or a file; and the integer that stands for 1."""
    if source == "degree":
        neighbours = {frozenset(map(node_of, link)) for link in network.links}
        return dict(Counter(node for pair in neighbours for node in pair)), 1
    weights: dict[str, Fraction] = {}
    for index, record in enumerate(read_records(read_text(source))):
        cells = record.cells if len(record.cells) > 1 else record.cells[0].rsplit(maxsplit=1)
        if len(cells) != 2:
            raise Error("expected a node and its weight", record.at())
        if index == 0 and cells[1].isalpha():
            continue
        weight = cost_of(cells[1], record.at(1))
        for node in network.node_index.every(cells[0], record.at()):
            if weights.setdefault(node, weight) != weight:
                raise Error(f"{node} already has another weight", record.at())
    unit = math.lcm(*(weight.denominator for weight in weights.values()))
    if (sum(weights.values()) + len(network.names)) * unit > LARGEST_INTEGER // 64:
        raise Error("the weights have too many digits", Location(source), "round them, or scale them down")
    return {node: int(weight * unit) for node, weight in weights.items()}, unit
