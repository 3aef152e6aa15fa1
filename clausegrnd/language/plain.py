"""Restates a rule for the joins, if it is plain: made of literals, comparisons, intervals and arithmetic."""

from __future__ import annotations

import re
from collections.abc import Iterable
from itertools import count, pairwise

from clingo.ast import AST, ASTType, BinaryOperator, ComparisonOperator, Sign, UnaryOperator

from ..errors import Location
from ..joins.rules import (
    Comparison,
    Compound,
    Head,
    Interval,
    Literal,
    Lookup,
    Match,
    Operation,
    PlainRule,
    Symbol,
    Term,
    bound_by,
    variables_in,
    variables_of,
)
from ..model.terms import Signature
from .messages import SILENT_FILE
from .syntax import COMPARISONS, VARIABLE

_MOST_LITERALS = 100
_BINARY = {
    BinaryOperator.Plus: "+",
    BinaryOperator.Minus: "-",
    BinaryOperator.Multiplication: "*",
    BinaryOperator.Division: "/",
    BinaryOperator.Modulo: "\\",
    BinaryOperator.And: "&",
    BinaryOperator.Or: "?",
    BinaryOperator.XOr: "^",
}
_UNARY = {UnaryOperator.Minus: "minus", UnaryOperator.Negation: "~", UnaryOperator.Absolute: "abs"}
_NEGATED = {"=": "!=", "!=": "=", "<": ">=", "<=": ">", ">": "<=", ">=": "<"}
_SIMPLE = r"(?:[\w']+|-\d{1,9})"
_SIMPLE_ATOM = re.compile(rf"(\W?[\w']*)\(({_SIMPLE}(?:,{_SIMPLE})*)\)")

_fresh_numbers = count()


class _NotPlain(Exception):
    pass


def plain_rule(rule: AST, place: Location | None = None) -> PlainRule | None:
    try:
        body = _conjunction(rule.body)
        is_item = rule.head.ast_type == ASTType.Disjunction
        if rule.head.ast_type == ASTType.Literal:
            heads = [Head(*_head_atom(rule.head, body), [])]
        else:
            heads = list(map(_head, rule.head.elements))
        bound = _require_bound(body, (), set())
        for head in heads:
            _require_bound(head.condition, head.arguments, bound)
    except (_NotPlain, RecursionError):
        return None
    if is_item and any(head.condition for head in heads):
        heads.reverse()  # back into the order as written; see Item.rules
    return PlainRule(heads, body, is_item, place)


def _require_bound(literals: list[Literal], terms: Iterable[Term], outer: set[str]) -> set[str]:
    bound = bound_by(literals, outer)
    if len(literals) > _MOST_LITERALS or not variables_in(terms).union(*map(variables_of, literals)) <= bound:
        raise _NotPlain
    return bound


def _head(element: AST) -> Head:
    condition = _conjunction(element.condition)
    return Head(*_head_atom(element.literal, condition), condition)


def _head_atom(literal: AST, beside: list[Literal]) -> tuple[Signature, tuple[Term, ...]]:
    signature, arguments = _atom(literal.atom, beside)
    return signature, tuple(_fresh() if term is None else term for term in arguments)  # `_` there is never bound


def _conjunction(nodes: Iterable[AST]) -> list[Literal]:
    literals: list[Literal] = []
    for node in nodes:
        if node.ast_type != ASTType.Literal:
            raise _NotPlain
        atom, negated = node.atom, node.sign == Sign.Negation
        match atom.ast_type:
            case ASTType.SymbolicAtom if node.sign == Sign.NoSign:
                _add_match(*_atom(atom, literals), literals)
            case ASTType.SymbolicAtom:
                literals.append(Lookup(*_atom(atom, literals), wanted=not negated))
            case ASTType.Comparison:
                _add_comparison(atom, negated, literals)
            case ASTType.BooleanConstant:
                literals += [Comparison((Symbol("0"),), "=", (Symbol("1"),))] * (bool(atom.value) == negated)
            case _:
                raise _NotPlain
    return literals


def _add_match(signature: Signature, arguments: tuple[Term | None, ...], literals: list[Literal]) -> None:
    names: list[str] = []
    for term in arguments:
        names.append(term if isinstance(term, str) and term not in names else _fresh())
        if term is not None and term is not names[-1]:
            literals.append(Comparison((names[-1],), "=", (_not_a_pattern(term),)))
    literals.append(Match(signature, tuple(names)))


def _add_comparison(chain: AST, negated: bool, literals: list[Literal]) -> None:
    guards = list(chain.guards)
    if len(guards) > 1 and (negated or ".." in str(chain)):
        raise _NotPlain
    operators = [COMPARISONS[ComparisonOperator(guard.comparison)] for guard in guards]
    if negated:
        operators = [_NEGATED[operator] for operator in operators]
    first, nodes = chain.term, [guard.term for guard in guards]
    if operators == ["="] and nodes[0].ast_type == ASTType.Interval and VARIABLE.fullmatch(str(first)):
        literals.append(Interval(str(first), _term(nodes[0].left, literals), _term(nodes[0].right, literals)))
        return
    terms = (_term(node, literals) for node in [first, *nodes])
    for operator, (left, right) in zip(operators, pairwise(terms), strict=True):
        lefts, rights = _compared_parts(left, right)
        if operator == "=":
            literals += [Comparison((one,), "=", (other,)) for one, other in zip(lefts, rights, strict=True)]
        else:
            literals.append(Comparison(lefts, operator, rights))


def _compared_parts(left: Term, right: Term) -> tuple[tuple[Term, ...], tuple[Term, ...]]:
    """Two compounds of one shape compare as their arguments do."""
    if isinstance(left, Compound) and isinstance(right, Compound) and _shape(left) == _shape(right):
        return tuple(map(_not_a_pattern, left.arguments)), tuple(map(_not_a_pattern, right.arguments))
    return (_not_a_pattern(left),), (_not_a_pattern(right),)


def _shape(term: Compound) -> tuple[str, int]:
    return term.name, len(term.arguments)


def _not_a_pattern(term: Term) -> Term:
    """clingo takes a term apart to match f(X,Y). Joins could only try all X and Y."""
    if isinstance(term, Compound) and variables_in([term]):
        raise _NotPlain
    return term


def _atom(atom: AST, beside: list[Literal]) -> tuple[Signature, tuple[Term | None, ...]]:
    arguments: list[Term | None]
    if (simple := _SIMPLE_ATOM.fullmatch(str(atom))) and not simple[1].startswith("-"):
        name = simple[1]
        arguments = [
            None if word == "_" else word if VARIABLE.match(word) else Symbol(word) for word in simple[2].split(",")
        ]
    elif (function := atom.symbol).ast_type == ASTType.Function:
        name = function.name
        arguments = [None if str(node) == "_" else _term(node, beside) for node in function.arguments]
    else:
        raise _NotPlain
    return Signature(name, len(arguments)), tuple(arguments)


def _term(node: AST, beside: list[Literal]) -> Term:
    """An interval becomes a new variable, and a literal `beside` it."""
    match node.ast_type:
        case ASTType.Variable if (name := str(node.name)) != "_":
            return name
        case ASTType.SymbolicTerm:
            return Symbol(str(node))
        case ASTType.Function if not node.external:
            arguments = tuple(_term(argument, beside) for argument in node.arguments)
            return Compound(node.name, arguments) if arguments else Symbol(node.name or "()")
        case ASTType.UnaryOperation:
            return Operation(_UNARY[UnaryOperator(node.operator_type)], (_term(node.argument, beside),))
        case ASTType.BinaryOperation if node.location.begin.filename == SILENT_FILE:
            return _term(node.left, beside)  # the rest is a check for overflow, which joins notice themselves
        case ASTType.BinaryOperation if operator := _BINARY.get(BinaryOperator(node.operator_type)):
            return Operation(operator, (_term(node.left, beside), _term(node.right, beside)))
        case ASTType.Interval:
            interval = Interval(_fresh(), _term(node.left, beside), _term(node.right, beside))
            beside.append(interval)
            return interval.variable
    raise _NotPlain


def _fresh() -> str:
    return f"#{next(_fresh_numbers)}"
