"""What a clause program means, worked out with clingo alone.

Domain rules go to clingo as they are, with their pools and intervals. Every other statement becomes one plain rule
whose facts are its instances, and one more for each of its conditional literals. Python reads those facts.

Overflow is noticed by a second grounding, in which Python repeats each +, -, *, ** and |.| (clingo_overflow.py). It
sees the values that clingo's order of the literals brings to an operation, so an overflow in an instance that another
literal rejects may or may not be seen. The total of a #sum, solving a linear term, and -2147483648/-1 are unjudged.

Aggregates over varying atoms, #edge, #include and #script raise NotImplementedError. A variable that a conditional
literal shares with the body must stand in all alternatives of a pool, or outside it.
"""

import operator
import re
from collections import Counter, defaultdict
from typing import NamedTuple

import clingo
from clingo import ast
from clingo.ast import ASTType, ComparisonOperator, Sign
from clingo_overflow import has_long_number, overflows
from clingo_trees import NOWHERE, alternatives, atom, constant, function, grounded, rule, signatures, variable_names
from verdicts import Verdict, has_opposites, opposite

# No program can write these names.
INSTANCE, ELEMENT, VOCABULARY = "judge instance", "judge element", "judge vocabulary"
AGGREGATES = (ASTType.Aggregate, ASTType.BodyAggregate, ASTType.HeadAggregate)
RELATIONS = {
    ComparisonOperator.Equal: operator.eq,
    ComparisonOperator.NotEqual: operator.ne,
    ComparisonOperator.LessThan: operator.lt,
    ComparisonOperator.LessEqual: operator.le,
    ComparisonOperator.GreaterThan: operator.gt,
    ComparisonOperator.GreaterEqual: operator.ge,
}
_UNDEFINED = re.compile(r"<string>:(\d+):\S+ info: (?:operation undefined|interval undefined|tuple ignored)")


class Disjunct(NamedTuple):
    literal: ast.AST
    from_body: bool = False
    condition: list | None = None

    @property
    def is_atom(self):
        return self.literal.atom.ast_type == ASTType.SymbolicAtom

    @property
    def is_negated(self):
        """As it is written, by `not` or by `-`."""
        minus = self.is_atom and alternatives(self.literal.atom.symbol)[0][1]
        return minus != (self.literal.sign == Sign.Negation)

    def term(self):
        """Evaluates to what `value` needs. A predicate's name becomes a string, out of the reach of #const."""
        inner = self.literal.atom
        if self.is_atom:
            terms = [function("t", constant(term.name), *term.arguments) for term, _ in alternatives(inner.symbol)]
            return ast.Pool(NOWHERE, terms) if len(terms) > 1 else terms[0]
        if inner.ast_type == ASTType.Comparison:
            return function("t", inner.term, *(guard.term for guard in inner.guards))
        return function("t")

    def value(self, symbol):
        """A literal, True or False."""
        inner, values, negated = self.literal.atom, symbol.arguments, self.is_negated != self.from_body
        if self.is_atom:
            return "-" * negated + str(clingo.Function(values[0].string, values[1:]))
        if inner.ast_type == ASTType.BooleanConstant:
            return bool(inner.value) != negated
        relations = [RELATIONS[ComparisonOperator(guard.comparison)] for guard in inner.guards]
        return all(holds(*pair) for holds, *pair in zip(relations, values, values[1:], strict=False)) != negated


class Statement:
    """A statement that is no domain rule: for each instance of `body`, its `label` and a disjunction."""

    def __init__(self, number, node, varying):
        self.number, self.line, self.kind = number, node.location.begin.line, node.ast_type
        self.label, self.body, self.disjuncts = [], [], []
        self.only_declares = self.ranges = False
        if self.kind == ASTType.Rule:
            self._read_head(node.head)
        elif self.kind == ASTType.External:
            self.only_declares = True
            self.disjuncts.append(Disjunct(ast.Literal(NOWHERE, Sign.NoSign, node.atom)))
        elif self.kind == ASTType.Minimize:
            self.label = [node.weight, node.priority, *node.terms]
        elif self.kind == ASTType.ShowTerm:
            self.label = [node.term]
        else:
            raise NotImplementedError(str(node))
        for literal in node.body:
            if not signatures(literal) & varying:
                self.body.append(literal)
            elif literal.ast_type == ASTType.ConditionalLiteral:
                self.disjuncts.append(Disjunct(literal.literal, True, list(literal.condition)))
            elif literal.atom.ast_type in AGGREGATES:
                raise NotImplementedError(str(node))
            else:
                self.disjuncts.append(Disjunct(literal, True))

    def _read_head(self, head):
        if head.ast_type == ASTType.Literal:
            self.disjuncts = [Disjunct(head)]
        elif head.ast_type == ASTType.Disjunction:
            self.disjuncts = [Disjunct(each.literal, False, list(each.condition) or None) for each in head.elements]
        elif head.ast_type == ASTType.Aggregate and head.left_guard is None and head.right_guard is None:
            self.only_declares = True
            self.disjuncts = [Disjunct(each.literal, False, list(each.condition)) for each in head.elements]
        else:
            raise NotImplementedError(str(head))

    @property
    def unconditional(self):
        return [disjunct for disjunct in self.disjuncts if disjunct.condition is None]

    def plain_rules(self):
        label, terms = function("t", *self.label), function("t", *(each.term() for each in self.unconditional))
        conditional = {index: each for index, each in enumerate(self.disjuncts) if each.condition is not None}
        inner = variable_names(*(node for each in conditional.values() for node in [each.literal, *each.condition]))
        names = inner and inner & variable_names(label, terms, *_global_parts(self.body)) - {"_"}
        key = [constant(self.number), function("t", *(ast.Variable(NOWHERE, name) for name in sorted(names)))]
        anything = ast.Variable(NOWHERE, "_")
        yield rule(atom(INSTANCE, *key, label, terms), self.body)
        for index, each in conditional.items():
            body = [atom(INSTANCE, *key, anything, anything), *each.condition]
            yield rule(atom(ELEMENT, *key, constant(index), each.term()), body)

    def range_over_vocabulary(self, constants):
        """Positive varying literals bind what the domain literals do not, and negative ones what is left."""
        for negated in (False, True):
            if not (unsafe := _unsafe_variables([*constants, next(self.plain_rules())])):
                return
            self.ranges = True
            for each in self.unconditional:
                if each.is_negated == negated and (not negated or unsafe & variable_names(each.literal)):
                    self.body.append(atom(VOCABULARY, each.term()))


def judge(text):
    nodes = []
    try:
        ast.parse_string(text, nodes.append, logger=lambda *_: None)
    except RuntimeError:
        return Verdict("syntax")
    nodes = [node for node in nodes if node.ast_type not in (ASTType.Program, ASTType.Comment, ASTType.Defined)]
    varying = _varying_predicates(nodes)
    constants = [node for node in nodes if node.ast_type == ASTType.Definition]
    plain, statements = list(constants), []
    for node in nodes:
        if _is_definite(node) and not signatures(node.head) & varying:
            plain.append(node)
        elif node.ast_type not in (ASTType.Definition, ASTType.ShowSignature):
            statements.append(statement := Statement(len(statements), node, varying))
            if statement.label:
                statement.range_over_vocabulary(constants)
    messages = []
    try:
        plain += [made for statement in statements if not statement.ranges for made in statement.plain_rules()]
        control = grounded(plain, messages)
        vocabulary = {
            value.removeprefix("-")
            for _, _, values in _instances(control, statements)
            for value in values
            if isinstance(value, str)
        }
        if ranging := [made for statement in statements if statement.ranges for made in statement.plain_rules()]:
            plain += [*map(_vocabulary_fact, sorted(vocabulary)), *ranging]
            control = grounded(plain, messages)
    except RuntimeError:
        if not any("unsafe variables" in message for message in messages):
            raise
        return Verdict("unsafe")
    if has_long_number(text, nodes) or overflows(plain):
        return Verdict("overflow")
    if not all(each.is_fact for each in control.symbolic_atoms):
        return Verdict("undecided")
    undefined = {int(line) for message in messages for line in _UNDEFINED.findall(message)}
    return _meaning(control, nodes, statements, vocabulary, undefined)


def _meaning(control, nodes, statements, vocabulary, undefined):
    clauses, tuples, priorities = defaultdict(set), defaultdict(set), set()
    shown = {(name, frozenset([name] if name in vocabulary else [])) for name in _listed(control, nodes, vocabulary)}
    for statement, label, values in _instances(control, statements):
        values = {_known(value, vocabulary) for value in values}
        clause = frozenset(values - {True, False})
        is_true = True in values or has_opposites(clause)
        if statement.kind == ASTType.Minimize:
            if any(term.type != clingo.SymbolType.Number for term in label[:2]):
                undefined.add(statement.line)
                continue
            priorities.add(label[1].number)
        if is_true or statement.only_declares:
            continue
        if statement.kind == ASTType.Minimize:
            tuples[label[0].number, label[1].number, tuple(map(str, label[2:]))].add(clause)
        elif statement.kind == ASTType.ShowTerm:
            shown.add((str(label[0]), frozenset(map(opposite, clause))))
        else:
            clauses[statement.line].add(clause)
    if any(statement.kind == ASTType.Minimize for statement in statements):
        priorities = priorities or {0}
    return Verdict(
        vocabulary=frozenset(vocabulary),
        clauses=dict(clauses),
        charges=Counter((weight, priority, frozenset(soft)) for (weight, priority, _), soft in tuples.items()),
        priorities=tuple(sorted(priorities, reverse=True)),
        shown=frozenset(shown),
        tuples=dict(tuples),
        undefined=frozenset(undefined),
    )


def _known(value, vocabulary):
    """An atom outside the vocabulary is false."""
    return value if isinstance(value, bool) or value.removeprefix("-") in vocabulary else value.startswith("-")


def _facts(control, name):
    return [each.symbol.arguments for each in control.symbolic_atoms.by_signature(name, 4)]


def _instances(control, statements):
    """Each with its statement, its label and the values of its disjuncts."""
    elements = defaultdict(list)
    for number, key, index, term in _facts(control, ELEMENT):
        elements[number, key].append(statements[number.number].disjuncts[index.number].value(term))
    for number, key, label, terms in _facts(control, INSTANCE):
        statement = statements[number.number]
        values = [each.value(term) for each, term in zip(statement.unconditional, terms.arguments, strict=True)]
        yield statement, label.arguments, values + elements[number, key]


def _vocabulary_fact(name):
    """Through the parser: a compound symbol put into a tree loses its inner signs where there is a #const."""
    symbol, parsed = clingo.parse_term(name), []
    ast.parse_string(f"{clingo.Function('t', [clingo.String(symbol.name), *symbol.arguments])}.", parsed.append)
    return rule(atom(VOCABULARY, parsed[-1].head.atom.symbol), [])


def _listed(control, nodes, vocabulary):
    """The atoms that are shown under their own names."""
    shows = [node for node in nodes if node.ast_type == ASTType.ShowSignature and node.positive]
    if not shows and not any(node.ast_type == ASTType.ShowTerm for node in nodes):
        return vocabulary
    atoms = [*map(clingo.parse_term, vocabulary), *(each.symbol for each in control.symbolic_atoms)]
    wanted = {(node.name, node.arity) for node in shows}
    return [str(each) for each in atoms if (each.name, len(each.arguments)) in wanted]


def _is_definite(node):
    head = node.head if node.ast_type == ASTType.Rule else None
    is_literal = head is not None and head.ast_type == ASTType.Literal
    return is_literal and head.sign == Sign.NoSign and head.atom.ast_type == ASTType.SymbolicAtom


def _varying_predicates(nodes):
    varying = signatures(*(node for node in nodes if "-" in str(node)), only_negated=True)
    for node in nodes:
        if node.ast_type == ASTType.External:
            varying |= signatures(node.atom)
        elif node.ast_type == ASTType.ShowSignature and not node.positive:
            varying.add((node.name, node.arity))
        elif node.ast_type == ASTType.Rule and node.head.ast_type in (ASTType.Disjunction, ASTType.Aggregate):
            varying |= signatures(*(element.literal for element in node.head.elements))
    rules = [(signatures(node.head), signatures(*node.body)) for node in nodes if _is_definite(node) and node.body]
    while more := {signature for head, body in rules if body & varying for signature in head} - varying:
        varying |= more
    return varying


def _global_parts(body):
    for literal in body:
        if literal.ast_type == ASTType.Literal and literal.atom.ast_type in AGGREGATES:
            yield from (guard for guard in (literal.atom.left_guard, literal.atom.right_guard) if guard is not None)
        elif literal.ast_type == ASTType.Literal:
            yield literal


def _unsafe_variables(statements):
    messages = []
    try:
        grounded(statements, messages)
    except RuntimeError:
        return set(re.findall(r"note: '(.*)' is unsafe", "".join(messages)))
    return set()
