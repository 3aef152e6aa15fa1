"""SBML of any level, with the gene rules and flux bounds of its package fbc."""

from __future__ import annotations

import re
from typing import Any

import libsbml

from ...errors import Error, Location, locate
from ...files.reading import Text
from .model import Combination, Network, Reaction
from .safe_xml import root_of

# Annotations are most of a file, and take libSBML most of its time.
_ANNOTATION = re.compile(rb"<annotation>[^<]*+(?><(?!/?annotation|!)[^<]*+)*+</annotation>")
_PSEUDO_TERMS = {627, 628, 629, 630, 632}  # SBO: exchange, demand, biomass, maintenance, sink
_PSEUDO_NAME = re.compile(r"biomass|^(?:R_)?ATPM$", re.IGNORECASE)
_CATALYST_TERMS = {13, 460}


def read_sbml(text: Text) -> Network:
    # Without its prolog the file has no document type. Line breaks stay, for the messages.
    start = root_of(text).start
    body = _ANNOTATION.sub(lambda found: b"\n" * found[0].count(b"\n"), text.data[start:])
    prolog = b'<?xml version="1.0" encoding="UTF-8"?>' + b"\n" * text.data.count(b"\n", 0, start)
    document = libsbml.readSBMLFromString((prolog + body).decode())
    for problem in map(document.getError, range(document.getNumErrors())):
        if problem.isFatal() or (problem.isXML() and problem.isError()):
            raise Error(f"this is not valid SBML: {problem.getShortMessage()}", _place(text, problem))
    model = document.getModel()
    if model is None:
        raise Error("this SBML file has no model", text.at(start))
    if (parts := model.getPlugin("comp")) and parts.getNumSubmodels():
        raise Error("this model has submodels", _place(text, parts.getSubmodel(0)), "flatten it first")

    network = Network(text.name)
    if fbc := model.getPlugin("fbc"):
        network.genes = {gene.getId(): _names(gene.getName(), gene.getLabel()) for gene in fbc.getListOfGeneProducts()}
    values = {parameter.getId(): parameter.getValue() for parameter in model.getListOfParameters()}
    species = {_add_node(network, one, text) for one in model.getListOfSpecies()}
    for source in model.getListOfReactions():
        node = _add_node(network, source, text)
        reaction = network.reactions[node] = _reaction(source, values, network.genes)
        for missing in {*reaction.substrates, *reaction.products} - species:
            raise Error(f"{node} uses the species {missing!r}, which is not declared", _place(text, source))
    return network


def _add_node(network: Network, element: Any, text: Text) -> str:
    node = str(element.getId())
    if not node or node in network.names:
        raise Error(f"the id {node} is used twice" if node else "this has no id", _place(text, element))
    network.names[node] = _names(element.getName())
    return node


def _names(*names: str) -> list[str]:
    return [name.strip() for name in names if name.strip()]


def _reaction(source: Any, values: dict[str, float], genes: dict[str, list[str]]) -> Reaction:
    substrates = [source.getReactant(index).getSpecies() for index in range(source.getNumReactants())]
    products = [source.getProduct(index).getSpecies() for index in range(source.getNumProducts())]
    reversible = source.getReversible()
    catalysts: list[Combination | str] = []
    if fbc := source.getPlugin("fbc"):
        lower, upper = values.get(fbc.getLowerFluxBound(), 0), values.get(fbc.getUpperFluxBound(), 1)
        if not reversible and lower < 0 and upper <= 0:  # it runs backwards only
            substrates, products = products, substrates
        if (rule := fbc.getGeneProductAssociation()) and rule.isSetAssociation():
            catalysts.append(_gene_rule(rule.getAssociation(), genes))
    modifiers = map(source.getModifier, range(source.getNumModifiers()))
    if enzymes := tuple(one.getSpecies() for one in modifiers if one.getSBOTerm() in _CATALYST_TERMS):
        catalysts.append(Combination("any_of", enzymes))
    pseudo = source.getSBOTerm() in _PSEUDO_TERMS or any(map(_PSEUDO_NAME.search, (source.getId(), source.getName())))
    return Reaction(substrates, products, reversible, catalysts, pseudo or not (substrates and products))


def _gene_rule(rule: Any, genes: dict[str, list[str]]) -> Combination | str:
    if rule.isGeneProductRef():
        genes.setdefault(gene := str(rule.getGeneProduct()), [])
        return gene
    parts = tuple(_gene_rule(rule.getAssociation(index), genes) for index in range(rule.getNumAssociations()))
    return Combination("all_of" if rule.isFbcAnd() else "any_of", parts)


def _place(text: Text, element: Any) -> Location:
    lines = text.data.split(b"\n", element.getLine())[:-1]
    return locate(text.name, text.data, sum(len(line) + 1 for line in lines[:-1]))
