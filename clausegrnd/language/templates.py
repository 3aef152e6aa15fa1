"""Gives each statement its meaning: as a derivation of domain atoms, or as templates of the formula's items."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from ..errors import Error
from .binding import OUTERMOST, Scope, Unsafe, bound_scope, secured
from .kinds import Kind, Role
from .normalising import conjunction_error, is_conjunctive
from .rules import VOCABULARY, Derivation, Disjunct, Rules, Sum, Template
from .trees import (
    ANONYMOUS,
    Aggregate,
    Atomic,
    BodyPart,
    Conditional,
    Disjunction,
    Edge,
    Element,
    External,
    Function,
    Literal,
    Number,
    Operation,
    Show,
    Simple,
    Statement,
    Term,
    Truth,
    Variable,
    Weight,
    global_variables,
    inner_terms,
    literals_in,
    own_terms,
    subterms,
    variables_in,
)


@dataclass
class _Draft:
    body: list[BodyPart]
    ranges: bool = False  # over a vocabulary, so that its atoms add nothing to that
    labels: list[Term] = field(default_factory=list)
    disjuncts: list[Disjunct] = field(default_factory=list)

    def add(self, literal: Literal, positive: bool, role: Role, condition: tuple[Simple, ...] = ()) -> None:
        role = Role.REFERENCE if self.ranges else max(role, Role.FREE) if literal.minus else role
        self.disjuncts.append(Disjunct(literal.name, literal.arguments, positive, role, condition))


class Translator:
    """Adds one statement in normal form to the rules. Raises Unsafe."""

    def __init__(self, statement: Statement, rules: Rules) -> None:
        self._statement = statement
        self._span = statement.span
        self._rules = rules
        self._varies = rules.predicates.varies
        self._fresh_count = 0

    def run(self) -> None:
        head = self._statement.head
        if isinstance(head, Literal) and not head.nots and not self._varies(head):
            body, _ = secured(self._statement.body, head.arguments)
            self._rules.domain.append(Derivation(head.name, head.arguments, body, self._span))
            return
        domain, varying = self._split(self._statement.body)
        draft = _Draft(domain)
        match head:
            case Weight():
                self._labelled(Kind.SOFT_CLAUSE, draft, varying, [Function("", head.terms)])
            case Show() | Edge():
                self._labelled(Kind.SHOW if isinstance(head, Show) else Kind.ARC, draft, varying, head.terms)
            case External(Literal() as literal):
                self._require_domain(varying, "the condition of #external")
                draft.add(literal, True, Role.DECLARED)
                self._emit(Kind.DECLARATION, draft)
            case Aggregate() if not head.guards:
                self._choice(head, draft, varying)
            case Truth(True):
                self._add_negated(draft, varying)
                with contextlib.suppress(Unsafe):  # then the test that it stands for binds, or has the error
                    self._emit(Kind.DECLARATION, replace(draft, labels=[]))
            case _:
                self._clause(head, draft, varying)

    def _clause(self, head: object, draft: _Draft, varying: list[BodyPart]) -> None:
        if isinstance(head, Aggregate):
            self._require_domain([one for own in head.elements for one in own.condition], "the condition of a head")
            self._add_sum(draft, head, wanted=True, role=Role.DECLARED)
        elif isinstance(head, Disjunction):
            for element in head.elements:
                self._add_disjunct(draft, element)
        elif isinstance(head, Literal) and self._varies(head):
            implied = bool(varying) and not head.minus and not head.nots
            draft.add(head, head.positive, Role.IMPLIED if implied else Role.MENTIONED)
        elif isinstance(head, Literal):
            draft.body.append(self._named(head._replace(nots=head.nots - 1), head.nots == 1))
        self._add_negated(draft, varying)
        if draft.labels or draft.disjuncts:
            self._emit(Kind.AGGREGATE_CLAUSE if draft.labels else Kind.CLAUSE, draft)
            return
        written = [name for name in self._global_variables(draft.body) if not name.name.startswith("#")]
        draft.labels.append(Function("", tuple(Function("", (Atomic(f'"{one.name}"'), one)) for one in written)))
        self._emit(Kind.ASSERTION, draft)

    def _add_disjunct(self, draft: _Draft, element: Conditional) -> None:
        self._require_domain(element.condition, "the condition of a head")
        if isinstance(literal := element.cases[0][0], Literal):
            draft.add(literal, literal.positive, Role.FREE, element.condition + element.cases[0][1:])
        else:
            draft.disjuncts += [Disjunct(None, (), True, Role.FREE, element.condition + case) for case in element.cases]

    def _choice(self, head: Aggregate, draft: _Draft, varying: list[BodyPart]) -> None:
        for element in head.elements:
            self._require_domain(element.condition, "the condition of a head")
            if isinstance(element.literal, Literal):
                # With a condition, an undefined atom takes only itself away.
                computes = any(isinstance(term, Operation) for term in subterms(element.literal.arguments))
                draft.add(element.literal, True, Role.DECLARED, element.condition or (Truth(True),) * computes)
        self._add_negated(draft, varying)
        draft.labels.clear()
        self._emit(Kind.DECLARATION, draft)

    def _labelled(self, kind: Kind, draft: _Draft, varying: list[BodyPart], labels: Sequence[Term]) -> None:
        """An item that holds when its body does. Varying atoms may bind its variables."""
        draft.labels += labels
        self._add_negated(draft, self._bind(draft, varying))
        self._emit(kind, draft)

    def _add_negated(self, draft: _Draft, varying: list[BodyPart], first_role: Role = Role.MENTIONED) -> None:
        for index, part in enumerate(varying):
            if isinstance(part, Literal):
                draft.add(part, not part.positive, Role.MENTIONED if index else first_role)
            elif isinstance(part, Aggregate):
                self._add_sum(draft, part, wanted=part.nots == 1, role=Role.MENTIONED)
            elif isinstance(part, Conditional):
                if is_conjunctive(part):
                    raise conjunction_error(part.span, self._rules.sources)
                self._require_domain(part.condition, "the condition of a conditional literal")
                literal, *beside = part.cases[0]
                assert isinstance(literal, Literal)
                draft.add(literal, not literal.positive, Role.MENTIONED, (*part.condition, *beside))

    def _add_sum(self, draft: _Draft, aggregate: Aggregate, wanted: bool, role: Role) -> None:
        """Label the item with the aggregate's set and bounds, and make a template for each element."""
        number = len(self._rules.sums)
        comparisons = tuple(guard.operator for guard in aggregate.guards)
        self._rules.sums.append(Sum(aggregate.function, comparisons, wanted, self._span))
        used = variables_in(inner_terms(aggregate))
        shared = tuple(variable for variable in self._global_variables(draft.body) if variable.name in used)
        members: Term = Function("", (Number(number), *shared))
        draft.labels += members, Function("", own_terms(aggregate))
        outer: list[BodyPart] = []
        if draft.body:
            # Through this atom an element sees the rule's global variables, and no other name of the body.
            instance = Derivation(f"#set{number}", (members, *shared), secured(draft.body, ())[0], self._span)
            (self._rules.later if draft.ranges else self._rules.domain).append(instance)
            members = Variable("#set", self._span)
            outer.append(Literal(instance.name, (members, *shared), self._span))
        for element in aggregate.elements:
            self._add_element(element, _Draft(list(outer), draft.ranges, [members]), role)

    def _add_element(self, element: Element, draft: _Draft, role: Role) -> None:
        literal = element.literal
        domain, varying = self._split(element.condition if literal is None else (literal, *element.condition))
        draft.body += domain
        if element.terms is not None:
            draft.labels.append(Function("", element.terms))
        else:
            assert isinstance(literal, Literal)
            atom = Function(literal.name, literal.arguments)
            draft.labels.append(
                Number(0) if self._varies(literal) else Function("", (Number(int(literal.positive)), atom))
            )
        self._add_negated(draft, self._bind(draft, varying), role)
        self._emit(Kind.ELEMENT, draft)

    def _bind(self, draft: _Draft, varying: list[BodyPart]) -> list[BodyPart]:
        """Let varying atoms bind what the domain does not: first all positive ones, then negative ones as needed."""
        named = [self._named(part, part.nots != 1) if isinstance(part, Literal) else part for part in varying]
        literals = [part for part in named if isinstance(part, Literal)]
        needed = variables_in([*draft.labels, *(term for literal in literals for term in literal.arguments)])
        if not literals or not (needed := needed | global_variables(draft.body)):
            return named
        if ANONYMOUS in needed:
            ambiguous = next(literal for literal in literals if ANONYMOUS in variables_in(literal.arguments))
            mend = "for 'none of them', write not p(X) : d(X); for 'one of them', name the variable"
            location = self._rules.sources.locate(ambiguous.span)
            raise Error("_ under `not` is ambiguous for a varying atom", location, mend)
        if needed <= bound_scope(draft.body, OUTERMOST)[1].bound:
            return named
        self._range_over([literal for literal in literals if literal.positive], draft)
        unbound = needed - bound_scope(draft.body, OUTERMOST)[1].bound
        self._range_over([one for one in literals if not one.positive and variables_in(one.arguments) & unbound], draft)
        return named

    def _range_over(self, literals: list[Literal], draft: _Draft) -> None:
        for literal in literals:
            draft.body.append(Literal(VOCABULARY + literal.name, literal.arguments, literal.span))
            draft.ranges = True
            self._rules.ranged.setdefault(literal.signature, literal.span)

    def _named(self, literal: Literal, binds: bool) -> Literal:
        """Each `_` of a literal that `binds` becomes a variable of its own."""

        def named(term: Term) -> Term:
            if isinstance(term, Variable) and term.name == ANONYMOUS:
                self._fresh_count += 1
                return Variable(f"#_{self._fresh_count}", term.span)
            return Function(term.name, tuple(map(named, term.arguments))) if isinstance(term, Function) else term

        return literal._replace(arguments=tuple(map(named, literal.arguments))) if binds else literal

    def _emit(self, kind: Kind, draft: _Draft) -> None:
        plain = [term for disjunct in draft.disjuncts if not disjunct.condition for term in disjunct.arguments]
        body, scope = secured(draft.body, draft.labels + plain)
        disjuncts = tuple([_secured_disjunct(disjunct, scope) for disjunct in draft.disjuncts])
        template = Template(kind, disjuncts, tuple(draft.labels), body, self._span)
        (self._rules.later if draft.ranges else self._rules.templates).append(template)

    def _split(self, parts: Iterable[BodyPart]) -> tuple[list[BodyPart], list[BodyPart]]:
        domain: list[BodyPart] = []
        varying: list[BodyPart] = []
        for part in parts:
            (varying if self._varies(part) else domain).append(part)
        return domain, varying

    def _require_domain(self, condition: Iterable[BodyPart], what: str) -> None:
        for literal in literals_in(condition):
            if self._varies(literal):
                cause = (
                    f"{what} takes domain literals only, and {self._rules.predicates.why_varying(literal.signature)}"
                )
                raise Error(cause, self._rules.sources.locate(literal.span))

    @staticmethod
    def _global_variables(body: list[BodyPart]) -> list[Variable]:
        """Each once, in the order written."""
        found = [
            term for term in subterms([term for part in body for term in own_terms(part)]) if type(term) is Variable
        ]
        ordered = sorted(found, key=lambda variable: variable.span)
        return list({variable.name: variable for variable in ordered if variable.name != ANONYMOUS}.values())


def _secured_disjunct(disjunct: Disjunct, scope: Scope) -> Disjunct:
    if not disjunct.condition:
        return disjunct
    condition, _ = secured(disjunct.condition, disjunct.arguments, scope)
    return disjunct if len(condition) == len(disjunct.condition) else disjunct._replace(condition=condition)
