"""Reads and builds clingo's syntax trees for the judge."""

import clingo
from clingo import ast
from clingo.ast import ASTType

NOWHERE = ast.Location(ast.Position("<judge>", 1, 1), ast.Position("<judge>", 1, 1))


def children(node):
    for key in node.child_keys:
        child = getattr(node, key)
        if child is not None:
            yield from [child] if isinstance(child, ast.AST) else child


def outermost(kind, nodes):
    for node in nodes:
        yield from [node] if node.ast_type == kind else outermost(kind, children(node))


def variable_names(*nodes):
    return {node.name for node in outermost(ASTType.Variable, nodes)}


def constant(value):
    return ast.SymbolicTerm(NOWHERE, clingo.String(value) if isinstance(value, str) else clingo.Number(value))


def function(name, *arguments):
    return ast.Function(NOWHERE, name, arguments, False)


def atom(name, *arguments):
    return ast.Literal(NOWHERE, ast.Sign.NoSign, ast.SymbolicAtom(function(name, *arguments)))


def rule(head, body):
    return ast.Rule(NOWHERE, head, body)


def alternatives(term, minus=False):
    """The functions of an atom, which may be a pool, each with whether it is classically negated."""
    if term.ast_type == ASTType.UnaryOperation:
        return alternatives(term.argument, not minus)
    if term.ast_type == ASTType.Pool:
        return [found for argument in term.arguments for found in alternatives(argument, minus)]
    return [(term, minus)]


def signatures(*nodes, only_negated=False):
    return {
        (term.name, len(term.arguments))
        for node in outermost(ASTType.SymbolicAtom, nodes)
        for term, minus in alternatives(node.symbol)
        if minus or not only_negated
    }


def grounded(statements, messages, context=None):
    """Raises RuntimeError if clingo refuses the statements."""
    control = clingo.Control(logger=lambda _, message: messages.append(message), message_limit=2**31)
    with ast.ProgramBuilder(control) as builder:
        for statement in statements:
            builder.add(statement)
    control.ground([("base", [])], context)
    return control
