"""Reads clingo's three kinds of aggregate in one form."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from clingo import ast
from clingo.ast import AST, AggregateFunction, ASTType, ComparisonOperator

from .heads import single_valued
from .ranges import MIRRORED
from .syntax import COMPARISONS, function, has_anonymous, number, read_literal, variables, variables_of

_FUNCTIONS = {
    AggregateFunction.Count: "count",
    AggregateFunction.Sum: "sum",
    AggregateFunction.SumPlus: "sum+",
    AggregateFunction.Min: "min",
    AggregateFunction.Max: "max",
}


class Element(NamedTuple):
    """The tuple `terms` is in the aggregate's set if all `literals` hold."""

    terms: list[AST]
    literals: list[AST]


def function_of(aggregate: AST) -> str:
    return "count" if aggregate.ast_type == ASTType.Aggregate else _FUNCTIONS[AggregateFunction(aggregate.function)]


def bounds_of(aggregate: AST) -> list[tuple[str, AST]]:
    """Each guard, read with the aggregate's value on the left."""
    bounds = []
    if (left := aggregate.left_guard) is not None:
        bounds.append((COMPARISONS[MIRRORED[ComparisonOperator(left.comparison)]], left.term))
    if (right := aggregate.right_guard) is not None:
        bounds.append((COMPARISONS[ComparisonOperator(right.comparison)], right.term))
    return bounds


def elements_of(aggregate: AST) -> Iterator[Element]:
    for index, element in enumerate(aggregate.elements):
        if aggregate.ast_type == ASTType.BodyAggregate:
            yield Element(list(element.terms), list(element.condition))
        elif aggregate.ast_type == ASTType.HeadAggregate:
            yield Element(list(element.terms), [element.condition.literal, *element.condition.condition])
        else:
            yield _counted_literal(element, index)


def _counted_literal(element: AST, index: int) -> Element:
    """In `{ ... }`, each distinct literal counts once."""
    place, condition = element.location, list(element.condition)
    projects = element.literal.sign == ast.Sign.Negation and has_anonymous(element.literal)
    node = element.literal if projects else single_valued(element.literal, condition)
    if projects or (literal := read_literal(node)) is None:
        terms = [number(place, -1 - index), *variables(place, variables_of([node]))]
    else:
        # The name is made one that no #const can replace.
        atom = function(place, "!" + literal.signature.name, list(literal.function.arguments))
        terms = [number(place, literal.positive), atom]
    return Element(terms, [node, *condition])
