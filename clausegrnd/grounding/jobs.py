"""What the plan needs to know about rules: what each reads, and in which order the domain's can be grounded."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..language.rules import Derivation, Template
from ..language.trees import BodyPart, Term, all_terms, literals_in
from ..model.terms import Signature

Job = Derivation | Template


class Component(NamedTuple):
    """The derivations of predicates that all depend on each other."""

    derivations: list[Derivation]
    needs: Mapping[Signature, Sequence[Signature]]  # for each of its predicates, those of its own that it reads

    @property
    def is_recursive(self) -> bool:
        return any(self.needs.values())

    def cycle(self, first: Signature, second: Signature) -> list[Signature]:
        """A shortest one that opens with these two."""
        paths = {second: [first, second]}
        for signature in (reached := [second]):
            for needed in self.needs[signature]:
                if needed not in paths:
                    paths[needed] = [*paths[signature], needed]
                    reached.append(needed)
        return paths[first]


def parts_of(job: Job) -> Sequence[BodyPart]:
    """Its body, and the conditions of its clause."""
    if isinstance(job, Derivation):
        return job.body
    return [*job.body, *(part for disjunct in job.disjuncts for part in disjunct.condition)]


def terms_of(job: Job) -> list[Term]:
    if isinstance(job, Derivation):
        return [*job.arguments, *all_terms(job.body)]
    return [*job.labels, *(term for one in job.disjuncts for term in one.arguments), *all_terms(parts_of(job))]


def reads(job: Job) -> list[Signature]:
    return [literal.signature for literal in literals_in(parts_of(job))]


def components(derivations: Sequence[Derivation]) -> Iterator[Component]:
    """Each after those that it reads."""
    by_head: dict[Signature, list[Derivation]] = defaultdict(list)
    for derivation in derivations:
        by_head[derivation.signature].append(derivation)
    needs = {head: [one for job in own for one in reads(job) if one in by_head] for head, own in by_head.items()}
    for members in _strongly_connected(needs):
        inside = {head: [one for one in needs[head] if one in members] for head in members}
        yield Component(sorted((job for head in members for job in by_head[head]), key=lambda job: job.span), inside)


def _strongly_connected(successors: Mapping[Signature, Sequence[Signature]]) -> Iterator[set[Signature]]:
    """Gabow's path-based search, without recursion."""
    depths: dict[Signature, int] = {}
    finished: set[Signature] = set()
    path: list[Signature] = []
    roots: list[int] = []
    walk: list[tuple[Signature | None, Iterator[Signature]]] = [(None, iter(successors))]
    while walk:
        node, onward = walk[-1]
        if (successor := next(onward, None)) is None:
            walk.pop()
            if node is not None and roots[-1] == depths[node]:
                members = set(path[roots[-1] :])
                del path[roots.pop() :]
                finished |= members
                yield members
        elif successor not in depths:
            depths[successor] = len(path)
            roots.append(len(path))
            path.append(successor)
            walk.append((successor, iter(successors[successor])))
        elif successor not in finished:
            while roots[-1] > depths[successor]:
                roots.pop()
