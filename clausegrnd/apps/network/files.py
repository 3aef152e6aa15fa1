"""Tells a network file's format, and has it read."""

from __future__ import annotations

import re

from ...errors import Error, Location
from ...files.reading import read_text
from .edge_lists import read_edge_list, read_sif
from .model import Network
from .safe_xml import root_of


def read_network(path: str, layout: str | None = None, directed: bool = False) -> Network:
    text = read_text(path)
    text.warn_if_guessed_anywhere()
    if layout is None and re.search(r"\.sif(?:\.(?:gz|xz|bz2))?$", path, re.IGNORECASE):
        layout = "sif"
    if layout is None and re.match(rb"\s*<[?!a-zA-Z]", text.data):
        root = root_of(text)
        layout = {"sbml": "sbml", "pathway": "kgml"}.get(root.name.rpartition(":")[2])
        if layout is None:
            raise Error("this XML file is neither SBML nor KGML", text.at(root.start))
    if layout == "sbml":
        from .sbml import read_sbml

        network = read_sbml(text)
    elif layout == "kgml":
        from .kgml import read_kgml

        network = read_kgml(text)
    elif layout == "sif":
        network = read_sif(text, directed)
    else:
        network = read_edge_list(text, directed, may_be_sif=layout is None)
    if not network.names:
        raise Error("this network has no nodes", Location(text.name))
    return network
