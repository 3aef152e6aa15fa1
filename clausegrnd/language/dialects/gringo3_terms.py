"""gringo 3 terms and literals as modern text. A pool there binds tighter than a comma, and is taken apart here."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from itertools import count, product
from typing import Any

from lark import Token, Tree

Node = Any  # a lark Tree, a Token, or None for an absent part

MOST_ALTERNATIVES = 100_000

_SPELLINGS = {"#div": "/", "#mod": "\\", "#pow": "**", "#infimum": "#inf", "#supremum": "#sup", "==": "="}


class TooManyAlternatives(Exception):
    pass


def combinations(parts: Iterable[list[str]]) -> list[tuple[str, ...]]:
    lists, size = list(parts), 1
    for options in lists:
        size *= len(options)
    if size > MOST_ALTERNATIVES:
        raise TooManyAlternatives
    return list(product(*lists))


def spelled(token: Token) -> str:
    return _SPELLINGS.get(token, str(token))


def variables_in(nodes: Iterable[Node]) -> list[str]:
    trees = [node if isinstance(node, Tree) else Tree("", [node]) for node in nodes if node is not None]
    tokens = (token for tree in trees for token in tree.scan_values(lambda value: isinstance(value, Token)))
    return list(dict.fromkeys(str(token) for token in tokens if token.type == "VARIABLE"))


def atom_of(term: Node) -> tuple[str, Node] | None:
    """The sign and the function of a term that can be an atom."""
    if len(term.children) > 1 or len(term.children[0].children) > 1:
        return None
    operand, sign = term.children[0].children[0], ""
    if operand.data == "signed" and operand.children[0] == "-":
        operand, sign = operand.children[1], "-"
    return (sign, operand) if operand.data == "function" else None


class Terms:
    """With `taken` names given, each interval and `_` gets a new variable, so that instances can be told apart."""

    def __init__(self, taken: Iterable[str] | None = None) -> None:
        self.variables: list[str] = []
        self.equations: list[str] = []
        self._fresh: Callable[[], str] | None = None
        self._negated = False
        if taken is not None:
            used = set(taken)
            self._fresh = (name for number in count(1) if (name := f"V{number}") not in used).__next__

    def literal(self, node: Node) -> list[str]:
        first = node.children[0]
        if isinstance(first, Tree) and first.data == "truth":
            return [str(first.children[0])]
        if isinstance(first, Tree):
            return [f"{left} = {right}" for left, right in combinations(map(self.term, first.children))]
        negation, left, comparison, right = node.children
        prefix, self._negated = "not " if negation else "", bool(negation)
        texts = self.term(left)
        self._negated = False
        if comparison is None:
            return [prefix + text for text in texts]
        return [
            f"{prefix}{one} {spelled(comparison)} {other}" for one, other in combinations([texts, self.term(right)])
        ]

    def conditions(self, *nodes: Node) -> list[str]:
        literals = (child for node in nodes if node for child in node.children if isinstance(child, Tree))
        return [text for literal in literals for text in self.literal(literal)]

    def pooled(self, term: Node) -> str:
        """One modern term that has all the alternatives."""
        texts = self.term(term)
        if len(texts) == 1:
            return texts[0]
        if (atom := atom_of(term)) is None:
            return f"({';'.join(texts)})"
        return f"{atom[0]}{atom[1].children[0]}({';'.join(text[text.index('(') + 1 : -1] for text in texts)})"

    def term(self, node: Node) -> list[str]:
        """The alternatives of a term."""
        if isinstance(node, Token):
            return [self._named("_") if node == "_" and self._fresh and not self._negated else spelled(node)]
        children = [child for child in node.children if child is not None]
        if node.data == "term":
            return [text for child in children for text in self.term(child)]
        if node.data == "function":
            name, *lists = children
            return [f"{name}({text})" for arguments in lists for text in self.term(arguments)] or [str(name)]
        rows = combinations(map(self.term, children))
        match node.data:
            case "arguments":
                return [",".join(row) for row in rows]
            case "tuple":
                return [re.sub(",,$", ",", ",".join(row)).join("()") for row in rows]
            case "absolute":
                return [f"|{row[0]}|" for row in rows]
            case "prefixed":
                return [f"(({left}){operator}({right}))" for operator, left, right in rows]
        return [self._named("".join(row)) if ".." in row and self._fresh else "".join(row) for row in rows]

    def _named(self, text: str) -> str:
        assert self._fresh is not None
        self.variables.append(name := self._fresh())
        self.equations += [] if text == "_" else [f"{name} = {text}"]
        return name
