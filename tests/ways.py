"""Each way through the grounder that sizes choose between, forced for a program of any size."""

import contextlib
import math
import warnings
from collections import Counter
from unittest import mock

import clausegrnd
from clausegrnd.files.reading import clean_text
from clausegrnd.grounding import ground_program
from clausegrnd.grounding.choice import Switches
from clausegrnd.language.program import Program
from clausegrnd.runtime.watch import Watch

TINY_PIECES = {
    "language.bulk.blocks.BLOCK_BYTES": 20,
    "language.bulk.shapes.LONGEST_INTERVAL": 2,
    "grounding.store.table.CHUNK_ROWS": 3,
    "grounding.store.relations._MOST_UNCHECKED_ROWS": 1,
    "grounding.store.keys.SPARE_CELLS": 7,
    "grounding.store.texts._SHALLOW": 0,
    "grounding.joins.repeats.TRUSTED_ROWS": 2,
    "grounding.joins.repeats.MOST_REMEMBERED_ROWS": 3,
    "grounding.joins.repeats.MOST_CELLS": 6,
    "grounding.store.texts.MANY_ROWS": 1,
    "grounding.vocabulary._NAMES_AT_ONCE": 2,
    "model.rows._SHORT_ROW": 1,
    "grounding.joins.goals.LONGEST_LISTED_RANGE": 2,
}
HASHED = {"grounding.store.keys.SPARE_CELLS": 0, "grounding.store.keys.CELLS_PER_ROW": 1}

WAYS = {
    "as it comes": (Switches(), {}),
    "trees for all": (Switches(bulk=False), HASHED),
    "tiny pieces": (Switches(), TINY_PIECES),
    "small rules to clingo": (Switches(many_rules=0, small_rule=math.inf, least_batch=1), {}),
    # No size chooses this one. Its messages are clingo's, which depend on the order of a body's literals.
    "clingo alone": (Switches(bulk=False, joins=False), {}),
}
BY_SIZE = [way for way in WAYS if way != "clingo alone"]


def grounded(program, way, **options):
    """The program is a text, or a list of files."""
    switches, settings = WAYS[way]
    inputs = [clean_text("<text>", program.encode())] if isinstance(program, str) else list(map(str, program))
    with contextlib.ExitStack() as stack:
        for name, value in settings.items():
            stack.enter_context(mock.patch(f"clausegrnd.{name}", value))
        return ground_program(Program(inputs, **options), Watch(60), switches)


def outcome(program, way, **options):
    """All messages, and the formula without its order, its repeats and the numbers of its auxiliary variables."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            formula = grounded(program, way, **options)
        except clausegrnd.Error as error:
            return {"error": str(error)}

    def named(rows):
        return [frozenset(at if abs(at) <= len(formula.atoms) else "auxiliary" for at in row) for row in rows.lists()]

    soft, shown, linear, arcs = formula.objective, formula.shown, formula.linear, formula.arcs
    return {
        "warnings": [str(warning.message) for warning in caught],
        "atoms": formula.atoms,
        "rules": list(formula.rules),
        "clauses": set(zip(named(formula.clauses), formula.clause_rules.tolist(), strict=True)),
        "shown": set(zip(named(shown.conditions), [shown.names[at] for at in shown.owners], strict=True)),
        "soft": soft
        and Counter(zip(named(soft.clauses), soft.weights[soft.charges], soft.levels[soft.charges], strict=True)),
        "sums": set(zip(named(linear.literals), linear.lower, linear.upper, linear.totals, strict=True)),
        "arcs": {(arcs.nodes[tail], arcs.nodes[head]) for tail, head in zip(arcs.tails, arcs.heads, strict=True)},
    }


def assert_one_outcome(program, ways=BY_SIZE):
    first, *others = (outcome(program, way) for way in ways)
    for other in others:
        assert other == first, program
    return first
