"""Notices where clingo wraps around at 32 bits.

Each operation gets a literal `@check(operator, operands) = 0` in the body or the condition that it belongs to. That
literal is always true, and Python repeats the operation on exact integers.
"""

import operator
import re

import clingo
from clingo import ast
from clingo.ast import ASTType, BinaryOperator, UnaryOperator
from clingo_trees import NOWHERE, atom, children, constant, grounded, rule, variable_names

OPERATIONS = {
    repr(BinaryOperator.Plus): operator.add,
    repr(BinaryOperator.Minus): operator.sub,
    repr(BinaryOperator.Multiplication): operator.mul,
    repr(BinaryOperator.Power): lambda base, exponent: base ** min(max(exponent, 0), 64),
    repr(UnaryOperator.Minus): operator.neg,
    repr(UnaryOperator.Absolute): abs,
}
_NUMBER = re.compile(rb"0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+|[0-9]+")


def has_long_number(text, statements):
    """Whether a number is written that has no 32 bits. After a minus, 2147483648 has them."""
    lines = text.encode().split(b"\n")

    def too_long(node, negated):
        kind = node.ast_type
        if kind == ASTType.SymbolicTerm:
            begin = node.location.begin
            digits = _NUMBER.match(lines[begin.line - 1], begin.column - 1)
            return bool(digits) and int(digits[0], 0) >= 2**31 + negated
        negates = kind == ASTType.UnaryOperation and node.operator_type == UnaryOperator.Minus
        return any(too_long(child, negates) for child in children(node))

    suspects = {number for number, line in enumerate(lines, 1) if re.search(rb"\w{10}", line)}
    return any(too_long(node, False) for node in statements if suspects.intersection(_lines_of(node)))


def _lines_of(node):
    location = node.location
    return range(location.begin.line, location.end.line + 1)


def overflows(statements):
    """For safe plain rules and #const."""
    checked = []
    for statement in statements:
        if statement.ast_type == ASTType.Definition:
            checked += [statement, rule(atom("judge constant"), _checks(statement.value))]
        else:
            body = [_with_checks(literal) for literal in statement.body]
            checked.append(statement.update(body=body + _checks(statement)))
    context = _Context()
    grounded(checked, [], context)
    return context.overflowed


class _Context:
    overflowed = False

    def check(self, name, *operands):
        if all(operand.type == clingo.SymbolType.Number for operand in operands):
            exact = OPERATIONS[name.string](*(operand.number for operand in operands))
            self.overflowed |= not -(2**31) <= exact < 2**31
        return clingo.Number(0)


def _with_checks(node):
    if node.ast_type in (ASTType.ConditionalLiteral, ASTType.BodyAggregateElement):
        return node.update(condition=[*node.condition, *_checks(node)])
    if node.ast_type == ASTType.Literal and node.atom.ast_type in (ASTType.Aggregate, ASTType.BodyAggregate):
        return node.update(atom=node.atom.update(elements=list(map(_with_checks, node.atom.elements))))
    return node


def _checks(node):
    """For the operations of a scope, without those of the scopes in it."""
    if not re.search(r"[-+*|]", str(node)):  # walking a tree is slow
        return []
    found, kind = [], node.ast_type
    for child in children(node):
        if child.ast_type not in (ASTType.ConditionalLiteral, ASTType.BodyAggregateElement):
            found += _checks(child)
    if kind in (ASTType.BinaryOperation, ASTType.UnaryOperation):
        name = repr((BinaryOperator if kind == ASTType.BinaryOperation else UnaryOperator)(node.operator_type))
        operands = list(children(node))
        is_written = name == repr(UnaryOperator.Minus) and str(operands[0]) == "-2147483648"
        if name in OPERATIONS and not is_written and "_" not in variable_names(node):
            call = ast.Function(NOWHERE, "check", [constant(name), *operands], True)
            equation = ast.Comparison(call, [ast.Guard(ast.ComparisonOperator.Equal, constant(0))])
            found.append(ast.Literal(NOWHERE, ast.Sign.NoSign, equation))
    return found
