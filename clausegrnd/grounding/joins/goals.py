"""Restates a body as goals, each of which one step of a search can meet. Patterns in goals do not compute."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple

from ...language.binding import solvable
from ...language.inequalities import integer_bounds
from ...language.trees import (
    ANONYMOUS,
    OPPOSITE,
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
    Span,
    Term,
    Truth,
    Variable,
    global_variables,
    inner_terms,
    own_terms,
    subterms,
    variables_in,
)
from ...model.terms import Signature
from .evaluation import same_shape

LONGEST_LISTED_RANGE = 1 << 20

_NEVER = Comparison(Number(0), "=", Number(1))


class Scan(NamedTuple):
    signature: Signature
    patterns: tuple[Term, ...]


class Lookup(NamedTuple):
    """A literal under `not` or `not not`."""

    signature: Signature
    places: tuple[int, ...]  # those without `_`
    terms: tuple[Term, ...]
    wanted: bool


class Either(NamedTuple):
    comparisons: tuple[Comparison, ...]


class Solution(NamedTuple):
    """An equation that is the only way to the variable in its `side`."""

    side: Term
    other: Term


class Reduction(NamedTuple):
    """Gives the variable the value of an aggregate."""

    variable: str
    function: str
    elements: tuple[tuple[tuple[Term, ...], list[Goal]], ...]
    needs: frozenset[str]
    span: Span
    is_assigned: bool = False  # and so must have 32 bits


Goal = Scan | Lookup | Comparison | Either | Range | Solution | Reduction


def variables_of(goal: Goal) -> set[str]:
    match goal:
        case Scan():
            return variables_in(goal.patterns)
        case Lookup():
            return variables_in(goal.terms)
        case Either():
            return global_variables(goal.comparisons)
        case Solution():
            return variables_in(goal)
        case Reduction():
            return {goal.variable, *goal.needs}
    return variables_in(own_terms(goal))


def equated(goal: object) -> Iterator[tuple[Term, Term]]:
    """The two sides of an equation, in both orders."""
    if isinstance(goal, Comparison) and goal.operator == "=":
        yield from ((goal.left, goal.right), (goal.right, goal.left))


def computes(terms: Iterable[Term]) -> bool:
    return any(type(term) is Operation for term in subterms(terms))


class Compiler:
    def __init__(self) -> None:
        self._numbers = count()

    def goals(self, parts: Sequence[BodyPart], outer: set[str]) -> list[Goal]:
        """For a safe body or condition, within a scope that binds `outer`."""
        known = outer | global_variables(parts)
        goals: list[Goal] = []
        for part in parts:
            match part:
                case Literal():
                    self._add_literal(part, known, goals)
                case Comparison():
                    self._add_comparison(part, goals)
                case Range():
                    goals.append(_narrowed(part, parts))
                case Truth():
                    goals += [_NEVER] * (not part.value)
                case Conditional():
                    self._add_conditional(part, known, goals)
                case Aggregate():
                    self._add_aggregate(part, known, goals)
        return _with_solutions(goals, outer)

    def _fresh(self, span: Span) -> Variable:
        return Variable(f"#goal{next(self._numbers)}", span)

    def _pattern(self, term: Term, goals: list[Goal]) -> Term:
        """Each operation becomes a variable with an equation, and `_` one without."""
        if isinstance(term, Function):
            return Function(term.name, tuple([self._pattern(argument, goals) for argument in term.arguments]))
        if isinstance(term, Operation):
            goals.append(Comparison(variable := self._fresh(term.span), "=", term))
            return variable
        return self._fresh(term.span) if isinstance(term, Variable) and term.name == ANONYMOUS else term

    def _add_literal(self, literal: Literal, known: set[str], goals: list[Goal]) -> None:
        arguments = literal.arguments
        if not literal.nots:
            goals.append(Scan(literal.signature, tuple([self._pattern(term, goals) for term in arguments])))
            return
        places = tuple(
            at for at, term in enumerate(arguments) if not isinstance(term, Variable) or term.name != ANONYMOUS
        )
        terms = tuple(map(arguments.__getitem__, places))
        if ANONYMOUS not in variables_in(terms):
            goals.append(Lookup(literal.signature, places, terms, wanted=literal.nots == 2))
            return
        equations: list[Goal] = []
        scan = Scan(literal.signature, tuple([self._pattern(term, equations) for term in arguments]))
        needs = variables_of(scan) & known.union(*map(variables_of, equations))
        goals += [*equations, *self._exists([[scan]], needs, literal.nots == 2, literal.span)]

    def _add_comparison(self, comparison: Comparison, goals: list[Goal]) -> None:
        left, operator, right = comparison
        if operator != "=":
            goals.append(comparison)
        elif isinstance(left, Function) and isinstance(right, Function) and same_shape(left, right):
            for one, other in zip(left.arguments, right.arguments, strict=True):
                self._add_comparison(Comparison(one, "=", other), goals)
        else:
            sides = [self._pattern(side, goals) if isinstance(side, Function) else side for side in (left, right)]
            goals.append(Comparison(sides[0], "=", sides[1]))

    def _add_conditional(self, part: Conditional, known: set[str], goals: list[Goal]) -> None:
        """There is no instance of the condition in which the literal fails."""
        inner = known | global_variables(part.condition)
        used = variables_in([term for case in part.cases for one in case for term in own_terms(one)]) - {ANONYMOUS}
        only, *others = [one for case in part.cases for one in case]
        if others or not used <= inner or computes(own_terms(only)) or isinstance(only, Range):
            fails = self._exists([self.goals(case, inner) for case in part.cases], used & inner, False, part.span)
        elif isinstance(only, Literal):
            fails = self.goals([only._replace(nots=1 + (only.nots == 1))], inner)
        elif isinstance(only, Comparison):
            fails = self.goals([only._replace(operator=OPPOSITE[only.operator])], inner)
        else:
            fails = [_NEVER] * (only == Truth(True))
        counterexample = self.goals(part.condition, known) + fails
        goals += self._exists([counterexample], variables_in(inner_terms(part)) & known, False, part.span)

    def _exists(self, ways: list[list[Goal]], needs: set[str], wanted: bool, span: Span) -> list[Goal]:
        found = self._fresh(span)
        reduction = Reduction(found.name, "count", tuple(((), way) for way in ways), frozenset(needs), span)
        return [reduction, Comparison(found, ">" if wanted else "<=", Number(0))]

    def _add_aggregate(self, part: Aggregate, known: set[str], goals: list[Goal]) -> None:
        value, needs = self._fresh(part.span), variables_in(inner_terms(part)) & known
        elements = tuple(self._element(element, known) for element in part.elements)
        is_assigned = not part.nots and any(own.operator == "=" and variables_in([own.term]) for own in part.guards)
        goals.append(Reduction(value.name, part.function, elements, frozenset(needs), part.span, is_assigned))
        if part.nots == 1:
            goals.append(Either(tuple(Comparison(value, OPPOSITE[operator], term) for operator, term in part.guards)))
            return
        for operator, term in part.guards:
            self._add_comparison(Comparison(value, operator, term), goals)

    def _element(self, element: Element, known: set[str]) -> tuple[tuple[Term, ...], list[Goal]]:
        terms, literal, condition = element
        if terms is None:
            assert isinstance(literal, Literal)
            terms = Number(-1 - literal.nots), Function(literal.name), *literal.arguments
        return terms, self.goals(condition if literal is None else (literal, *condition), known)


def _narrowed(interval: Range, parts: Sequence[BodyPart]) -> Range:
    """Comparisons may leave little of a huge range."""
    _, low, high, _ = interval
    if isinstance(low, Number) and isinstance(high, Number) and high.value - low.value > LONGEST_LISTED_RANGE:
        least, most = integer_bounds(parts)[interval.variable.name]
        return interval._replace(low=Number(least), high=Number(most))
    return interval


def _with_solutions(goals: list[Goal], outer: set[str]) -> list[Goal]:
    """An equation is solved only for a variable that nothing else binds."""
    if not any(solvable(side) for goal in goals for side, _ in equated(goal)):
        return goals
    bound = outer.union(*(variables_of(goal) for goal in goals if isinstance(goal, Scan)))
    while True:
        if given := [goal for goal in goals if not variables_of(goal) <= bound and _can_bind(goal, bound)]:
            bound.update(*map(variables_of, given))
            continue
        solutions = [
            (index, Solution(side, other))
            for index, goal in enumerate(goals)
            for side, other in equated(goal)
            if solvable(side) and variables_in([other]) <= bound and not variables_in([side]) <= bound
        ]
        if not solutions:
            return goals
        goals[solutions[0][0]] = solutions[0][1]


def _can_bind(goal: Goal, bound: set[str]) -> bool:
    match goal:
        case Range():
            return variables_in([goal.low, goal.high]) <= bound
        case Solution():
            return variables_in([goal.other]) <= bound
        case Reduction():
            return goal.needs <= bound
    return any(not isinstance(side, Operation) and variables_in([other]) <= bound for side, other in equated(goal))
