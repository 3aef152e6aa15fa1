"""The nodes that join almost everything, and so give paths without biochemical meaning."""

from __future__ import annotations

import re

from .model import Network

# BiGG id, KEGG id, and names.
_COMPOUNDS = (
    ("h", "C00080", "H+", "H(+)", "proton"),
    ("h2o", "C00001", "water"),
    ("atp", "C00002"),
    ("adp", "C00008"),
    ("amp", "C00020"),
    ("pi", "C00009", "phosphate", "orthophosphate"),
    ("ppi", "C00013", "diphosphate", "pyrophosphate"),
    ("nad", "C00003", "NAD+", "NAD(+)"),
    ("nadh", "C00004"),
    ("nadp", "C00006", "NADP+", "NADP(+)"),
    ("nadph", "C00005"),
    ("co2", "C00011", "carbon dioxide"),
    ("coa", "C00010", "coenzyme A"),
    ("o2", "C00007", "oxygen"),
    ("nh4", "C00014", "ammonium", "ammonia"),
    ("q8", "C17569", "ubiquinone-8"),
    ("q8h2", "ubiquinol-8"),
)
_SPELLINGS = {spelling.casefold() for compound in _COMPOUNDS for spelling in compound}
_DECORATION = re.compile(r"^(?:M_|cpd:)|_[a-z]\d?$| ?\[[^\]]*\]$")


def currency_compounds(network: Network) -> set[str]:
    return {
        node
        for node, names in network.names.items()
        if node not in network.reactions
        and any(_DECORATION.sub("", word).casefold() in _SPELLINGS for word in (node, *names))
    }


def shortcuts(network: Network) -> set[str]:
    return currency_compounds(network) | {node for node, reaction in network.reactions.items() if reaction.pseudo}
