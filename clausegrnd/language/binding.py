"""Which variables a body gives values to, by the rules of clingo."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from .inequalities import integer_bounds
from .trees import (
    ANONYMOUS,
    Aggregate,
    BodyPart,
    Comparison,
    Conditional,
    Element,
    Function,
    Literal,
    Number,
    Operation,
    Range,
    Term,
    Variable,
    global_variables,
    inner_terms,
    own_terms,
    subterms,
    variables_in,
)

P = TypeVar("P", bound=BodyPart)


class Unsafe(Exception):
    """Its argument is the occurrences of the variables that nothing binds."""


class Scope(NamedTuple):
    bound: frozenset[str] = frozenset()
    parts: tuple[BodyPart, ...] = ()  # all that holds in it


OUTERMOST = Scope()


def solvable(term: Term) -> bool:
    """Whether it is an operation that can be undone, such as 2*X+1 or -X."""
    match term:
        case Operation("neg", (inner,)):
            pass
        case Operation("+" | "-" | "*", (Number(value), inner) | (inner, Number(value))):
            if term.operator == "*" and not value:
                return False
        case _:
            return False
    return isinstance(inner, Variable) or solvable(inner)


def _matched(terms: Iterable[Term], solving: bool) -> set[str]:
    """The variables that get values when the terms are matched with ground ones."""
    names, pending = set(), list(terms)
    for term in pending:
        if type(term) is Variable:
            names.add(term.name)
        elif type(term) is Function:
            pending += term.arguments
        elif type(term) is Operation and solving and solvable(term):
            names |= variables_in([term])
    return names


def bound_scope(parts: Sequence[P], outer: Scope) -> tuple[tuple[P | Range, ...], Scope]:
    """The parts, with a range for each variable that only inequalities bind, and the scope that they make."""
    bound = bound_variables(parts, outer.bound)
    ranges = []
    if not global_variables(parts) <= bound:
        bounds = integer_bounds([*outer.parts, *parts])
        for variable in {one.name: one for one in _occurrences(parts, bound) if one.name in bounds}.values():
            low, high = bounds[variable.name]
            low, high = (low, high) if low <= high else (1, 0)
            ranges.append(Range(variable, Number(low), Number(high), variable.span))
        bound = bound_variables([*parts, *ranges], outer.bound)
    return (*parts, *ranges), Scope(frozenset(bound), (*outer.parts, *parts))


def secured(parts: Sequence[P], terms: Sequence[Term], outer: Scope = OUTERMOST) -> tuple[tuple[P | Range, ...], Scope]:
    """As `bound_scope`, also within conditions and elements. Raises Unsafe unless all variables are bound."""
    ranged, scope = bound_scope(parts, outer) if parts else ((), outer)
    loose = [term for term in subterms(terms) if type(term) is Variable and term.name not in scope.bound]
    if loose := loose + _occurrences(parts, scope.bound):
        raise Unsafe(loose)
    return tuple([_secured_within(part, scope) for part in ranged]), scope  # type: ignore[misc]


def _secured_within(part: BodyPart, scope: Scope) -> BodyPart:
    if isinstance(part, Conditional):
        condition, inner = secured(part.condition, (), scope)
        for case in part.cases:  # here inequalities bind nothing
            if loose := _occurrences(case, bound_variables(case, inner.bound)):
                raise Unsafe(loose)
        return part._replace(condition=condition)
    if isinstance(part, Aggregate):
        return part._replace(elements=tuple(_secured_element(element, scope) for element in part.elements))
    return part


def _secured_element(element: Element, scope: Scope) -> Element:
    own = () if element.literal is None else (element.literal,)
    return element._replace(condition=secured(own + element.condition, element.terms or (), scope)[0][len(own) :])


def _occurrences(parts: Iterable[BodyPart], bound: Iterable[str]) -> list[Variable]:
    terms = subterms([term for part in parts for term in own_terms(part)])
    return [term for term in terms if type(term) is Variable and term.name not in bound and term.name != ANONYMOUS]


def bound_variables(parts: Sequence[BodyPart], outer: Iterable[str], solving: bool = True) -> set[str]:
    bound = set(outer)
    offers: list[tuple[set[str], set[str]]] = []  # with the first variables bound, the second are too

    def offer(given: Iterable[Term], taken: Term) -> None:
        offers.append((variables_in(given), _matched([taken], solving)))

    for part in parts:
        if isinstance(part, Literal) and not part.nots:
            bound |= _matched(part.arguments, solving)
        elif isinstance(part, Comparison) and part.operator == "=":
            offer([part.left], part.right)
            offer([part.right], part.left)
        elif isinstance(part, Range):
            offer([part.low, part.high], part.variable)
        elif isinstance(part, Aggregate) and not part.nots:
            needed = variables_in(inner_terms(part)) & global_variables(parts)
            offers += [(needed, _matched([guard.term], solving)) for guard in part.guards if guard.operator == "="]
    while new := [gives for needs, gives in offers if needs <= bound and not gives <= bound]:
        bound.update(*new)
    return bound
