"""Large plain rules are grounded by joins. clingo, which grounds all other rules, is their judge."""

import os
import random
import re
import warnings

import numpy as np
import pytest
from conftest import ROOT, answer_set, refusal, written
from random_plain_rules import random_rules
from random_programs import random_program

import clausegrnd
from clausegrnd.files.reading import Text
from clausegrnd.grounding import ground_program, joined
from clausegrnd.joins.table import Table
from clausegrnd.language.instantiation import prepare
from clausegrnd.language.program import Program
from clausegrnd.runtime.watch import Watch

ROUNDS = int(os.environ.get("CLAUSEGRND_TEST_ROUNDS", "1"))


@pytest.fixture(params=["large rules", "many facts"])
def joins(request, monkeypatch):
    """Every program counts as large, and is cut into tiny chunks. Gives the rules that the joins have finished."""
    monkeypatch.setattr("clausegrnd.language.sizes.LARGE_RULE", 0)
    if request.param == "many facts":
        monkeypatch.setattr("clausegrnd.language.scanning.BULK_BYTES", 1)
        monkeypatch.setattr("clausegrnd.language.facts.MANY_BYTES", 1)
        for name in ("table.CHUNK_ROWS", "steps.CHUNK_ROWS", "steps._TRUSTED_ROWS", "search._LONGEST_LISTED_INTERVAL"):
            monkeypatch.setattr(f"clausegrnd.joins.{name}", 3)
    finished, run = [], joined.Joiner.run
    monkeypatch.setattr(joined.Joiner, "run", lambda self, joins: (run(self, joins), finished.extend(joins.rules)))
    return finished


def meaning(inputs, use_joins):
    """The formula without order or repeats, or the error."""
    try:
        with warnings.catch_warnings(action="ignore"):
            formula = ground_program(Program(inputs, joins=use_joins, jobs=1), Watch())
    except clausegrnd.Error as error:
        return re.sub(r"decide \S+", "decide", error.cause)
    shown, soft = formula.shown, formula.objective
    parts = [(formula.clauses, formula.clause_rules), (shown.conditions, [shown.names[at] for at in shown.owners])]
    if soft:
        parts.append((soft.clauses, soft.weights[soft.charges]))
    rows = [{(frozenset(row), key) for row, key in zip(rows.lists(), keys, strict=True)} for rows, keys in parts]
    return formula.atoms, rows, soft and sorted(soft.weights)


def test_joins_agree_with_clingo(joins, request):
    rounds = 80 * ROUNDS
    for seed in range(rounds):
        text = random_rules(f"{request.node.name} {seed}")
        ours, clingos = (meaning([Text("p", text.encode())], use_joins) for use_joins in (True, False))
        # Whether a term that overflows is ever computed depends on the order of a body's literals.
        assert ours == clingos or "outside 32 bits" in clingos, text
    assert len(joins) > rounds


@pytest.mark.filterwarnings("ignore::clausegrnd.InputWarning")
def test_joins_agree_with_brute_force(joins):
    for seed in range(30 * ROUNDS):
        text, wanted = random_program(f"joins {seed}", aggregates=seed % 2)
        formula = clausegrnd.ground(text=text)
        assert set(formula.atoms) == wanted.vocabulary, text
        assert answer_set(clausegrnd.answers(formula)) == wanted.answers, text
    assert len(joins) > 30


@pytest.mark.parametrize(
    ("encoding", "instance"),
    [
        ("haplotype", "three-genotypes"),
        ("mendel-minimal-support", "family"),
        ("mendel-alleles", "family"),
        ("colouring", "petersen"),
    ],
)
def test_shipped_encodings(joins, encoding, instance):
    files = [encoding, str(ROOT / f"instances/{instance}.lp")]
    assert meaning(files, True) == meaning(files, False)
    assert joins


def test_literals_keep_their_order(joins):
    formula = clausegrnd.ground(text="d(1). d(2). z(X) | -a(Y) : d(Y) | b(X) :- d(X).")
    assert "z(1) | -a(1) | -a(2) | b(1).\nz(2) | -a(1) | -a(2) | b(2).\n" in written(formula, "text")
    assert joins


def test_what_the_joins_decline_has_clingos_messages_once(joins):
    with pytest.warns(clausegrnd.InputWarning) as caught:
        formula = clausegrnd.ground(text="d(1). d(a). p(X+1) | q :- d(X), not typo(X).")
    assert [warning.message.cause.split()[0] for warning in caught] == ["typo/1", "X+1"]
    assert formula.atoms == ["p(2)", "q"]
    assert "X*X gives an integer outside 32 bits" in refusal("d(1). d(100000). p(X*X) | q :- d(X).").cause
    assert "binds the variable" in refusal("d(1). p(A) | q :- d(X), (A,B) = (X,Y).").cause
    deep = "f(" * 30 + "1" + ")" * 30
    assert clausegrnd.ground(text=f"d({deep}). d(1). p(X) | q :- d(X).").atoms == ["p(1)", f"p({deep})", "q"]


def test_a_named_pipe_is_read_once_though_the_joins_decline(cli, tmp_path):
    os.mkfifo(tmp_path / "pipe.lp")
    if not os.fork():
        (tmp_path / "pipe.lp").write_text("d(a;1..2000). p(X+1) | q :- d(X).")
        os._exit(0)
    assert "p cnf 2001 2000\n" in cli("ground", "pipe.lp").stdout


def test_a_variable_outside_the_head_repeats_no_clause():
    assert clausegrnd.ground(text="d(1..1000). p(X) | q :- d(X), d(Y), X != Y.").clause_count == 1000


def test_an_equation_serves_as_a_key():
    """Trying all 10**10 pairs would take minutes."""
    text = "d(1..100000). p(X) | p(Y) :- d(X), d(Y), X+1 = 2*Y."
    assert clausegrnd.ground(text=text, time_limit=60).clause_count == 50_000


def test_clingo_reads_only_the_facts_that_it_needs():
    facts = "".join(f"e({x},{x + 1}). w({x}).\n" for x in range(20_000))
    rules = "n(X) :- e(X,_). many :- #count { X : w(X) } > 5. p(X) | q :- n(X), many."
    prepared = prepare(Program([Text("p", (facts + rules).encode())]))
    assert not any(prepared.control.symbolic_atoms.by_signature("e", 2))
    assert [str(signature) for signature in prepared.plan.joins.imported] == ["many/0"]
    assert clausegrnd.ground(text=facts + rules).clause_count == 20_000


def test_a_small_program_is_left_to_clingo():
    assert prepare(Program(["queens-pairwise"], {"n": "8"})).plan.joins is None


@pytest.mark.parametrize("width", [0, 1, 3])
def test_a_table_numbers_rows_as_a_dict_does(width):
    rng, table, numbers = random.Random(width), Table(width), {}
    for size in (0, 1, 5, 100, 3000, 70_000, 10):
        rows = [tuple(rng.randrange(-20, 20) << rng.choice([0, 32]) for _ in range(width)) for _ in range(size)]
        columns = list(np.array(rows, np.int64).reshape(size, width).T.copy())
        assert table.find(columns, size).tolist() == [numbers.get(row, -1) for row in rows]
        assert table.add(columns, size).tolist() == [numbers.setdefault(row, len(numbers)) for row in rows]
    assert table.size == len(numbers)
    assert [column.tolist() for column in table.columns] == [list(column) for column in zip(*numbers, strict=True)]


def test_a_large_domain_predicate_is_joined_too():
    text = "d(1..400). e(X,Y) :- d(X), d(Y), X < Y. a(X) | b(Y) :- e(X,Y)."
    assert not any(prepare(Program([Text("p", text.encode())])).control.symbolic_atoms.by_signature("e", 2))
    assert clausegrnd.ground(text=text).clause_count == 400 * 399 // 2
