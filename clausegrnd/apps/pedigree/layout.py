"""Where each person of a drawing goes: a row for each generation, with mates side by side where they can be."""

from __future__ import annotations

from collections import defaultdict
from statistics import fmean

from ..genetics import MISSING

Couple = tuple[int, int]

_SWEEPS = 12


def lay_out(parents: dict[int, Couple]) -> dict[int, tuple[float, int]]:
    """The column and the row of each person. `parents` lists parents before their children."""
    children: dict[int, list[int]] = defaultdict(list)
    mates: dict[int, list[int]] = defaultdict(list)
    for child, (father, mother) in parents.items():
        for one, other in ((father, mother), (mother, father)):
            if one != MISSING:
                children[one].append(child)
                mates[one] += [other] * (other not in (MISSING, one, *mates[one]))
    row_of = _rows(parents, children)
    rows: list[list[list[int]]] = [[] for _ in range(max(row_of.values()) + 1)]
    placed: set[int] = set()
    for person in sorted(parents, key=lambda person: -len(mates[person])):
        if person not in placed:
            rows[row_of[person]].append(_with_mates(person, mates, row_of, placed))

    column = {
        person: float(index) for row in rows for index, person in enumerate(one for group in row for one in group)
    }
    for sweep in range(_SWEEPS):
        downwards = sweep % 2 == 0
        for row in rows if downwards else reversed(rows):
            _place(
                row,
                column,
                {person: [one for one in parents[person] if one != MISSING] for group in row for person in group}
                if downwards
                else children,
            )
    left = min(column.values())
    return {person: (column[person] - left, row_of[person]) for person in parents}


def _rows(parents: dict[int, Couple], children: dict[int, list[int]]) -> dict[int, int]:
    row_of: dict[int, int] = {}
    for person, couple in parents.items():
        row_of[person] = 1 + max(row_of.get(parent, -1) for parent in couple)
    for person in reversed(parents):  # those who marry in come down to their mates
        if children[person]:
            row_of[person] = min(row_of[child] for child in children[person]) - 1
    return row_of


def _with_mates(person: int, mates: dict[int, list[int]], row_of: dict[int, int], placed: set[int]) -> list[int]:
    """A chain in which neighbours are mates."""
    group = [person]
    placed.add(person)
    for _ in range(2):
        while free := [one for one in mates[group[-1]] if one not in placed and row_of[one] == row_of[person]]:
            group.append(free[0])
            placed.add(free[0])
        group.reverse()
    return group


def _place(row: list[list[int]], column: dict[int, float], pulls: dict[int, list[int]]) -> None:
    """Put each group as near to those who pull it as its neighbours allow."""
    wanted = {}
    for group in row:
        pulled = [
            (index, fmean(column[one] for one in pulls[person])) for index, person in enumerate(group) if pulls[person]
        ]
        if len(pulled) > 1 and pulled[0][1] > pulled[-1][1]:
            group.reverse()
        wanted[id(group)] = fmean([target for _, target in pulled] or [column[person] for person in group])
    row.sort(key=lambda group: wanted[id(group)])
    # Groups that would overlap are merged into a run, which sits at the mean of their wishes.
    runs: list[tuple[list[int], float]] = []
    for group in row:
        people, middle = list(group), wanted[id(group)]
        while runs and runs[-1][1] + len(runs[-1][0]) / 2 > middle - len(people) / 2:
            before, at = runs.pop()
            middle = (at * len(before) + middle * len(people)) / (len(before) + len(people))
            people = before + people
        runs.append((people, middle))
    for people, middle in runs:
        column.update((person, middle + index - (len(people) - 1) / 2) for index, person in enumerate(people))
