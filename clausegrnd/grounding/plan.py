"""Grounds the rules in order, each by the engine that suits it.

The joins take all that they can. Each rule costs them a fraction of a millisecond however small it is, so of very many
rules, clingo takes the small ones. Those must be rules in which no operation can fail: then no message depends on size.
"""

from __future__ import annotations

import contextlib
import math
import time
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..errors import Error, LimitError, warn
from ..language.rules import VOCABULARY, Derivation
from ..language.trees import (
    Aggregate,
    Call,
    Conditional,
    Function,
    Literal,
    Number,
    Operation,
    Range,
    literals_in,
    subterms,
    variables_in,
)
from ..model.terms import Signature
from .gringo.engine import Gringo, Undecided
from .gringo.ranges import bounds_of, scope_of
from .jobs import Component, Job, components, parts_of, reads, terms_of
from .joins.engine import join
from .loading import load_bulk
from .workspace import Workspace

_WIDEST_JOIN = 100  # literals
_MODERATE = 2**29


class Switches(NamedTuple):
    """The choices by size. Tests set them, to force each way."""

    bulk: bool = True
    many_rules: float = 200
    small_rule: float = 500  # by an upper estimate of its instances, and of the facts that it reads
    least_batch: int = 20
    joins: bool = True  # off, clingo grounds every rule and gives the messages


class Plan:
    """`timed` hears how long each rule took, and makes them all go one by one."""

    def __init__(
        self, workspace: Workspace, switches: Switches, timed: Callable[[int | None, float], object] | None = None
    ) -> None:
        self._workspace = workspace
        self._rules = rules = workspace.rules
        self._switches = switches
        self._timed = timed
        self._has_many = not timed and len(rules.domain) + len(rules.templates) + len(rules.later) > switches.many_rules
        self._batch: list[Job] = []  # small rules that wait for clingo
        self._expected: dict[Signature, float] = {}  # the most atoms that those derive

    def run(self) -> None:
        rules = self._rules
        with contextlib.ExitStack() as stack:
            self._gringo = Gringo(self._workspace, stack)
            self._require_functions()
            load_bulk(self._workspace)
            for component in components(rules.domain):
                self._ground_component(component)
            self._ground_all(rules.templates)
            self._list_vocabulary()
            self._ground_all(rules.later)

    def _require_functions(self) -> None:
        has_scripts = any(source.scanned.scripts for source in self._rules.sources.all)
        known = self._gringo.function_names() if has_scripts else set()
        for name, span in sorted(self._rules.calls.items(), key=lambda pair: pair[1]):
            if name not in known:
                raise Error(f"no #script defines the function {name}", self._rules.sources.locate(span))

    def _ground_component(self, component: Component) -> None:
        if not component.is_recursive:
            for job in component.derivations:
                self._ground(job)
            return
        self._flush()
        try:
            with self._blaming(component.derivations, is_recursive=True):
                self._gringo.ground(component.derivations)
        except Undecided as undecided:
            raise self._undecided_error(undecided.args[0], component) from None

    def _ground_all(self, jobs: Sequence[Job]) -> None:
        self._flush()
        for job in jobs:
            self._ground(job)
        self._flush()

    def _ground(self, job: Job) -> None:
        self._workspace.watch.tick()
        if self._has_many and (size := self._most_instances(job)) <= self._switches.small_rule and self._is_safe(job):
            self._batch.append(job)
            if isinstance(job, Derivation):
                self._expected[job.signature] = self._expected.get(job.signature, 0) + size
            return
        if not isinstance(job, Derivation) or self._expected.keys() & reads(job):
            self._flush()
        self._ground_alone(job)

    def _ground_alone(self, job: Job) -> None:
        with self._blaming([job]):
            if self._switches.joins and not self._needs_clingo(job):
                join(job, self._workspace)
            else:
                self._gringo.ground([job])

    def _flush(self) -> None:
        batch, self._batch = self._batch, []
        self._expected.clear()
        if len(batch) >= self._switches.least_batch:
            self._gringo.ground(batch, quiet=True)
            return
        for job in batch:
            self._ground_alone(job)

    def _needs_clingo(self, job: Job) -> bool:
        calls = bool(self._rules.calls) and any(isinstance(term, Call) for term in terms_of(job))
        return calls or len(parts_of(job)) > _WIDEST_JOIN

    def _most_instances(self, job: Job) -> float:
        relations, size = self._workspace.relations, 1.0
        for part in parts_of(job):
            if isinstance(part, Literal):
                signature = part.signature
                rows = self._expected.get(signature, 0) + (
                    relations[signature].at_most if signature in relations else 0
                )
                # Ground rules share the facts that they read, however many those are.
                size *= max(rows, 1) if variables_in(part.arguments) else 1
            elif isinstance(part, Range) and isinstance(part.low, Number) and isinstance(part.high, Number):
                size *= max(part.high.value - part.low.value + 1, 1) if part.high.value < _MODERATE else math.inf
            elif isinstance(part, Range | Conditional | Aggregate):
                return math.nan  # which is below no limit
        return size

    def _is_safe(self, job: Job) -> bool:
        """Whether no operation can fail."""
        risky = [term for term in subterms(terms_of(job)) if type(term) in (Operation, Call)]
        if not risky:
            return True
        if self._expected.keys() & reads(job):
            return False
        scope = scope_of(job.body, {}, self._gringo.column_bounds)
        results = [bounds_of(term, scope) for term in risky]
        inputs = [self._gringo.column_bounds(one, at) for one in reads(job) for at in range(one.arity)]
        # Near the ends of 32 bits, clingo's own solving of equations may trap or loop.
        return all(one.is_sure for one in results) and all(one.magnitude < _MODERATE for one in results + inputs)

    def _list_vocabulary(self) -> None:
        workspace = self._workspace
        vocabulary = (
            {len(own): (names, own) for _, names, own in workspace.atoms.vocabulary()} if self._rules.ranged else {}
        )
        for (name, arity), span in self._rules.ranged.items():
            names, arguments = vocabulary.get(arity, (np.zeros(0), []))
            if len(rows := np.flatnonzero(names == workspace.values.name(name))):
                workspace.relations[Signature(VOCABULARY + name, arity)].add(
                    [one.take(rows) for one in arguments], len(rows)
                )
            elif not any(
                one.name == name and len(one.arguments) == arity
                for job in self._rules.templates
                for one in job.disjuncts
            ):
                cause = f"{name}/{arity} has no atoms to range over: no clause has them and nothing declares them"
                warn(cause, self._rules.sources.locate(span), "bind the variables with a domain literal")

    @contextlib.contextmanager
    def _blaming(self, jobs: Sequence[Job], is_recursive: bool = False) -> Iterator[None]:
        """At a limit, the error names the rule that is likely to blame."""
        began = time.perf_counter()
        try:
            yield
        except LimitError as error:
            locate = self._rules.sources.locate
            if is_recursive and (endless := _endless_candidates(jobs)):
                others = f"; so may the one at {locate(endless[-1].span)}" * (endless[0].span != endless[-1].span)
                mend = f"this rule may make new terms for ever{others}"
                raise LimitError(error.cause, locate(endless[0].span), mend) from None
            mend = "this rule was being grounded; `stats` shows how each grows"
            raise LimitError(error.cause, locate(jobs[-1].span), mend) from None
        if self._timed:
            rule = None if isinstance(jobs[-1], Derivation) else self._workspace.origins.number(jobs[-1].span[0])
            self._timed(rule, time.perf_counter() - began)

    def _undecided_error(self, atoms: list[tuple[str, str]], component: Component) -> Error:
        job, signature = next(
            (job, literal.signature)
            for job in component.derivations
            for part in job.body
            for literal in literals_in([part])
            if literal.signature in component.needs and (literal is not part or literal.nots)
        )
        _, atom = min(atoms, key=lambda pair: (pair[0] != job.name, len(pair[1]), pair[1]))
        cycle = " -> ".join(map(str, component.cycle(job.signature, signature)))
        return Error(
            f"grounding cannot decide {atom}: the domain has the cycle "
            f"{cycle} through `not`, an aggregate or a condition",
            self._rules.sources.locate(job.span),
            "break the cycle, or let the solver choose: declare the atoms with { ... } or #external",
        )


def _endless_candidates(jobs: Sequence[Job]) -> list[Job]:
    """Only a recursive rule that computes terms can make a domain infinite."""
    heads = {job.signature for job in jobs if isinstance(job, Derivation)}

    def computes(job: Job) -> bool:
        terms = terms_of(job)
        return any(
            isinstance(term, Operation | Call) or (isinstance(term, Function) and term.arguments) for term in terms
        )

    return [job for job in jobs if heads.intersection(reads(job)) and computes(job)]
