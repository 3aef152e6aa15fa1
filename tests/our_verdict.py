"""Brings what clausegrnd makes of a program to the shape of the judge's Verdict."""

import warnings
from collections import Counter, defaultdict
from dataclasses import replace

from verdicts import Verdict

import clausegrnd

REFUSALS = {"syntax error": "syntax", "binds the variable": "unsafe", "decide": "undecided", "32 bits": "overflow"}
UNDEFINED = ("is undefined", "is left out")


def ours(formula):
    """For a formula without auxiliary variables. It drops no tautology, so that one that is left in shows."""

    def named(rows):
        return [frozenset("-" * (at < 0) + formula.atoms[abs(at) - 1] for at in row) for row in rows.lists()]

    clauses, charges = defaultdict(set), defaultdict(set)
    for clause, rule in zip(named(formula.clauses), formula.clause_rules, strict=True):
        clauses[formula.rules[rule].location.line].add(clause)
    if soft := formula.objective:
        for clause, charge in zip(named(soft.clauses), soft.charges, strict=True):
            charges[charge].add(clause)
    shown = formula.shown
    assert len(set(formula.atoms)) == len(formula.atoms), "an atom has two variables"
    return Verdict(
        vocabulary=frozenset(formula.atoms),
        clauses=dict(clauses),
        charges=Counter(
            (int(soft.weights[charge]), soft.priorities[soft.levels[charge]], frozenset(members))
            for charge, members in charges.items()
        ),
        priorities=soft.priorities if soft else (),
        shown=frozenset(zip([shown.names[owner] for owner in shown.owners], named(shown.conditions), strict=True)),
    )


def our_verdict(text, ground=lambda text: clausegrnd.ground(text=text)):
    """With the refusal and the warnings. An error that the judge does not know is given by its cause."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            formula = ground(text)
        except clausegrnd.Error as error:
            return Verdict(next((kind for words, kind in REFUSALS.items() if words in error.cause), error.cause))
    messages = [warning.message for warning in caught if warning.category is clausegrnd.InputWarning]
    lines = {message.location.line for message in messages if any(words in message.cause for words in UNDEFINED)}
    return replace(ours(formula), undefined=frozenset(lines))
