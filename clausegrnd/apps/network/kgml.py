"""KEGG's pathway maps: their reactions, and the relations between their proteins."""

from __future__ import annotations

from itertools import product

from ...errors import Error
from ...files.reading import Text
from .model import Combination, Network, Reaction
from .safe_xml import Element, root_of

_RELATIONS = ("PPrel", "GErel", "PCrel")  # an ECrel repeats two reactions, and a maplink leaves the map
_MUTUAL = {"binding/association", "dissociation"}


def read_kgml(text: Text) -> Network:
    return _Reader(text).network


class _Reader:
    def __init__(self, text: Text) -> None:
        self.text, self.network = text, Network(text.name)
        root = root_of(text, with_children=True)
        self.entries = {self._attribute(entry, "id"): entry for entry in root.all("entry")}
        for entry in self.entries.values():
            if entry.attributes.get("type") == "compound":
                self._node(entry)
        for reaction in root.all("reaction"):
            self._add_reaction(reaction)
        for relation in root.all("relation"):
            if relation.attributes.get("type") in _RELATIONS:
                self._add_relation(relation)

    def _attribute(self, element: Element, name: str) -> str:
        if not element.attributes.get(name, "").strip():
            raise Error(f"this {element.name} has no {name}", self.text.at(element.start))
        return element.attributes[name].strip()

    def _entry(self, element: Element, attribute: str) -> Element:
        if (key := self._attribute(element, attribute)) not in self.entries:
            raise Error(f"there is no entry with the id {key}", self.text.at(element.start))
        return self.entries[key]

    def _node(self, entry: Element) -> str:
        """An entry may stand for several genes, and any of them names it."""
        node = self._attribute(entry, "name")
        self.network.names.setdefault(node, [*_labels(entry), *(node.split() if " " in node else [])])
        return node

    def _add_reaction(self, element: Element) -> None:
        node = self._attribute(element, "name")
        substrates, products = ([self._node(one) for one in element.all(side)] for side in ("substrate", "product"))
        genes: list[str] = []
        for entry in self.entries.values():
            if set(entry.attributes.get("reaction", "").split()) & set(node.split()):
                own = self._attribute(entry, "name").split()
                self.network.genes |= {gene: [] for gene in own if gene not in self.network.genes}
                self.network.genes[own[0]] = _labels(entry)
                genes += own
        catalysts: list[Combination | str] = [Combination("any_of", tuple(genes))] if genes else []
        reaction = Reaction(substrates, products, element.attributes.get("type") == "reversible", catalysts)
        names = node.split() if " " in node else []
        if node in self.network.names and self.network.reactions.get(node) != reaction:  # drawn again, differently
            node, names = f"{node}#{len(self.network.reactions) + 1}", [node, *names]
        self.network.names[node], self.network.reactions[node] = names, reaction

    def _add_relation(self, relation: Element) -> None:
        pairs = list(
            product(self._members(self._entry(relation, "entry1")), self._members(self._entry(relation, "entry2")))
        )
        kinds = {subtype.attributes.get("name") for subtype in relation.all("subtype")}
        (self.network.edges if kinds and kinds <= _MUTUAL else self.network.arcs).extend(pairs)
        if relation.attributes["type"] == "GErel":
            self.network.regulation += pairs

    def _members(self, entry: Element) -> list[str]:
        return [self._node(self._entry(part, "id")) for part in entry.all("component")] or [self._node(entry)]


def _labels(entry: Element) -> list[str]:
    written = ",".join(graphics.attributes.get("name", "") for graphics in entry.all("graphics")[:1])
    return [label.strip() for label in written.removesuffix("...").split(", ") if label.strip()]
