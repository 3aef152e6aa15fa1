"""Grounds one derivation or template."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...language.kinds import Kind, Role
from ...language.rules import Derivation, Disjunct, Template
from ...language.trees import all_terms, global_variables, variables_in
from ...model.rows import Ints, Rows
from ..items import Items
from ..workspace import Workspace
from .evaluation import ONE_BINDING, Frame
from .failures import defined_rows
from .goals import Compiler
from .search import Search

_INSTANCE = "#instance"  # a variable that numbers a body's instances, for their conditions


def join(job: Derivation | Template, workspace: Workspace) -> None:
    if isinstance(job, Template):
        _Instantiator(job, workspace).run()
        return
    search = Search(Compiler().goals(job.body, set()), variables_in(job.arguments), workspace, may_repeat=True)
    for frame in search.run(ONE_BINDING):
        defined, columns = defined_rows(job.arguments, frame, workspace)
        workspace.relations[job.signature].add(columns, defined.size)


class _Instantiator:
    def __init__(self, template: Template, workspace: Workspace) -> None:
        self._template = template
        self._workspace = workspace
        self._rule = np.int32(workspace.origins.number(template.span[0]))
        compiler, outer = Compiler(), global_variables(template.body)
        plain = [term for disjunct in template.disjuncts if not disjunct.condition for term in disjunct.arguments]
        self._terms = [*template.labels, *plain]
        self._conditions: list[tuple[Search, set[str]] | None] = []
        wanted = variables_in(self._terms)
        for disjunct in template.disjuncts:
            if not disjunct.condition:
                self._conditions.append(None)
                continue
            goals, own = compiler.goals(disjunct.condition, outer), variables_in(disjunct.arguments)
            shared = (own | variables_in(all_terms(disjunct.condition))) & outer
            self._conditions.append((Search(goals, own | {_INSTANCE}, workspace), shared))
            wanted |= shared
        self._search = Search(compiler.goals(template.body, set()), wanted, workspace)
        self._count = 0

    def run(self) -> None:
        for found in self._search.run(ONE_BINDING):
            frame, columns = defined_rows(self._terms, found, self._workspace)
            if frame.size:
                self._add_items(frame, iter(columns))
            self._count += frame.size

    def _add_items(self, frame: Frame, columns: Iterator[Ints]) -> None:
        template, satisfied = self._template, np.zeros(frame.size, bool)
        labels = list(islice(columns, len(template.labels)))
        parts: list[Rows | Ints] = []
        for disjunct, condition in zip(template.disjuncts, self._conditions, strict=True):
            if condition is None:
                parts.append(self._literals(disjunct, list(islice(columns, len(disjunct.arguments))), frame.size))
                continue
            literals, lengths = self._conditional(disjunct, condition[0], frame.only(condition[1]))
            if disjunct.name is None:
                satisfied |= lengths > 0
            else:
                parts.append(Rows.from_lengths(literals, lengths))
        if template.kind == Kind.DECLARATION and all(one.role == Role.DECLARED for one in template.disjuncts):
            return
        items = Items(
            Rows.side_by_side(parts) if parts else Rows.blank(frame.size),
            np.broadcast_to(self._rule, frame.size),
            Rows.from_columns(*labels) if labels else Rows.from_lists(),
            satisfied,
        )
        self._workspace.add_items(template.kind, items)

    def _conditional(self, disjunct: Disjunct, search: Search, frame: Frame) -> tuple[Ints, Ints]:
        """The literals of all instances, and how many each has."""
        literals: list[Ints] = [np.zeros(0, np.int32)]
        lengths = np.zeros(frame.size, np.int64)
        for found in search.run(frame.having(_INSTANCE, np.arange(self._count, self._count + frame.size))):
            defined, arguments = defined_rows(disjunct.arguments, found, self._workspace)
            if defined.size:
                owners = defined.columns[_INSTANCE] - self._count
                lengths[owners[0] : owners[-1] + 1] += np.bincount(owners - owners[0])
                literals += [] if disjunct.name is None else [self._literals(disjunct, arguments, defined.size)]
        return np.concatenate(literals), lengths

    def _literals(self, disjunct: Disjunct, arguments: list[Ints], size: int) -> Ints:
        atoms = self._workspace.atoms
        numbers = atoms.numbers(self._workspace.values.name(disjunct.name or ""), arguments, size)
        atoms.note(numbers, disjunct.role)
        return numbers if disjunct.positive else -numbers
