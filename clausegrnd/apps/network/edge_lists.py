"""Networks as lines of text: Cytoscape's SIF, and edge lists."""

from __future__ import annotations

import re

from ...errors import Error, warn
from ...files.reading import Text
from ...files.tables import Record, headed_column, read_records, split_records
from .model import Network

_NUMBERED = r"(?:node|gene|protein|interactor|id|name|symbol|vertex)[ _.]?"
_SUFFIX = r"(?:[ _.]?(?:node|id|name|gene|symbol|genesymbol))?"
_TAIL_HEADING = rf"(?:source|from|src|tail|start|tf|regulator){_SUFFIX}|{_NUMBERED}[1a]"
_HEAD_HEADING = rf"(?:target|to|dst|head|end|destination){_SUFFIX}|{_NUMBERED}[2b]"
_KIND_HEADING = r"(?:interaction|relation|edge)?[ _]?(?:type)?"
_REGULATION = re.compile(r"pd|regulates|regulation|controls-expression-of|expression|repression", re.IGNORECASE)


def read_sif(text: Text, directed: bool) -> Network:
    """As in Cytoscape, names may hold spaces if the file has tabs between them."""
    separator = "\t" if re.search(rb"\S *\t[ \t]*\S", text.data) else None

    def cells(line: bytes) -> list[str]:
        return [cell.strip() for cell in line.decode().split(separator) if cell.strip()]

    return _from_sif(text, list(split_records(text, cells)), directed)


def read_edge_list(text: Text, directed: bool, may_be_sif: bool) -> Network:
    records = read_records(text, split_lone=str.split)
    columns = _heading(records)
    if columns is None and may_be_sif and _looks_like_sif(records):
        return _from_sif(text, [record._replace(cells=[*filter(None, record.cells)]) for record in records], directed)
    network = Network(text.name)
    for record in records[1:] if columns else records:
        tail, head, kind = (dict(enumerate(record.cells)).get(column, "") for column in columns or (0, 1, -1))
        if not (tail and head):
            raise Error("expected two nodes in this row", record.at())
        _link(network, tail, kind, head, directed)
    return network


def _from_sif(text: Text, records: list[Record[str]], directed: bool) -> Network:
    network = Network(text.name)
    for record in records:
        tail, *rest = record.cells
        if len(rest) == 1:
            raise Error("expected a node, a kind of interaction, and one or more nodes", record.at())
        if not rest and re.fullmatch(r"\S+ +(?:pp|pd) +\S.*", tail):
            raise Error("this line has spaces where the others have tabs", record.at(), "use tabs throughout")
        network.names.setdefault(tail, [])
        for head in rest[1:]:
            _link(network, tail, rest[0], head, directed)
    return network


def _link(network: Network, tail: str, kind: str, head: str, directed: bool) -> None:
    network.names.setdefault(tail, [])
    network.names.setdefault(head, [])
    (network.arcs if directed else network.edges).append((tail, head))
    if _REGULATION.fullmatch(kind):
        network.regulation.append((tail, head))


def _heading(records: list[Record[str]]) -> tuple[int, int, int] | None:
    """The columns of the two nodes and of the kind, if the first row names them and is no edge itself."""
    found = (headed_column(records[0], heading) for heading in (_TAIL_HEADING, _HEAD_HEADING, _KIND_HEADING))
    tail, head, kind = (-1 if column is None else column for column in found)
    named = {records[0].cells[column] for column in (tail, head) if column >= 0}
    if not named or any(named.intersection(row.cells) for row in records[1:]):
        return None
    if len(named) == 1:
        warn(
            "this row looks like a heading, but is read as an edge",
            records[0].at(),
            "head the two columns source and target",
        )
        return None
    return tail, head, kind


def _looks_like_sif(records: list[Record[str]]) -> bool:
    """Whether the third column holds nodes and the second does not."""
    rows = [record.cells for record in records if len(record.cells) > 2]
    tails, kinds, heads = ({row[column] for row in rows} for column in range(3))
    return bool(rows) and not kinds & (tails | heads) and bool(tails & heads or kinds <= {"pp", "pd"})
