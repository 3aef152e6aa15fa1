"""Turns the sources into statements without pools, and refuses those that have no meaning in a clause program."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from clingo import ast
from clingo.ast import AST, ASTType

from ..errors import Error, warn
from ..files.reading import Text
from ..model.terms import IDENTIFIER, Signature
from .messages import MESSAGE_LIMIT, Messages
from .scanning import scan
from .scripts import Functions
from .sources import Source, Sources
from .syntax import code_of, map_children

_REFUSED = {
    ASTType.Heuristic: ("#heuristic has no meaning in a clause program", "solvers choose their own branching"),
    ASTType.ProjectAtom: ("#project has no meaning in a clause program", "answers are projected by #show"),
    ASTType.ProjectSignature: ("#project has no meaning in a clause program", "answers are projected by #show"),
    ASTType.TheoryDefinition: ("theories have no meaning in a clause program", ""),
}


class Statement(NamedTuple):
    """A statement as written, and the statements without pools that it stands for."""

    written: AST
    unpooled: list[AST]


@dataclass
class Parsed:
    constants: list[AST] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)  # rules, objectives, declarations, arcs, shown terms
    shown: list[AST] = field(default_factory=list)  # `#show p/1.` and `#show.`
    defined: set[Signature] = field(default_factory=set)


def parse(sources: Sources, constants: Mapping[str, str], functions: Functions, messages: Messages) -> Parsed:
    parsed = Parsed()
    for source in sources.all:
        for node in _nodes(source, messages):
            with shallow_enough(node, sources):
                if re.search(r"@_*[a-z]", code_of(node)):
                    _require_functions(node, functions, sources)
                _file_statement(node, parsed, sources)
    files = list(sources.all)
    for name, value in constants.items():
        parsed.constants.append(_require_functions(_parse_constant(name, value, sources), functions, sources))
        if not any(_mentions(source, name) for source in files):
            warn(f"the program does not use the constant {name}")
    return parsed


@contextlib.contextmanager
def shallow_enough(node: AST, sources: Sources) -> Iterator[None]:
    """Around work that descends into a statement's terms."""
    try:
        yield
    except RecursionError:
        raise Error("the terms of this statement nest too deeply", sources.locate(node)) from None


def _nodes(source: Source, messages: Messages) -> list[AST]:
    nodes: list[AST] = []
    if source.scanned.rules.strip():
        with messages.raising():
            text = source.placed(source.scanned.rules)
            ast.parse_string(text, nodes.append, logger=messages, message_limit=MESSAGE_LIMIT)
    return nodes[1:]  # the first is the `#program base.` that clingo adds


def _file_statement(node: AST, parsed: Parsed, sources: Sources) -> None:
    match kind := node.ast_type:
        case ASTType.Comment:
            pass
        case ASTType.Program:
            if node.name != "base" or node.parameters:
                mend = "a clause program is grounded in one piece; give parameters with -c"
                raise Error("#program parts have no meaning in a clause program", sources.locate(node), mend)
        case ASTType.Definition:
            parsed.constants.append(node)
        case ASTType.ShowSignature:
            parsed.shown.append(node)
        case ASTType.Defined:
            parsed.defined.add(Signature(node.name, node.arity))
        case _ if kind in _REFUSED:
            cause, mend = _REFUSED[kind]
            raise Error(cause, sources.locate(node), mend)
        case _:
            if kind == ASTType.Minimize and not sources.quote(node).startswith(":~"):
                # clingo has each element of a #minimize begin where the first does.
                node = node.update(location=ast.Location(node.weight.location.begin, node.location.end))
            code = code_of(node)
            if "&" in code:
                _refuse_theory_atoms(node, sources)
            parsed.statements.append(Statement(node, node.unpool() if re.search(r";(?! )", code) else [node]))


def _require_functions(node: AST, functions: Functions, sources: Sources) -> AST:
    if node.ast_type == ASTType.Function and node.external and node.name not in vars(functions):
        raise Error(f"no #script defines the function {node.name}", sources.locate(node))
    return map_children(node, lambda child: _require_functions(child, functions, sources))


def _refuse_theory_atoms(node: AST, sources: Sources) -> None:
    atoms = [literal.atom for literal in node.body if literal.ast_type == ASTType.Literal]
    for atom in [node.head, *atoms] if node.ast_type == ASTType.Rule else atoms:
        if atom.ast_type == ASTType.TheoryAtom:
            raise Error("theory atoms have no meaning in a clause program", sources.locate(atom))


def _parse_constant(name: str, value: str, sources: Sources) -> AST:
    fault = Error(
        f"-c {name}={value} does not give a name a ground term", mend="write -c n=8, -c mode=fast or 'x=\"A\"'"
    )
    if not re.fullmatch(IDENTIFIER, name):
        raise fault
    try:
        scanned = scan(Text("-c", f"#const {name}={value}. [override]".encode()))
        # The option as typed lines up with the statement made of it.
        source = sources.add(Text("<command line>", f"    -c {name}={value}".encode()), scanned)
        nodes = _nodes(source, Messages(sources))
    except Error as error:
        raise Error(
            f"-c {name}={value}: {error.cause}", mend=error.mend if "32" in error.cause else fault.mend
        ) from None
    except UnicodeError:
        raise fault from None
    if len(nodes) != 1 or scanned.includes or scanned.scripts or scanned.facts:
        raise fault
    return nodes[0]


def _mentions(source: Source, name: str) -> bool:
    word = re.compile(re.escape(name.encode()) + rb"(?![\w'])")
    data = source.text.data
    return any(not re.match(rb"[\w']", data[found.start() - 1 : found.start()]) for found in word.finditer(data))
