"""Prints terms for clingo, which would wrap integers in silence.

An operation `T` that may overflow becomes `T + 0/ok`, where `ok` is 0 just when `T` wraps. clingo then reports a
division by zero, on a line that is marked as ours. The rarer operations are handed to Python.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...language.arithmetic import EXACT
from ...language.binding import solvable
from ...language.trees import (
    ANONYMOUS,
    Atomic,
    Call,
    Function,
    Interval,
    Number,
    Operation,
    Pool,
    Span,
    Term,
    Variable,
    subterms,
    variables_in,
)
from ...model.terms import LARGEST_INTEGER, SMALLEST_INTEGER
from .protocol import CHECKED_CALL, OVERFLOW, SCRIPT_CALL, SILENT, UNDEFINED
from .ranges import Scope, bounds_of, unchecked_bounds

_PRIMES = (46337, 46327)  # the largest whose squares fit in 32 bits
_SMALLEST = f"({SMALLEST_INTEGER})"
_UNARY = {"neg": "-{}", "~": "~{}", "abs": "|{}|"}


class Site(NamedTuple):
    span: Span
    operands: tuple[Term, ...] = ()


class Context(NamedTuple):
    scope: Scope
    solved: set[str]  # the variables that clingo finds by undoing an operation, which a check would prevent
    mark: str = SILENT  # of the line that the term is on


def marked(mark: str, text: str, outer: str) -> str:
    return f"(\n%*{mark}*%{text}\n%*{outer}*%)"


class TermPrinter:
    def __init__(self) -> None:
        self.sites: list[Site] = []

    def site(self, span: Span, operands: tuple[Term, ...] = ()) -> int:
        self.sites.append(Site(span, operands))
        return len(self.sites) - 1

    def terms(self, terms: tuple[Term, ...], context: Context) -> str:
        return ",".join([self.term(term, context) for term in terms])

    def term(self, term: Term, context: Context) -> str:
        match term:
            case Variable(name):
                return name if name == ANONYMOUS else "F" + name[1:] if name[0] == "#" else "V" + name
            case Number(value):
                return str(value) if value >= 0 else f"({value})"
            case Atomic(text):
                return text
            case Function(name, arguments):
                inner, is_tuple = self.terms(arguments, context), name in ("", "-")
                text = f"{name}({inner}{',' * (is_tuple and len(arguments) == 1)})" if arguments or is_tuple else name
                return f"({text})" if name.startswith("-") else text
            case Call(name, arguments):
                return f"@{SCRIPT_CALL}{name}({self.terms(arguments, context)})"
            case Pool(options):
                return f"({';'.join([self.term(option, context) for option in options])})"
            case Interval((low, high), span):
                return self.interval(low, high, span, context)
        assert isinstance(term, Operation)
        return self._operation(term, context)

    def interval(self, low: Term, high: Term, span: Span, context: Context) -> str:
        site = self.site(span, (low, high))
        inner = context._replace(mark=f"{UNDEFINED}{site}", solved=set())
        last = self.term(high, inner)
        if bounds_of(high, context.scope).high == LARGEST_INTEGER and _can_copy([high]):  # clingo would count for ever
            fits = f"{self._copy(high)}^{LARGEST_INTEGER}"
            last += "+" + _zero_unless(fits, site, inner.mark)
        return marked(inner.mark, f"{self.term(low, inner)}..{last}", context.mark)

    def _operation(self, operation: Operation, context: Context) -> str:
        operator, operands, span = operation
        site = self.site(span, operands)
        is_solved = solvable(operation) and variables_in(operands) <= context.solved
        inner = Context(context.scope, context.solved if is_solved else set(), f"{UNDEFINED}{site}")
        texts = [self.term(operand, inner) for operand in operands]
        may_wrap = not is_solved and not unchecked_bounds(operation, context.scope).fits
        needs_copies = may_wrap or _may_trap(operation)
        if (may_wrap and operator in ("neg", "**")) or (needs_copies and not _can_copy(operands)):
            call = f"@{CHECKED_CALL}({site},{list(EXACT).index(operator)},{','.join(texts)})"
            return marked(inner.mark, call, context.mark)
        if _may_trap(operation):  # a divisor that gives the same, or else fails the check
            fits = f"({self._fits(operation._replace(operator='/'))})"
            texts[1] = f"({texts[1]}-0**(|{fits}\\2|+|{fits}/2|))" if operator == "/" else f"|{texts[1]}|"
        text = marked(inner.mark, _applied(operator, texts), context.mark)
        if not may_wrap:
            return text
        return marked(SILENT, f"{text}+{_zero_unless(self._fits(operation), site, SILENT)}", context.mark)

    def _copy(self, term: Term) -> str:
        """The term again, unchecked."""
        if isinstance(term, Operation):
            return marked(SILENT, _applied(term.operator, list(map(self._copy, term.arguments))), SILENT)
        return self.term(term, Context({}, set())) if isinstance(term, Variable | Number) else "none"

    def _fits(self, operation: Operation) -> str:
        """A term that is 0 just when the operation wraps."""
        left, right = map(self._copy, (operation.arguments * 2)[:2])
        if operation.operator == "/":
            return f"({left}^{_SMALLEST})?~{right}"
        whole = self._copy(operation)
        if operation.operator == "abs":
            return f"{left}^{_SMALLEST}"
        if operation.operator == "*":
            # Wrapping is off by k * 2**32 with |k| <= 2**30, which cannot be a multiple of both primes.
            errors = [f"|(({left}\\{prime})*({right}\\{prime})-{whole}\\{prime})\\{prime}|" for prime in _PRIMES]
            return f"0**({'+'.join(errors)})"
        # A sum wraps when its sign differs from both operands'; a - b = c is the sum a = b + c.
        return f"~(({left}^{whole})&({right}^{whole if operation.operator == '+' else left}))&{_SMALLEST}"


def _applied(operator: str, operands: list[str]) -> str:
    return _UNARY[operator].format(*operands) if operator in _UNARY else operator.join(operands)


def _may_trap(term: Term) -> bool:
    """The processor traps on the smallest integer over -1, even in an instance that another literal rules out."""
    if not isinstance(term, Operation) or term.operator not in ("/", "\\"):
        return False
    return not isinstance(divisor := term.arguments[1], Number) or divisor.value == -1


def _can_copy(terms: Sequence[Term]) -> bool:
    """Whether an unchecked copy is safe, and has the same value."""
    return not any(isinstance(term, Pool | Interval | Call) or _may_trap(term) for term in subterms(terms))


def _zero_unless(fits: str, site: int, mark: str) -> str:
    """`mark` is that of the line around it, and says what it means if `fits` is undefined."""
    return marked(f"{OVERFLOW}{site}", f"0/{marked(mark, fits, SILENT)}", mark)
