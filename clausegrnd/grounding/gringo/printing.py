"""Prints derivations and templates as a program for clingo.

Predicates are numbered, so that no name of ours meets one of the user's. A template derives its instances as atoms:
`item(TEMPLATE,KEY,LABELS,ATOMS)`, and `literal(TEMPLATE,KEY,DISJUNCT,ATOM)` for each conditional literal.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...language.binding import bound_variables
from ...language.rules import Derivation, Disjunct, Template
from ...language.trees import (
    MIRRORED,
    Aggregate,
    BodyPart,
    Call,
    Chain,
    Comparison,
    Conditional,
    Element,
    Function,
    Literal,
    Number,
    Operation,
    PooledLiteral,
    Range,
    Term,
    Truth,
    Variable,
    all_terms,
    global_variables,
    subterms,
    variables_in,
)
from ...model.terms import Signature
from .checks import Context, TermPrinter
from .protocol import SILENT, WEIGHTLESS
from .ranges import ANY, Bounds, scope_of

ITEM, PART, WRAPPED = "item", "literal", "wrapped"
PREDICATE = "p"

_OUTERMOST = Context({}, set())


class Printer(TermPrinter):
    def __init__(self, column: Callable[[Signature, int], Bounds]) -> None:
        super().__init__()
        self.predicates: dict[str, int] = {}
        self.lines = [f"#show {ITEM}/4. #show {PART}/4. #show {WRAPPED}/1."]
        self._column = column

    def predicate(self, name: str) -> str:
        return f"{PREDICATE}{self.predicates.setdefault(name, len(self.predicates))}"

    def add_derivation(self, derivation: Derivation) -> None:
        context = self._context(derivation.body, derivation.arguments, _OUTERMOST)
        head = self._atom(derivation.name, derivation.arguments, context._replace(solved=set()))
        self._add(head, self._body(derivation.body, context))

    def add_template(self, template: Template, number: int) -> None:
        own = [term for disjunct in template.disjuncts for term in disjunct.arguments]
        context = self._context(template.body, [*template.labels, *own], _OUTERMOST)
        body, key = self._body(template.body, context), "0"
        context = context._replace(solved=set())
        if conditional := [(at, one) for at, one in enumerate(template.disjuncts) if one.condition]:
            used = variables_in(
                [*template.labels, *own, *(term for _, one in conditional for term in all_terms(one.condition))]
            )
            names = sorted(used & global_variables(template.body))
            key = self.term(Function("", tuple(Variable(name, template.span) for name in names)), context)
            self._add(instance := f"instance({number},{key})", body)
            body = instance
        atoms = tuple([_atom_term(disjunct) for disjunct in template.disjuncts if not disjunct.condition])
        lists = self.terms((Function("", template.labels), Function("", atoms)), context)
        self._add(f"{ITEM}({number},{key},{lists})", body)
        for place, disjunct in conditional:
            inner = self._context(disjunct.condition, disjunct.arguments, context, global_variables(template.body))
            atom = self.term(_atom_term(disjunct), inner._replace(solved=set()))
            self._add(
                f"{PART}({number},{key},{place},{atom})",
                f"{body}; {self._body(disjunct.condition, inner)}",
            )

    def _add(self, head: str, body: str) -> None:
        self.lines.append(f"{head} :- {body}." if body else head + ".")

    def _context(
        self, parts: Sequence[BodyPart], terms: Sequence[Term], outer: Context, bound: set[str] | None = None
    ) -> Context:
        plain = all(type(part) in (Literal, Comparison) for part in parts)
        if plain and not any(type(term) is Operation for term in subterms([*terms, *all_terms(parts)])):
            return outer
        known = outer.scope.keys() | (bound or set())
        solved = global_variables(parts) - bound_variables(parts, known, solving=False)
        scope = scope_of(parts, outer.scope, self._column)
        return Context(dict.fromkeys(global_variables(parts) | known, ANY) | scope, solved, outer.mark)

    def _body(self, parts: Sequence[BodyPart], context: Context, separator: str = "; ") -> str:
        texts = [self._part(part, context) for part in parts]
        for part in parts:
            if isinstance(part, Aggregate):
                self._check_sum(part, texts, context)
        return separator.join(texts)

    def _check_sum(self, aggregate: Aggregate, body: list[str], context: Context) -> None:
        """A sum that wraps when it is assigned differs from itself when it is compared."""
        for guard in aggregate.guards if aggregate.function.startswith("sum") and not aggregate.nots else ():
            if guard.operator == "=" and variables_in([guard.term]):
                differs = self._aggregate(aggregate._replace(guards=(guard._replace(operator="!="),)), context)
                self._add(f"{WRAPPED}({self.site(aggregate.span)})", "; ".join([*body, differs]))

    def _part(self, part: BodyPart, context: Context) -> str:
        match part:
            case Literal():
                own = context._replace(solved=set()) if part.nots and context.solved else context
                return "not " * part.nots + self._atom(part.name, part.arguments, own)
            case Comparison(left, operator, right):
                own = context if operator == "=" and not isinstance(right, Call) else context._replace(solved=set())
                return f"{self.term(left, own)} {operator} {self.term(right, own)}"
            case Range(variable, low, high, span):
                return f"{self.term(variable, context)} = {self.interval(low, high, span, context)}"
            case Truth(value):
                return "#true" if value else "#false"
            case Conditional():
                return self._conditional(part, context._replace(solved=set()))
            case Aggregate():
                return "not " * part.nots + self._aggregate(part, context)
            case Chain(terms, operators, negated):
                first, *others = (self.term(term, context) for term in terms)
                return "not " * negated + first + "".join(map(" {} {}".format, operators, others))
            case PooledLiteral(options):
                rows = ";".join([self.terms(option.arguments, context) for option in options])
                return f"{'not ' * options[0].nots}{self.predicate(options[0].name)}({rows})"

    def _conditional(self, part: Conditional, context: Context) -> str:
        cases = [one for case in part.cases for one in case]
        inner = self._context(part.condition, all_terms(cases), context)
        bound = bound_variables(cases, context.scope.keys() | global_variables(part.condition), solving=False)
        literal = self._part(part.literal, inner._replace(solved=global_variables(cases) - bound))
        return f"{literal} : {self._body(part.condition, inner, ', ')}"

    def _atom(self, name: str, arguments: tuple[Term, ...], context: Context) -> str:
        name = self.predicate(name)
        return f"{name}({self.terms(arguments, context)})" if arguments else name

    def _aggregate(self, aggregate: Aggregate, context: Context) -> str:
        mark = f"{WEIGHTLESS}{self.site(aggregate.span)}"
        inner = context._replace(solved=set(), mark=mark)
        elements = "; ".join([self._element(element, inner) for element in aggregate.elements])
        guards = [(guard.operator, self.term(guard.term, context._replace(mark=mark))) for guard in aggregate.guards]
        left = f"{guards[1][1]} {MIRRORED[guards[1][0]]} " if len(guards) > 1 else ""
        right = f" {guards[0][0]} {guards[0][1]}" if guards else ""
        return f"\n%*{mark}*%{left}#{aggregate.function} {{ {elements} }}{right}\n%*{SILENT}*%"

    def _element(self, element: Element, context: Context) -> str:
        terms, literal, condition = element
        parts = condition if literal is None else (literal, *condition)
        if terms is None:
            assert isinstance(literal, Literal)
            terms = Number(-1 - literal.nots), Function(literal.name, literal.arguments)
        inner = self._context(parts, terms, context)
        return f"{self.terms(terms, inner._replace(solved=set()))} : {self._body(parts, inner, ', ')}"


def _atom_term(disjunct: Disjunct) -> Term:
    return Number(0) if disjunct.name is None else Function(disjunct.name, disjunct.arguments)
