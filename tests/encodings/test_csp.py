"""The CSP and Max-CSP encodings, on the examples of the thesis's chapter 4 and against brute force."""

import random
from itertools import product

import pytest
from conftest import ROOT, answer_set, written

import clausegrnd

EXAMPLE = ROOT / "instances/ordered-pair.lp"
ENCODINGS = [
    ("csp-direct", {}),
    ("csp-support", {}),
    ("csp-minimal-support", {}),
    *(("csp-kac", {"k": k}) for k in range(4)),
]


def clauses(name, **constants):
    """The clauses beyond the eight that give x and y one value each, written as the thesis has them."""
    formula = clausegrnd.ground(name, EXAMPLE, constants=constants)
    names = [
        atom.replace("is(", "").replace(",", "").removesuffix(")").replace("forward(", "") for atom in formula.atoms
    ]
    rows = [line.split()[1:-1] for line in written(formula, "wcnf22").splitlines() if line[0] != "c"][8:]
    return {" ".join(sorted("-" * (int(one) < 0) + names[abs(int(one)) - 1] for one in row)) for row in rows}


@pytest.mark.parametrize("max_csp", [0, 1])
def test_the_examples_of_the_thesis(max_csp):
    assert clauses("csp-direct", max=max_csp) == {"-x2 -y1", "-x3 -y1", "-x3 -y2"}
    assert clauses("csp-minimal-support", max=max_csp) == {"-x2 y2 y3", "-x3 y3"}
    assert clauses("csp-support", max=max_csp) == (
        {"-x2 c y2 y3", "-x3 c y3", "-c -y1 x1", "-c -y2 x1 x2"}
        if max_csp
        else {"-x2 y2 y3", "-x3 y3", "-y1 x1", "-y2 x1 x2"}
    )


@pytest.mark.filterwarnings("ignore::clausegrnd.InputWarning")
@pytest.mark.parametrize(("name", "constants"), ENCODINGS)
@pytest.mark.parametrize("max_csp", [0, 1])
def test_random_problems_against_brute_force(name, constants, max_csp):
    rng = random.Random(f"{name}{constants}{max_csp}")
    for _ in range(6):
        domains = [range(rng.randint(2, 3)) for _ in range(4)]
        scopes = [rng.sample(range(4), rng.choice([1, 2, 2, 3, 4])) for _ in range(4)]
        allowed = [[row for row in product(range(3), repeat=len(scope)) if rng.random() < 0.6] for scope in scopes]
        facts = {
            "value": [(x, value) for x, domain in enumerate(domains) for value in domain],
            "scope": [(c, p, x) for c, scope in enumerate(scopes) for p, x in enumerate(scope, 1)],
            "allowed": [
                (c, r, p, v)
                for c, rows in enumerate(allowed)
                for r, row in enumerate(rows)
                for p, v in enumerate(row, 1)
            ],
        }
        violated = {
            frozenset(f"is({x},{value})" for x, value in enumerate(values)): sum(
                tuple(values[x] for x in scope) not in rows for scope, rows in zip(scopes, allowed, strict=True)
            )
            for values in product(*domains)
        }
        fewest = min(violated.values()) * max_csp
        result = clausegrnd.solve(clausegrnd.ground(name, facts=facts, constants=constants | {"max": max_csp}), 0)
        assert answer_set(result.answers) == {answer for answer, count in violated.items() if count == fewest}
        assert not max_csp or result.cost == (fewest,)
