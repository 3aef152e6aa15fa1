"""Says why a variable is unbound, where clingo only says that it is."""

from __future__ import annotations

from .parsing import Parsed
from .predicates import Predicates
from .sources import Position, positions
from .syntax import aggregate_of, code_of, guards_of, has_pool, literals_in, read_literal, variables_of


def explain_unsafe(parsed: Parsed, predicates: Predicates, variable: str, begin: Position) -> str:
    for written, unpooled in parsed.statements:
        if positions(written)[0] != begin:
            continue
        for part in unpooled[0].body:
            if variable in variables_of(guards_of(aggregate_of(part))) and predicates.varies(part):
                return "an aggregate over varying atoms has no value until it is solved: compare it with a bound"
            for node in literals_in(part):
                literal = read_literal(node)
                holds_it = variable in variables_of([node]) or (variable == "_" and "_" in code_of(node))
                if literal and literal.signature in predicates.varying and holds_it:
                    return (
                        f"{predicates.why_varying(literal.signature)}, so it binds nothing here: add a domain literal"
                    )
        if any(has_pool(node) for part in written.body for node in literals_in(part)):
            return (
                "in gringo 3 a pool in a body meant all of its terms, and now it means any one: write p(X), p(Y) "
                "for p(X;Y). An old encoding runs with --dialect gringo3, and `clausegrnd upgrade` rewrites it"
            )
    return f"add a positive domain literal that gives {variable} its values"
