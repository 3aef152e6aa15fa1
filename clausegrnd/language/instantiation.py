"""Takes a program through clingo: the facts, then the domain, and so up to the clause rules."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count

from clingo import BackendType, Control, Function, String, Symbol, ast
from clingo.ast import AST, ASTType

from ..errors import Error, Location
from ..joins.rules import Declined
from ..model.terms import Signature
from ..tags import Plan
from .division import Division
from .facts import Facts
from .messages import MESSAGE_LIMIT, Messages, overflow_error
from .overflow import CHECKED_CALL, WRAPPED_SUM, OverflowChecks, check_constants
from .parsing import Parsed, parse, shallow_enough
from .partition import Part, by_rule, partition
from .predicates import Predicates
from .program import Program
from .rewriting import Rewriter
from .scripts import Functions
from .sizes import Sizes
from .sources import Sources
from .syntax import atom_literal
from .unsafety import explain_unsafe

_CONSTANT = "!constant"
_NOWHERE = ast.Location(ast.Position("<string>", 1, 1), ast.Position("<string>", 1, 1))

_part_numbers = count()


@dataclass
class Prepared:
    """A program whose domain is grounded, and whose clause rules are ready."""

    control: Control
    plan: Plan
    parts: list[Part]
    _messages: Messages
    _functions: Functions
    _unshown: list[Signature]

    def export(self, signature: Signature) -> None:
        """Write the atoms of a domain predicate."""
        self._step([signature], "names")

    def ground(self, part: Part) -> None:
        unshown, self._unshown = self._unshown, []
        self._step(unshown, part.name, *part.arguments)

    def _step(self, shown: list[Signature], part: str, *arguments: Symbol) -> None:
        with self._messages.raising():
            _add(self.control, "names", [ast.ShowSignature(_NOWHERE, *signature, True) for signature in shown])
            self.control.ground([(part, list(arguments))], self._functions)
            self.control.solve()  # with the backend replaced, this only ends the step and flushes


def prepare(program: Program, announce: Callable[[list[Location]], None] | None = None) -> Prepared:
    """Before the domain is grounded, `announce` gets the rules that could keep that from ending."""
    sources = Sources()
    sources.load(program.inputs, program.dialect)
    functions = Functions(sources, program.allow_scripts)
    messages = Messages(sources)
    parsed = parse(sources, program.constants, functions, messages)
    check_constants(parsed.constants, sources)

    control = Control(["--warn=no-atom-undefined"], logger=messages, message_limit=MESSAGE_LIMIT)
    control.register_backend(BackendType.Aspif, os.devnull, replace=True)
    control.enable_cleanup = False
    has_scripts = any(source.scanned.scripts for source in sources.all)  # they may keep state between calls
    may_join = program.joins and not program.by_rule and not has_scripts
    with messages.raising():
        # `#show.` must come first: clingo names an atom only once, and now nobody is listening.
        _add(control, "facts", [*parsed.constants, ast.ShowSignature(_NOWHERE, "", 0, True)])
        facts = Facts(sources, control, functions, may_join)

    predicates = Predicates(parsed, facts.signed, sources)
    checks = OverflowChecks(parsed, predicates, [signature for signature, _ in facts.signed], sources)
    setattr(functions, CHECKED_CALL, checks.call)
    rewriter = _rewrite(parsed, predicates, checks, facts, sources)
    shown_domain, shown_varying = _shown_predicates(parsed, predicates)
    messages.explain_unsafe = partial(explain_unsafe, parsed, predicates)

    if announce:
        announce(list(map(sources.locate, predicates.endless_candidates())))
    division, sizes = Division(rewriter, facts, sources), Sizes(control, parsed.constants)
    with messages.raising():
        division.ground_domain(partial(_ground, control, functions), sizes, may_join)
    for atom in control.symbolic_atoms.by_signature(WRAPPED_SUM, 1):
        raise overflow_error("a #sum here", sources.locate(checks.sites[atom.symbol.arguments[0].number]))
    _require_decided(control, predicates, sources)

    joins, add = None, partial(_add, control)
    with messages.raising():
        if facts.flat or division.joined:
            add("joined", division.joined)  # never grounded, but clingo checks that they are safe
            joins = division.joins(_constant_values(control, functions, parsed), shown_domain)
        pieces = division.pieces
        parts = by_rule(pieces, add) if program.by_rule else partition(control, pieces, add, sizes, has_scripts)
        control.solve()
    places = [None if part.rule is None else rewriter.rules[part.rule][0] for part in parts]
    plan = Plan(rewriter.markers, rewriter.aggregates, rewriter.rules, shown_varying, sources.paths, places, joins)
    return Prepared(control, plan, parts, messages, functions, sorted(rewriter.tagged) + shown_domain * (not joins))


def _constant_values(control: Control, functions: Functions, parsed: Parsed) -> dict[str, str]:
    names = {node.name for node in parsed.constants}
    terms = [[ast.SymbolicTerm(_NOWHERE, kind(name)) for kind in (String, Function)] for name in sorted(names)]
    _ground(control, functions, [ast.Rule(_NOWHERE, atom_literal(_NOWHERE, _CONSTANT, pair), []) for pair in terms])
    pairs = [atom.symbol.arguments for atom in control.symbolic_atoms.by_signature(_CONSTANT, 2)]
    if len(pairs) < len(names):
        raise Declined("a constant is undefined")
    return {name.string: str(value) for name, value in pairs}


def _ground(control: Control, functions: Functions, rules: list[AST]) -> None:
    _add(control, part := f"domain{next(_part_numbers)}", rules)
    control.ground([(part, [])], functions)


def _add(control: Control, part: str, statements: Sequence[AST], parameters: Sequence[str] = ()) -> None:
    with ast.ProgramBuilder(control) as builder:
        for statement in [ast.Program(_NOWHERE, part, [ast.Id(_NOWHERE, name) for name in parameters]), *statements]:
            builder.add(statement)


def _rewrite(
    parsed: Parsed, predicates: Predicates, checks: OverflowChecks, facts: Facts, sources: Sources
) -> Rewriter:
    rewriter = Rewriter(predicates, parsed.constants, sources)
    for written, unpooled in parsed.statements:
        with shallow_enough(written, sources):
            checked = [checks.checked(node) for node in unpooled]
            rewriter.add(written, checked)
            rewriter.domain_part += [rule for node in checked for rule in checks.sum_checks(node)]
    for signature, minus in facts.signed:
        if signature in predicates.varying:
            rewriter.add_facts(signature, minus, facts.first(signature, minus), _NOWHERE)
    rewriter.finish()
    return rewriter


def _shown_predicates(parsed: Parsed, predicates: Predicates) -> tuple[list[Signature], list[tuple[str, int]] | None]:
    """The domain predicates that #show names, and the varying ones, or None if all of those are shown."""
    shows = [show for show in parsed.shown if show.positive]
    if not shows and all(statement.written.ast_type != ASTType.ShowTerm for statement in parsed.statements):
        return [], None
    named = [Signature(show.name, show.arity) for show in shows if show.name]
    return (
        [signature for signature in named if signature not in predicates.varying],
        [(signature.name, signature.arity) for signature in named if signature in predicates.varying],
    )


def _require_decided(control: Control, predicates: Predicates, sources: Sources) -> None:
    decided = set()
    for cycle, rule in predicates.unstratified_cycles():
        for signature in cycle:
            if signature in decided:
                continue
            for atom in control.symbolic_atoms.by_signature(*signature):
                if not atom.is_fact:
                    raise Error(
                        f"grounding cannot decide {atom.symbol}: the domain has the cycle "
                        f"{' -> '.join(map(str, cycle))} through `not`, an aggregate or a condition",
                        sources.locate(rule),
                        "break the cycle, or let the solver choose: declare the atoms with { ... } or #external",
                    )
            decided.add(signature)
