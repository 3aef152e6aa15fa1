"""Small tools for reading and building clingo's syntax trees.

Each step through a tree is a call into clingo, so where a node's printed text answers a question, that is used.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from clingo import Number, ast
from clingo.ast import AST, ASTType, ComparisonOperator, Sign

from ..model.terms import Signature

_STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
VARIABLE = re.compile(r"(?<![\w'])_*[A-Z][\w']*")

AGGREGATES = (ASTType.Aggregate, ASTType.BodyAggregate, ASTType.HeadAggregate)
COMPARISONS = {
    ComparisonOperator.LessThan: "<",
    ComparisonOperator.LessEqual: "<=",
    ComparisonOperator.Equal: "=",
    ComparisonOperator.NotEqual: "!=",
    ComparisonOperator.GreaterEqual: ">=",
    ComparisonOperator.GreaterThan: ">",
}


class Literal(NamedTuple):
    """A literal over a predicate."""

    signature: Signature
    function: AST  # the atom, without any sign
    minus: bool  # written -p
    sign: Sign

    @property
    def positive(self) -> bool:
        """Whether, read classically, it is true when its atom is."""
        return self.minus == (self.sign == Sign.Negation)


def read_literal(node: AST) -> Literal | None:
    """None for a comparison, a truth value, an aggregate or a conditional literal."""
    if node.ast_type != ASTType.Literal or (atom := node.atom).ast_type != ASTType.SymbolicAtom:
        return None
    return read_atom(atom, Sign(node.sign))


def read_atom(atom: AST, sign: Sign = Sign.NoSign) -> Literal:
    function, minus = atom.symbol, False
    while function.ast_type == ASTType.UnaryOperation:
        function, minus = function.argument, not minus
    return Literal(Signature(function.name, len(function.arguments)), function, minus, sign)


def aggregate_of(node: AST) -> AST | None:
    """The aggregate in a body literal."""
    return atom if node.ast_type == ASTType.Literal and (atom := node.atom).ast_type in AGGREGATES else None


def literals_in(node: AST) -> Iterator[AST]:
    """The plain literals in a head, a body literal or an element, in the order written."""
    match node.ast_type:
        case ASTType.Literal:
            aggregate = aggregate_of(node)
            yield from [node] if aggregate is None else literals_in(aggregate)
        case ASTType.ConditionalLiteral:
            yield node.literal
            yield from node.condition
        case ASTType.BodyAggregateElement:
            yield from node.condition
        case ASTType.HeadAggregateElement:
            yield from literals_in(node.condition)
        case _:
            for element in node.elements:
                yield from literals_in(element)


def code_of(node: AST) -> str:
    """The node's text without the content of its strings."""
    return _STRING.sub('""', str(node))


def variables_of(nodes: Iterable[AST]) -> list[str]:
    """The named variables, each once, in the order written."""
    return list(dict.fromkeys(name for node in nodes for name in VARIABLE.findall(code_of(node))))


def guards_of(aggregate: AST | None) -> list[AST]:
    sides = () if aggregate is None else (aggregate.left_guard, aggregate.right_guard)
    return [guard for guard in sides if guard is not None]


def global_variables(body: Sequence[AST]) -> list[str]:
    """The variables of a body that are not local to a condition or an aggregate element."""
    plain = [node for node in body if node.ast_type == ASTType.Literal and aggregate_of(node) is None]
    return variables_of(plain + [guard for node in body for guard in guards_of(aggregate_of(node))])


def has_anonymous(node: AST) -> bool:
    return bool(re.search(r"(?<![\w'])_(?![\w'])", code_of(node)))


def has_pool(node: AST) -> bool:
    """For a term or a plain literal."""
    return ";" in code_of(node)


def map_children(node: AST, change: Callable[[AST], AST]) -> AST:
    changes: dict[str, AST | list[AST]] = {}
    for key in node.child_keys:
        child = getattr(node, key)
        if child is not None:
            changes[key] = change(child) if isinstance(child, AST) else [change(item) for item in child]
    return node.update(**changes) if changes else node


def number(location: ast.Location, value: int) -> AST:
    return ast.SymbolicTerm(location, Number(value))


def function(location: ast.Location, name: str, arguments: Sequence[AST] = ()) -> AST:
    return ast.Function(location, name, arguments, False)


def variables(location: ast.Location, names: Iterable[str]) -> list[AST]:
    return [ast.Variable(location, name) for name in names]


def atom_literal(location: ast.Location, name: str, arguments: Sequence[AST] = ()) -> AST:
    return ast.Literal(location, Sign.NoSign, ast.SymbolicAtom(function(location, name, arguments)))


def equation(location: ast.Location, left: AST, right: AST) -> AST:
    return ast.Literal(location, Sign.NoSign, ast.Comparison(left, [ast.Guard(ast.ComparisonOperator.Equal, right)]))


def negated(literal: AST) -> AST:
    return literal.update(sign=Sign.NoSign if literal.sign == Sign.Negation else Sign.Negation)
