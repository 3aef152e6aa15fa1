"""The reactions that can run, given the genes and the source compounds."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ...api import ground_within, solve_within
from ...errors import Error
from ...files.library import shipped_encoding
from ...files.reading import read_text
from ...files.tables import read_words
from ...runtime.watch import Watch
from .model import Combination, Network, Vertex, node_of


def activity_facts(network: Network, sources: list[str], genes: list[str], avoid: set[str]) -> dict[str, list[Any]]:
    """Pseudo-reactions are left out: an exchange would make a source of every compound that has one."""
    if not network.reactions:
        raise Error(f"{network.file} has no reactions", mend="this query needs SBML, or a metabolic map in KGML")
    for node in network.reactions.keys() & sources:
        raise Error(f"{node} is a reaction, and a source must be a compound")
    facts: dict[str, list[Any]] = {name: [] for name in ("substrate", "product", "catalyst", "all_of", "any_of")}
    combinations: dict[Combination, int] = {}

    def term(catalyst: Combination | str) -> int | str:
        if isinstance(catalyst, str):
            return catalyst
        if catalyst not in combinations:
            combinations[catalyst] = number = len(combinations)
            facts[catalyst.needs] += [(number, part) for part in [*map(term, catalyst.parts)]]
        return combinations[catalyst]

    for vertex, substrates, products in network.directions():
        reaction = network.reactions[node_of(vertex)]
        if not reaction.pseudo and node_of(vertex) not in avoid:
            facts["substrate"] += [(vertex, compound) for compound in substrates]
            facts["product"] += [(vertex, compound) for compound in products if compound not in avoid]
            facts["catalyst"] += [(vertex, term(catalyst)) for catalyst in reaction.catalysts]
    return facts | {"given": [*sources, *genes]}


def active_vertices(network: Network, facts: dict[str, list[Any]], watch: Watch) -> list[Vertex]:
    answers = solve_within(watch, ground_within(watch, shipped_encoding("network-active"), facts=facts)).answers
    if not answers:  # there is no best so far
        raise KeyboardInterrupt if watch.interrupted else watch.expired()
    running = {vertex for (vertex,) in answers[0].tuples("runs")}
    active = {*running, *facts["given"], *(compound for vertex, compound in facts["product"] if vertex in running)}
    return [vertex for node in network.names for vertex in network.vertices(node) if vertex in active]


def expressed_genes(network: Network, named: Iterable[str], path: str | None, knockouts: Iterable[str]) -> list[str]:
    """All genes, if none is named."""
    genes = {gene for word in named for gene in network.gene_index.every(word)}
    for row in read_words(read_text(path), "genes?|id|name") if path else []:
        genes.update(gene for word in row for gene in network.gene_index.every(word.text, word.location))
    lost = {gene for word in knockouts for gene in network.gene_index.every(word)}
    return sorted((genes if named or path else set(network.genes)) - lost)
