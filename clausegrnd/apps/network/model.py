"""A network as the readers give it, and as the directed graph that queries search."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from ...errors import Error, Location, did_you_mean
from ...files.wording import some_of

# A reversible reaction is two vertices, so that no path comes and goes on the same side of it.
Vertex = str | tuple[str, Literal["reverse"]]


class Combination(NamedTuple):
    """Of genes or compounds that catalyse a reaction."""

    needs: Literal["all_of", "any_of"]
    parts: tuple[Combination | str, ...]


class Reaction(NamedTuple):
    substrates: list[str]
    products: list[str]
    reversible: bool
    catalysts: list[Combination | str]  # it needs each
    pseudo: bool = False  # an exchange or the biomass: no chemistry


@dataclass
class Network:
    file: str
    names: dict[str, list[str]] = field(default_factory=dict)  # by node, the best first
    reactions: dict[str, Reaction] = field(default_factory=dict)
    genes: dict[str, list[str]] = field(default_factory=dict)  # those that catalysts name; they are no nodes
    arcs: list[tuple[str, str]] = field(default_factory=list)  # beside those of reactions
    edges: list[tuple[str, str]] = field(default_factory=list)
    regulation: list[tuple[str, str]] = field(default_factory=list)  # the arcs and edges that are marked as such

    def directions(self) -> Iterator[tuple[Vertex, list[str], list[str]]]:
        for node, reaction in self.reactions.items():
            yield node, reaction.substrates, reaction.products
            if reaction.reversible:
                yield (node, "reverse"), reaction.products, reaction.substrates

    def vertices(self, node: str) -> list[Vertex]:
        return [node, (node, "reverse")] if node in self.reactions and self.reactions[node].reversible else [node]

    @cached_property
    def links(self) -> list[tuple[Vertex, Vertex]]:
        """Every step that a path can take, once."""
        links: list[tuple[Vertex, Vertex]] = [*self.arcs, *self.edges, *((head, tail) for tail, head in self.edges)]
        for vertex, substrates, products in self.directions():
            links += [(substrate, vertex) for substrate in substrates] + [(vertex, product) for product in products]
        return list(dict.fromkeys(links))

    def links_among(self, nodes: Iterable[Vertex]) -> list[tuple[Vertex, Vertex]]:
        inside = set(nodes)
        return [link for link in self.links if link[0] in inside and link[1] in inside]

    def label(self, node: str) -> str:
        return next(iter(self.names[node]), node)

    @cached_property
    def node_index(self) -> Index:
        return Index(self.names, "node", self.file)

    @cached_property
    def gene_index(self) -> Index:
        return Index(self.genes, "gene", self.file)

    def facts(self) -> dict[str, list[Any]]:
        edges = {*self.edges, *((head, tail) for tail, head in self.edges)}
        return {
            "node": list(self.names),
            "name": [(node, names[0]) for node, names in self.names.items() if names],
            "reaction": [(vertex,) for vertex, _, _ in self.directions()],
            "opposite": [self.vertices(node) for node, reaction in self.reactions.items() if reaction.reversible],
            "arc": [link for link in self.links if link not in edges],
            "edge": list(dict.fromkeys(self.edges)),
            "regulates": self.regulation,
        }


def node_of(vertex: Vertex) -> str:
    return vertex if isinstance(vertex, str) else vertex[0]


class Index:
    """Finds what a user means: an id; else an id without its prefix, or a name; else those in any case."""

    def __init__(self, names: dict[str, list[str]], kind: str, file: str) -> None:
        self._names, self._kind, self._file = names, kind, file
        self._spellings: dict[str, list[str]] = {}
        self._folded: dict[str, list[str]] = {}
        for node, own in names.items():
            for spelling in dict.fromkeys([node, re.sub(r"^(?:[MRG]_|[a-z]{2,4}:)", "", node), *own]):
                self._spellings.setdefault(spelling, []).append(node)
                self._folded.setdefault(spelling.casefold(), []).append(node)

    def every(self, word: str, location: Location | None = None) -> list[str]:
        found = [word] if word in self._names else self._spellings.get(word) or self._folded.get(word.casefold())
        if not found:
            raise Error(
                f"{self._file} has no {self._kind} called {word}", location, did_you_mean(word, self._spellings)
            )
        return list(dict.fromkeys(found))

    def one(self, word: str, location: Location | None = None) -> str:
        found = self.every(word, location)
        if len(found) > 1:
            raise Error(f"several {self._kind}s are called {word}", location, f"give one id of {some_of(found)}")
        return found[0]
