"""Prints terms for clingo, which would wrap integers in silence.

An operation `T` that may overflow becomes `T + 0/ok`, where `ok` is 0 just when `T` wraps. clingo then reports a
division by zero, on a line that is marked as ours. The rarer operations are handed to Python.
"""

from __future__ import annotations

from typing import NamedTuple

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
    variables_in,
)
from ...model.terms import LARGEST_INTEGER, SMALLEST_INTEGER
from .protocol import CHECKED_CALLS, OVERFLOW, SCRIPT_CALL, SILENT, UNDEFINED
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
        if bounds_of(high, context.scope).high == LARGEST_INTEGER:  # clingo would count on for ever
            last = _checked(last, f"{self._copy(high, inner)}^{LARGEST_INTEGER}", site, inner.mark, UNDEFINED)
        return marked(inner.mark, f"{self.term(low, inner)}..{last}", context.mark)

    def _operation(self, operation: Operation, context: Context) -> str:
        operator, operands, span = operation
        site = self.site(span, operands)
        is_solved = solvable(operation) and variables_in(operands) <= context.solved
        inner = Context(context.scope, context.solved if is_solved else set(), f"{UNDEFINED}{site}")
        texts = [self.term(operand, inner) for operand in operands]
        may_wrap = not is_solved and not unchecked_bounds(operation, context.scope).fits
        if may_wrap and operator in CHECKED_CALLS:
            return marked(inner.mark, f"@{CHECKED_CALLS[operator]}({site},{','.join(texts)})", context.mark)
        if operator in ("/", "\\") and not (isinstance(operands[1], Number) and operands[1].value != -1):
            texts[1] = self._divisor(operation, texts[1], site, inner)
        text = marked(inner.mark, _applied(operator, texts), context.mark)
        if not may_wrap or operator == "/":
            return text
        return _checked(text, self._fits(operation, inner), site, context.mark)

    def _divisor(self, operation: Operation, text: str, site: int, context: Context) -> str:
        """The processor traps on the smallest integer over -1, even in an instance that would be ruled out."""
        left, right = (self._copy(operand, context) for operand in operation.arguments)
        if operation.operator == "\\":
            return f"|{text}|"
        return _checked(text, f"({left}^{_SMALLEST})?~{right}", site, context.mark, UNDEFINED)

    def _copy(self, term: Term, context: Context) -> str:
        """The term again, with no check and no message."""
        if not isinstance(term, Operation):
            return self.term(term, context) if isinstance(term, Variable | Number) else "none"
        texts = [self._copy(operand, context) for operand in term.arguments]
        if term.operator in ("/", "\\") and not (
            isinstance(term.arguments[1], Number) and term.arguments[1].value != -1
        ):
            texts[1] = (
                f"|{texts[1]}|" if term.operator == "\\" else f"({texts[1]}+0/(({texts[0]}^{_SMALLEST})?~{texts[1]}))"
            )
        return f"({_applied(term.operator, texts)})"

    def _fits(self, operation: Operation, context: Context) -> str:
        """A term that is 0 just when the operation wraps."""
        whole, left, right = (self._copy(one, context) for one in (operation, *(operation.arguments * 2)[:2]))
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


def _checked(text: str, ok: str, site: int, outer: str, otherwise: str = SILENT) -> str:
    """`otherwise` marks what it means if the text is no integer."""
    own = f"{otherwise}{site}"
    return marked(own, f"{text}+{marked(f'{OVERFLOW}{site}', f'0/{marked(SILENT, ok, SILENT)}', own)}", outer)
