"""Bounds on the integers that a term can hold, found without grounding.

Each domain predicate gets one range for all integers in its atoms. The bounds are loose but never too tight; they
only decide which operations need an overflow check.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from clingo import SymbolType
from clingo.ast import AST, ASTType, BinaryOperator, ComparisonOperator, Sign, UnaryOperator

from ..model.terms import LARGEST_INTEGER, SMALLEST_INTEGER, Signature
from .syntax import read_literal, variables_of

_ROUNDS_BEFORE_GIVING_UP = 3  # a range that keeps growing is recursive


class Range(NamedTuple):
    low: int
    high: int

    @property
    def fits(self) -> bool:
        return self.low >= SMALLEST_INTEGER and self.high <= LARGEST_INTEGER

    @property
    def magnitude(self) -> int:
        return max(-self.low, self.high)


ANY = Range(SMALLEST_INTEGER, LARGEST_INTEGER)
_NO_INTEGER = Range(0, 0)
_TOO_LARGE = Range(-(2**32), 2**32)

Scope = dict[str, Range]  # the variables that are surely bound


def hull(ranges: Iterable[Range]) -> Range:
    lows, highs = zip(*(list(ranges) or [_NO_INTEGER]), strict=True)
    return Range(min(lows), max(highs))


def _quotient(left: int, right: int) -> int:
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def _power(left: int, right: int) -> int:
    if right < 0:
        return _quotient(0, left)
    return int(left ** (right if abs(left) < 2 else min(right, 32 + right % 2)))  # far enough to be too large


# clingo's operations, but without wrapping. An undefined one raises ZeroDivisionError.
EXACT: dict[BinaryOperator, Callable[[int, int], int]] = {
    BinaryOperator.Plus: operator.add,
    BinaryOperator.Minus: operator.sub,
    BinaryOperator.Multiplication: operator.mul,
    BinaryOperator.Division: _quotient,
    BinaryOperator.Modulo: lambda left, right: left - right * _quotient(left, right),
    BinaryOperator.Power: _power,
    BinaryOperator.And: operator.and_,
    BinaryOperator.Or: operator.or_,
    BinaryOperator.XOr: operator.xor,
}


def constant_terms(definitions: list[AST]) -> dict[str, AST]:
    """The term that each constant stands for. `-c` and [override] beat a default."""
    return {node.name: node.value for node in sorted(definitions, key=lambda node: -node.is_default)}


class Ranges:
    def __init__(self, constants: dict[str, AST], varying: Iterable[Signature]) -> None:
        self._constants = constants
        self._varying = set(varying)
        self._predicates: dict[Signature, Range] = {}

    def learn(self, facts: dict[Signature, Range], rules: list[AST]) -> None:
        """Find the range of each domain predicate."""
        self._predicates = dict(facts)
        heads = [(read_literal(rule.head), list(rule.body)) for rule in rules]
        pending = [(head, body) for head, body in heads if head and head.signature not in self._varying]
        growths: dict[Signature, int] = {}
        while pending:
            grown = set()
            for head, body in pending:
                before = self._predicates.get(head.signature, _NO_INTEGER)
                after = hull([before, self.of(head.function, self.scope(body, {}))])
                if after != before:
                    hopeless = growths.get(head.signature, 0) >= _ROUNDS_BEFORE_GIVING_UP
                    self._predicates[head.signature] = ANY if hopeless else after
                    grown.add(head.signature)
            growths |= {signature: growths.get(signature, 0) + 1 for signature in grown}
            pending = [(head, body) for head, body in pending if body] if grown else []

    def scope(self, literals: Iterable[AST], outer: Scope) -> Scope:
        """The scope inside a body or a condition."""
        scope = dict(outer)
        comparisons: list[tuple[AST, ComparisonOperator, AST]] = []
        for node in literals:
            if node.ast_type != ASTType.Literal or node.sign != Sign.NoSign:
                continue
            if (literal := read_literal(node)) and literal.signature not in self._varying:
                found = self._predicates.get(literal.signature, _NO_INTEGER)
                for name in _matched_variables(literal.function):
                    scope[name] = min(found, scope.get(name, ANY), key=lambda bounds: bounds.magnitude)
            elif node.atom.ast_type == ASTType.Comparison:
                comparisons += _links(node.atom)
            elif node.atom.ast_type in (ASTType.BodyAggregate, ASTType.Aggregate):
                for guard in (node.atom.left_guard, node.atom.right_guard):
                    if guard is not None and guard.comparison == ComparisonOperator.Equal:
                        scope = dict.fromkeys(_matched_variables(guard.term), ANY) | scope
        while self._bind_by_comparisons(comparisons, scope):
            pass
        return scope

    def of(self, term: AST, scope: Scope) -> Range:
        """The range of a term whose operations are checked, and so stay within 32 bits."""
        match term.ast_type:
            case ASTType.Variable:
                return scope.get(term.name, ANY)
            case ASTType.SymbolicTerm:
                symbol = term.symbol
                if symbol.type == SymbolType.Number:
                    return Range(symbol.number, symbol.number)
                return self.of_constant(str(symbol))
            case ASTType.Function:
                return ANY if term.external else hull(self.of(argument, scope) for argument in term.arguments)
            case ASTType.Interval:
                return hull([self.of(term.left, scope), self.of(term.right, scope)])
        low, high = self.unchecked(term, scope)
        return Range(min(max(low, ANY.low), ANY.high), max(min(high, ANY.high), ANY.low))

    def of_constant(self, name: str) -> Range:
        if name not in self._constants:
            return _NO_INTEGER
        term = self._constants.pop(name)  # so that a cyclic definition ends; clingo reports it
        try:
            return self.of(term, {})
        finally:
            self._constants[name] = term

    def unchecked(self, operation: AST, scope: Scope) -> Range:
        """The range that a unary or binary operation would have if integers had no limit."""
        if operation.ast_type == ASTType.BinaryOperation:
            kind = BinaryOperator(operation.operator_type)
            return _combine(kind, self.of(operation.left, scope), self.of(operation.right, scope))
        low, high = inner = self.of(operation.argument, scope)
        match UnaryOperator(operation.operator_type):
            case UnaryOperator.Negation:
                return Range(~high, ~low)
            case UnaryOperator.Absolute:
                return Range(max(0, low, -high), inner.magnitude)
        if low == SMALLEST_INTEGER and str(operation.argument) == str(low):
            return inner  # this is how clingo's parser holds -2147483648
        if low == high and operation.argument.ast_type != ASTType.Function:
            return Range(-high, -low)
        return hull([inner, Range(-high, -low)])  # the minus of -f(1) leaves the 1

    def _bind_by_comparisons(self, links: list[tuple[AST, ComparisonOperator, AST]], scope: Scope) -> bool:
        lows: dict[str, int] = {}
        highs: dict[str, int] = {}
        for left, comparison, right in links:
            equal = comparison == ComparisonOperator.Equal
            if (equal or left.ast_type == ASTType.Variable) and scope.keys() >= set(variables_of([right])):
                low, high = self.of(right, scope)
                for name in set(_matched_variables(left)) - scope.keys():
                    if equal or comparison in (ComparisonOperator.GreaterThan, ComparisonOperator.GreaterEqual):
                        lows[name] = low
                    if equal or comparison in (ComparisonOperator.LessThan, ComparisonOperator.LessEqual):
                        highs[name] = high
        bound = {name: Range(*sorted((lows[name], highs[name]))) for name in lows.keys() & highs.keys()}
        scope.update(bound)
        return bool(bound)


MIRRORED = {
    ComparisonOperator.GreaterThan: ComparisonOperator.LessThan,
    ComparisonOperator.LessThan: ComparisonOperator.GreaterThan,
    ComparisonOperator.GreaterEqual: ComparisonOperator.LessEqual,
    ComparisonOperator.LessEqual: ComparisonOperator.GreaterEqual,
    ComparisonOperator.Equal: ComparisonOperator.Equal,
    ComparisonOperator.NotEqual: ComparisonOperator.NotEqual,
}


def _links(comparison: AST) -> Iterator[tuple[AST, ComparisonOperator, AST]]:
    """Each pair of a chain such as 1 < X < 5, read from both sides."""
    left = comparison.term
    for guard in comparison.guards:
        kind = ComparisonOperator(guard.comparison)
        yield left, kind, guard.term
        yield guard.term, MIRRORED[kind], left
        left = guard.term


def _matched_variables(term: AST) -> Iterator[str]:
    """The variables that stand under function symbols only, and so take parts of a matched value as they are."""
    if term.ast_type == ASTType.Variable:
        if term.name != "_":
            yield term.name
    elif term.ast_type == ASTType.Function and not term.external:
        for argument in term.arguments:
            yield from _matched_variables(argument)


def _combine(kind: BinaryOperator, left: Range, right: Range) -> Range:
    if (
        kind in (BinaryOperator.Division, BinaryOperator.Modulo)
        and left.low == ANY.low
        and right.low <= -1 <= right.high
    ):
        return _TOO_LARGE  # the processor traps on the smallest integer over -1
    exact = left.low == left.high and right.low == right.high
    if exact or kind in (BinaryOperator.Plus, BinaryOperator.Minus, BinaryOperator.Multiplication):
        try:
            corners = [EXACT[kind](first, second) for first in left for second in right]
        except ZeroDivisionError:
            return _NO_INTEGER
        return Range(min(corners), max(corners))
    if kind == BinaryOperator.Power:
        largest = max(1, _power(left.magnitude, max(right.high, 0)))
        return Range(-largest, largest)
    if kind == BinaryOperator.Division:
        largest = left.magnitude
    elif kind == BinaryOperator.Modulo:
        largest = min(left.magnitude, right.magnitude)
    else:
        largest = 1 << max(left.magnitude, right.magnitude).bit_length()
    return Range(max(-largest, ANY.low), min(largest, ANY.high))
