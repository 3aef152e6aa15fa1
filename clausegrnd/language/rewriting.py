"""Rewrites each statement that touches a varying predicate into rules of the form that tags.py describes."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count

from clingo import ast
from clingo.ast import AST, ASTType, Sign

from .. import tags
from ..errors import Error, Location, warn
from ..model.terms import Signature
from ..tags import Aggregate, Kind, Marker
from .aggregates import bounds_of, elements_of, function_of
from .binding import Binder, vocabulary_literal
from .heads import Item, Piece, single_valued
from .predicates import Predicates
from .sources import Sources
from .syntax import (
    AGGREGATES,
    Literal,
    aggregate_of,
    atom_literal,
    code_of,
    global_variables,
    guards_of,
    has_anonymous,
    has_pool,
    literals_in,
    negated,
    number,
    read_atom,
    read_literal,
    variables,
    variables_of,
)


class Rewriter:
    def __init__(self, predicates: Predicates, constants: list[AST], sources: Sources) -> None:
        self.domain_part: list[AST] = []
        self.pieces: list[Piece] = []
        self.markers: list[Marker] = []
        self.aggregates: list[Aggregate] = []
        self.rules: list[tuple[Location, str]] = []
        self.tagged: set[Signature] = set()  # what the reader must be told the names of
        self._predicates = predicates
        self._sources = sources
        self._binder = Binder(constants)
        self._binding: dict[Signature, AST] = {}
        self._written: AST | None = None  # the statement at hand, until it has a number among the rules

    def add(self, written: AST, unpooled: list[AST]) -> None:
        self._written = written
        self._refuse_conjunctions(written)
        for node in unpooled:
            match node.ast_type:
                case ASTType.Rule:
                    self._rule(node)
                case ASTType.External:
                    self._external(node)
                case ASTType.Minimize:
                    terms = [node.weight, node.priority, *node.terms]
                    self._labelled(Kind.SOFT_CLAUSE, Item(node.location), node.body, {tags.LABEL: terms})
                case ASTType.ShowTerm:
                    self._labelled(Kind.SHOW, Item(node.location), node.body, {tags.LABEL: [node.term]})
                case ASTType.Edge:
                    ends = {tags.TAIL: [node.node_u], tags.HEAD: [node.node_v]}
                    self._labelled(Kind.ARC, Item(node.location), node.body, ends)

    def add_facts(self, signature: Signature, minus: bool, location: Location, place: ast.Location) -> None:
        """Make unit clauses of facts that were set aside before it was known that their predicate varies."""
        arguments = variables(place, [f"X{index}" for index in range(signature.arity)])
        fact = atom_literal(place, signature.name, arguments)
        if minus:
            sign = ast.UnaryOperation(place, ast.UnaryOperator.Minus, fact.atom.symbol)
            fact = fact.update(atom=ast.SymbolicAtom(sign))
        item = Item(place, [fact])
        item.add_atom((tags.NEGATIVE if minus else tags.POSITIVE) + signature.name, arguments)
        item.declares.add(signature)
        self._written = None
        self.rules.append((location, f"the facts of {'-' * minus}{signature}"))
        self._emit(Kind.CLAUSE, item)

    def finish(self) -> None:
        """Define the vocabulary of the predicates that bind variables."""
        for (name, arity), place in self._binding.items():
            arguments = variables(place.location, [f"X{index}" for index in range(arity)])
            head = atom_literal(place.location, tags.VOCABULARY + name, arguments)
            roles = [role for role in (tags.POSITIVE, tags.NEGATIVE) if (role + name, arity) in self.tagged]
            for role in roles:
                body = [atom_literal(place.location, role + name, arguments)]
                self.pieces.append(Piece(ast.Rule(place.location, head, body), None, set(), {Signature(name, arity)}))
            if not roles:
                cause = f"{name}/{arity} has no atoms to range over: no clause has them and nothing declares them"
                warn(cause, self._sources.locate(place), "bind the variables with a domain literal")

    def _rule(self, rule: AST) -> None:
        head = rule.head
        if head.ast_type == ASTType.Literal:
            literal = read_literal(head)
            if literal and literal.sign == Sign.NoSign and literal.signature not in self._predicates.varying:
                self.domain_part.append(rule)
                return
        item = Item(rule.location)
        varying = self._split(rule.body, item)
        aggregate_count = len(self.aggregates)
        if head.ast_type in AGGREGATES:
            for element in head.elements:
                self._require_domain(list(literals_in(element))[1:], "the condition of a head")
            if not guards_of(head):
                self._choice(head, item, varying)
                return
            self._add_aggregate(item, head, wanted=True)
        elif head.ast_type == ASTType.Literal and not self._predicates.varies(head):
            item.body.append(negated(head))  # a test, or the #false of a constraint
        else:
            for element in [head] if head.ast_type == ASTType.Literal else head.elements:
                self._add_disjunct(item, *literals_in(element))
        self._add_negated(item, varying)
        if item.is_empty:
            asserted = global_variables(item.body)
            item.add_atom(tags.LABEL, variables(rule.location, asserted))
            self._emit(Kind.ASSERTION, item, tuple(asserted))
        else:
            self._emit(Kind.CLAUSE if len(self.aggregates) == aggregate_count else Kind.AGGREGATE_CLAUSE, item)

    def _add_disjunct(self, item: Item, node: AST, *condition: AST) -> None:
        self._require_domain(condition, "the condition of a head")
        literal = read_literal(node)
        if literal and literal.signature in self._predicates.varying:
            item.add_literal(literal, literal.positive, condition)
        else:
            test = single_valued(node, item.body)
            if test.sign != Sign.Negation:
                test = test.update(sign=Sign.DoubleNegation)  # it only tests: X = 1 in a head binds nothing
            item.add_atom(tags.TRUE, condition=[*condition, test])

    def _choice(self, head: AST, item: Item, varying: list[AST]) -> None:
        elements = [list(literals_in(element)) for element in head.elements]
        for node in varying:
            if (aggregate := aggregate_of(node)) is not None:
                self._add_aggregate(Item(item.location, item.body), aggregate, wanted=True)  # only for its atoms
            else:
                elements.append(list(literals_in(node)))
                self._require_domain(elements[-1][1:], "the condition of a conditional literal")
        declared = [(read_literal(node), condition) for node, *condition in elements]
        self._declare(item, [(literal, condition) for literal, condition in declared if literal])

    def _external(self, node: AST) -> None:
        if self._sources.quote(node).endswith("]") and str(node.external_type) != "free":
            mend = "#external only declares atoms; a unit clause gives one a value"
            raise Error("an external atom takes no truth value here", self._sources.locate(node.external_type), mend)
        self._require_domain(node.body, "the condition of #external")
        self._declare(Item(node.location, list(node.body)), [(read_atom(node.atom), [])])

    def _declare(self, item: Item, atoms: Sequence[tuple[Literal, list[AST]]]) -> None:
        """Put atoms in the vocabulary. A choice rule has no marker, so only their names are read."""
        elements = []
        for literal, condition in atoms:
            name = tags.POSITIVE + literal.signature.name
            self.tagged.add(Signature(name, literal.signature.arity))
            atom = atom_literal(item.location, name, list(literal.function.arguments))
            elements.append(ast.ConditionalLiteral(item.location, atom, condition))
        rule = ast.Rule(item.location, ast.Aggregate(item.location, None, elements, None), item.body)
        self.pieces.append(Piece(rule, self._source(), {literal.signature for literal, _ in atoms}, set()))

    def _labelled(self, kind: Kind, item: Item, body: Sequence[AST], labels: dict[str, list[AST]]) -> None:
        """An item that holds when its body does. Varying atoms may bind its variables."""
        varying = self._bind(item, self._split(body, item), [term for terms in labels.values() for term in terms])
        for role, terms in labels.items():
            item.add_atom(role, terms)
        self._add_negated(item, varying)
        self._emit(kind, item)

    def _add_aggregate(self, item: Item, aggregate: AST, wanted: bool) -> None:
        """Name the aggregate in the item's head, and make an item for each of its elements."""
        place, index, bounds = item.location, len(self.aggregates), bounds_of(aggregate)
        comparisons = tuple(comparison for comparison, _ in bounds)
        self.aggregates.append(Aggregate(function_of(aggregate), comparisons, wanted, self._source()))
        used = set(variables_of(aggregate.elements))
        shared = variables(place, [name for name in global_variables(item.body) if name in used])
        # Through this atom, an element sees the rule's global variables, and no name of the body clashes with its own.
        instance = atom_literal(place, f"!instance{index}", shared)
        definition = ast.Rule(place, instance, item.body)
        if item.ranges_over:
            self.pieces.append(Piece(definition, None, set(), item.ranges_over))
        else:
            self.domain_part.append(definition)
        members = [number(place, index), *shared]
        item.add_atom(tags.SET, members)
        item.add_atom(tags.BOUNDS, [number(place, index), *(term for _, term in bounds)])
        for terms, literals in elements_of(aggregate):
            element = Item(place, [instance], set(item.ranges_over))
            self._labelled(Kind.ELEMENT, element, literals, {tags.SET: members, tags.LABEL: terms})

    def _bind(self, item: Item, varying: list[AST], terms: list[AST]) -> list[AST]:
        """Add to the body the varying atoms that bind variables. Returns `varying` with its `_` named."""
        named = []
        for node in varying:
            if literal := read_literal(node):
                if literal.sign == Sign.Negation and has_anonymous(node):
                    mend = "for 'none of them', write not p(X) : d(X); for 'one of them', name the variable"
                    raise Error("_ under `not` is ambiguous for a varying atom", self._sources.locate(node), mend)
                node = single_valued(node, item.body)
            named.append(node)
        for literal in self._binder.binders(item.body, list(filter(None, map(read_literal, named))), terms):
            item.body.append(vocabulary_literal(literal))
            item.ranges_over.add(literal.signature)
            self._binding.setdefault(literal.signature, literal.function)
        return named

    def _split(self, body: Sequence[AST], item: Item) -> list[AST]:
        """Give the item the domain part of a body, and return the rest."""
        varying: list[AST] = []
        for node in body:
            (varying if self._predicates.varies(node) else item.body).append(node)
        return varying

    def _add_negated(self, item: Item, varying: list[AST]) -> None:
        for node in varying:
            if (aggregate := aggregate_of(node)) is not None:
                self._add_aggregate(item, aggregate, wanted=node.sign == Sign.Negation)
                continue
            first, *condition = literals_in(node)
            self._require_domain(condition, "the condition of a conditional literal")
            literal = read_literal(first)
            assert literal is not None
            item.add_literal(literal, not literal.positive, condition)

    def _require_domain(self, condition: Sequence[AST], what: str) -> None:
        for literal in (read_literal(plain) for node in condition for plain in literals_in(node)):
            if literal and literal.signature in self._predicates.varying:
                cause = f"{what} takes domain literals only, and {self._predicates.why_varying(literal.signature)}"
                raise Error(cause, self._sources.locate(literal.function))

    def _refuse_conjunctions(self, written: AST) -> None:
        if ": " not in code_of(written):
            return
        head = written.head if written.ast_type == ASTType.Rule else None
        disjuncts = list(head.elements) if head is not None and head.ast_type == ASTType.Disjunction else []
        for node in written.body:
            if node.ast_type == ASTType.ConditionalLiteral and any(map(self._predicates.varies, node.literal.unpool())):
                disjuncts.append(node)
        for node in disjuncts:
            if node.condition and (has_pool(node.literal) or ".." in code_of(node.literal)):
                raise Error(
                    "an interval or pool in a conditional literal would put a conjunction inside a clause",
                    self._sources.locate(node.literal),
                    "use a variable: X = 1..3 in the condition widens the clause, in the body it repeats the rule",
                )

    def _emit(self, kind: Kind, item: Item, asserted: tuple[str, ...] = ()) -> None:
        source = self._source()
        for rule in item.rules(count(len(self.markers))):
            self.pieces.append(Piece(rule, source, item.declares, item.ranges_over))
            self.markers.append(Marker(kind, source, asserted))
        self.tagged |= item.signatures

    def _source(self) -> int:
        if self._written is not None:
            self.rules.append((self._sources.locate(self._written), self._sources.quote_as_written(self._written)))
            self._written = None
        return len(self.rules) - 1
