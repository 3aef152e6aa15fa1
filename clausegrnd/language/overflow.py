"""Makes 32-bit overflow an error, where clingo would wrap in silence.

Most operations are shown safe by their operands' ranges and stay as they are. A sum, difference or product `T` that
is not becomes `T + 0/ok`, where `ok` is 0 just when `T` wraps: clingo then reports a division by zero, at a location
that marks it as ours. The rarer operations are handed to Python.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from clingo import Function, Number, Symbol, SymbolType, ast
from clingo.ast import AST, ASTType, BinaryOperator, ComparisonOperator, UnaryOperator

from ..model.terms import LARGEST_INTEGER, SMALLEST_INTEGER, Signature
from .messages import OVERFLOW_FILE, SILENT_FILE, overflow_error, warn_undefined
from .parsing import Parsed, shallow_enough
from .predicates import Predicates
from .ranges import EXACT, Range, Ranges, Scope, constant_terms, hull
from .sources import Sources
from .syntax import aggregate_of, atom_literal, code_of, map_children, number, variables_of

CHECKED_CALL = "!checked"
WRAPPED_SUM = "!wrapped"

_PRIMES = (46337, 46327)  # the largest whose squares fit in 32 bits
_OPERATIONS = (ASTType.BinaryOperation, ASTType.UnaryOperation)
_LINEAR = (BinaryOperator.Plus, BinaryOperator.Minus, BinaryOperator.Multiplication)
_BINARY_ARITHMETIC = re.compile(r"[+*/\\|]|[\w)\"']-")
_ANY_ARITHMETIC = re.compile(r"[+*/\\|]|(?<!:)-+(?:[\w']*[A-Z(]|\d{10})|[\w)\"']-|#sum")


class OverflowChecks:
    def __init__(self, parsed: Parsed, predicates: Predicates, facts: Iterable[Signature], sources: Sources) -> None:
        self.sites: list[AST] = []  # the operations and sums that are checked by number
        self._sources = sources
        self._predicates = predicates
        constants = constant_terms(parsed.constants)
        self._ranges = Ranges(constants, predicates.varying)
        self._warned: set[int] = set()
        self._learnt = False
        self._rules = [
            node for statement in parsed.statements for node in statement.unpooled if node.ast_type == ASTType.Rule
        ]
        self._facts = list(facts)
        self._constant_names = list(constants)

    def checked(self, statement: AST) -> AST:
        """The statement with its operations checked."""
        if not _needs_a_look(statement):
            return statement
        if not self._learnt:
            self._learn_ranges()
        scope = self._ranges.scope(statement.body, {})
        body = [self._visit(literal, scope, may_bind=True) for literal in statement.body]
        return map_children(statement.update(body=[]), lambda child: self._visit(child, scope)).update(body=body)

    def sum_checks(self, statement: AST) -> Iterator[AST]:
        """Rules that derive WRAPPED_SUM if `S = #sum {...}` gives S a value that the sum does not have."""
        if "#sum" not in code_of(statement):
            return
        body = [literal for literal in statement.body if not self._predicates.varies(literal)]
        for literal in body:
            aggregate = aggregate_of(literal)
            if aggregate is None or "#sum" not in code_of(aggregate) or literal.sign != ast.Sign.NoSign:
                continue
            for guard in (aggregate.left_guard, aggregate.right_guard):
                if guard is not None and guard.comparison == ComparisonOperator.Equal and variables_of([guard.term]):
                    differs = guard.update(comparison=ComparisonOperator.NotEqual)
                    test = literal.update(atom=aggregate.update(left_guard=differs, right_guard=None))
                    head = atom_literal(statement.location, WRAPPED_SUM, [self._site(statement)])
                    if not any(map(self._predicates.varies, statement.body)) or _bound(body, self._ranges):
                        yield ast.Rule(statement.location, head, [*body, test])

    def call(self, site: Symbol, *operands: Symbol) -> Symbol | list[Symbol]:
        """What clingo calls as CHECKED_CALL."""
        operation = self.sites[site.number]
        if all(operand.type == SymbolType.Number for operand in operands):
            try:
                value = _evaluate(operation, [operand.number for operand in operands])
            except ZeroDivisionError:
                pass
            else:
                if not SMALLEST_INTEGER <= value <= LARGEST_INTEGER:
                    raise overflow_error(self._sources.quote(operation), self._sources.locate(operation))
                return Number(value)
        elif _is_minus(operation) and operands[0].type == SymbolType.Function:
            return Function(operands[0].name, operands[0].arguments, operands[0].negative)
        if site.number not in self._warned:
            self._warned.add(site.number)
            warn_undefined(self._sources.quote(operation), self._sources.locate(operation))
        return []

    def _learn_ranges(self) -> None:
        largest = max(_largest_integer(source.scanned.facts) for source in self._sources.all)
        bulk = hull([Range(-largest, largest), *map(self._ranges.of_constant, self._constant_names)])
        self._ranges.learn(dict.fromkeys(self._facts, bulk), self._rules)
        self._learnt = True

    def _visit(self, node: AST, scope: Scope, may_bind: bool = False) -> AST:
        if not _ANY_ARITHMETIC.search(code_of(node)):
            return node
        match node.ast_type:
            case ASTType.SymbolicAtom if node.symbol.ast_type == ASTType.UnaryOperation:
                sign = node.symbol  # classical negation is no arithmetic
                return node.update(symbol=sign.update(argument=self._visit(sign.argument, scope, may_bind)))
            case ASTType.ConditionalLiteral | ASTType.BodyAggregateElement:
                scope, may_bind = self._ranges.scope(node.condition, scope), True
            case ASTType.HeadAggregateElement:
                scope = self._ranges.scope(node.condition.condition, scope)
        inner = map_children(node, lambda child: self._visit(child, scope, may_bind))
        if node.ast_type not in _OPERATIONS or self._ranges.unchecked(node, scope).fits:
            return inner
        if may_bind and _is_linear(node) and not scope.keys() >= set(variables_of([node])):
            return inner  # clingo solves this term for its variable, which a check would prevent
        binary = node.ast_type == ASTType.BinaryOperation
        if binary and BinaryOperator(node.operator_type) in _LINEAR and not re.search(r"\.\.|@|\*\*", code_of(node)):
            return ast.BinaryOperation(_moved(node, SILENT_FILE), BinaryOperator.Plus, inner, _zero_if_in_range(node))
        operands = [inner.left, inner.right] if binary else [inner.argument]
        return ast.Function(node.location, CHECKED_CALL, [self._site(node), *operands], True)

    def _site(self, node: AST) -> AST:
        self.sites.append(node)
        return number(node.location, len(self.sites) - 1)


def check_constants(constants: list[AST], sources: Sources) -> None:
    """Constants are ground, so their ranges are their values."""
    terms = constant_terms(constants)
    ranges = Ranges(dict(terms), ())

    def visit(term: AST) -> AST:
        map_children(term, visit)
        if term.ast_type in _OPERATIONS and not ranges.unchecked(term, {}).fits:
            raise overflow_error(sources.quote(term), sources.locate(term))
        return term

    for term in terms.values():
        with shallow_enough(term, sources):
            visit(term)


def _needs_a_look(statement: AST) -> bool:
    code = code_of(statement)
    negated_term = statement.ast_type != ASTType.Rule or re.search(r"[(,=<>]\s?-+[_A-Z(a-z]|[{;] -+_*[A-Z(]", code)
    return bool(_BINARY_ARITHMETIC.search(code) or (negated_term and _ANY_ARITHMETIC.search(code)))


def _bound(body: list[AST], ranges: Ranges) -> bool:
    """Whether a body is safe without the varying literals that stood in it."""
    plain = [node for node in body if node.ast_type == ASTType.Literal and aggregate_of(node) is None]
    return ranges.scope(body, {}).keys() >= set(variables_of(plain))


def _largest_integer(facts: bytes) -> int:
    digits, position = 0, 0
    while digits < 10 and (longer := re.compile(rb"\d{%d}" % (digits + 1)).search(facts, position)):
        digits, position = digits + 1, longer.start()
    return min(int(10**digits) - 1, LARGEST_INTEGER)


def _is_minus(operation: AST) -> bool:
    return operation.ast_type == ASTType.UnaryOperation and operation.operator_type == UnaryOperator.Minus


def _is_linear(operation: AST) -> bool:
    if operation.ast_type == ASTType.UnaryOperation:
        return _is_minus(operation)
    kind = BinaryOperator(operation.operator_type)
    if kind == BinaryOperator.Multiplication:
        return not (variables_of([operation.left]) and variables_of([operation.right]))
    return kind in _LINEAR


def _evaluate(operation: AST, operands: list[int]) -> int:
    if operation.ast_type == ASTType.BinaryOperation:
        return EXACT[BinaryOperator(operation.operator_type)](*operands)
    return -operands[0] if _is_minus(operation) else abs(operands[0])


def _moved(node: AST, file: str) -> ast.Location:
    begin, end = node.location
    return ast.Location(begin._replace(filename=file), end._replace(filename=file))


def _zero_if_in_range(operation: AST) -> AST:
    place = _moved(operation, SILENT_FILE)

    def binary(kind: BinaryOperator, left: AST | int, right: AST | int, at: ast.Location = place) -> AST:
        first, second = (number(place, side) if isinstance(side, int) else side for side in (left, right))
        return ast.BinaryOperation(at, kind, first, second)

    op = BinaryOperator
    left, right = operation.left, operation.right
    if operation.operator_type == op.Multiplication:
        # Wrapping is off by k * 2**32 with |k| <= 2**30, which cannot be a multiple of both primes.
        errors = []
        for prime in _PRIMES:
            product = binary(op.Multiplication, binary(op.Modulo, left, prime), binary(op.Modulo, right, prime))
            error = binary(op.Modulo, binary(op.Minus, product, binary(op.Modulo, operation, prime)), prime)
            errors.append(ast.UnaryOperation(place, UnaryOperator.Absolute, error))
        in_range = binary(op.Power, 0, binary(op.Plus, errors[0], errors[1]))
    else:
        # A sum wraps when its sign differs from both operands'; a - b = c is the sum a = b + c.
        other = operation if operation.operator_type == op.Plus else left
        wraps = binary(op.And, binary(op.XOr, left, operation), binary(op.XOr, right, other))
        in_range = binary(op.And, ast.UnaryOperation(place, UnaryOperator.Negation, wraps), SMALLEST_INTEGER)
    return binary(op.Division, 0, in_range, _moved(operation, OVERFLOW_FILE))
