"""A program means the same at any size. Each choice by size is forced, and clingo or brute force is the judge."""

import os
import tomllib

import pytest
from clingo_judge import judge
from conftest import ROOT, answer_set, shared, written
from our_verdict import our_verdict
from random_programs import random_program
from random_rules import random_rules
from ways import BY_SIZE, WAYS, assert_one_outcome, grounded, outcome

import clausegrnd
from clausegrnd.grounding import plan

ROUNDS = int(os.environ.get("CLAUSEGRND_TEST_ROUNDS", "1"))


def assert_judged_right(text):
    wanted = judge(text)
    for way in WAYS:
        ours = our_verdict(text, lambda text, way=way: grounded(text, way))
        assert ours == wanted, (way, ours.differences(wanted), text)
    assert_one_outcome(text)


@pytest.mark.parametrize("share", range(6))
def test_random_rules(share):
    for seed in range(8 * ROUNDS):
        assert_judged_right(random_rules(f"{share} {seed}"))


TERMS = 'd(1;-2;a;-a;"s";"a\\n";"a ";f(1);g(1);f(2);-f(1);f(1,a);f(f(1),2);f(f(1),1);(1,);(1,2);();-();#inf;#sup). '
NUMBERS = "n(-7;-2;-1;0;1;2;7). "


@pytest.mark.parametrize(
    "text",
    [
        *(TERMS + f"p(X,Y) | q :- d(X), d(Y), X {relation} Y." for relation in ("<", "<=", "=", "!=", ">", ">=")),
        *(NUMBERS + f"p(X,Y,X{operator}Y) | q :- n(X), n(Y)." for operator in [*"+-*/\\&?^", "**"]),
        *(
            NUMBERS + f"p(X) | q :- n({term})."
            for term in ("X+1", "1+X", "X-1", "1-X", "-X", "2*X", "X*-2", "-(2*X+1)")
        ),
        *(TERMS + f"p(X) | q :- d({term})." for term in ("-X", "X+1", "f(X)", "-f(X)", "f(X,_)", "(X,)", "f(f(X),X)")),
        *(TERMS + f"p(S) | q :- S = #{name} {{ X : d(X), X != #inf, X != #sup }}." for name in ("min", "max", "count")),
        *(NUMBERS + f"p(Y,S) | q :- n(Y), S = #{name} {{ X,Y : n(X), X < Y; 3 }}." for name in ("sum", "sum+", "max")),
        NUMBERS + "p(X,~X,|X|,-X) | q :- n(X).",
        TERMS + "p(-X) | q :- d(X).",
        TERMS + "p(X) | q :- d(X), f(X) = g(X). { q }.",
        TERMS + "p(X) | q :- d(X), f(X) != g(X), f(X) < g(X), f(X) != f(X,X), (X,1) < (X,2).",
        TERMS + "p(X,Y) | q :- d(T), T = f(X,Y).",
        TERMS + "p(X) | q :- d(X), not d(f(X,_)), not not d((_,)), not not d(f(_)), not not d(f(_,_)).",
        TERMS + "p(S,T) | q :- S = #min { X : d(X), X = 9 }, T = #max { X : d(X), X = 9 }.",
        NUMBERS + "p(X) | q :- n(X), 2 = #count { Y : n(Y), Y < X }.",
        NUMBERS + "p(X) | q :- n(X), not 1 < #count { Y : n(Y), Y < X } < 4.",
        NUMBERS + "p(N) | q :- N = { n(X); n(1); not n(4); not not n(1); X < 1 : n(X); 1 < 2; 2 < 3; not n(_) }.",
        NUMBERS + "p(X) | q :- n(X), n(Y+1) : n(Y), X <= Y, Y < 2.",
        NUMBERS + "p(X) | q :- n(X), Y <= X : n(Y). r(X) | q :- n(X), not n(-Y) : n(Y), Y > X.",
        NUMBERS + "p(X) | q :- n(X), n(X+(1;5)) : n(X). r(X) | q :- n(X), n(X+1..X+2) : #true; #false : X = 0.",
        NUMBERS + "p(X) | q :- n(X), not -2 < X <= 1.",
        "p(X,Y) | q :- 0 < X, X < Y, 2*Y <= 7. r(X,Y) | q :- X = 1..2, Y > X, X+Y < 6. s(X) | q :- 3 < X < 2.",
        "p(A,B,C) | q :- A = 1..30, B = A..30, C = B..28, A*A+B*B = C*C.",
        "p(X) | q :- X = 1..2000000000, X < 4, X > 1.",
        "d(4,0). d(4,2). a(X,Y) : X/Y > 1 | b(Y) :- d(X,Y).",
        "o(0;1). v(1/V) : o(V) | q. { w(1/0); w(2) }. x(V) | y(1/V) :- o(V). x(V) | 1/V > 1 :- o(V).",
        "n(1). X > 0 :- n(X), -p(X). #true :- -q.",
        "d(1). d(2). p('X) | q :- d('X). 'r(_X) | _'q :- d(_X).",
        "e(1,2;2,3;3,1;4,4). r(X,Y) :- e(X,Y). r(X,Z) :- r(X,Y), e(Y,Z). p(X) | q :- e(X,_), not r(1,X).",
        "n(0..9). r(9). r(X) :- n(X), r(X+2). s(1). s(X*3) :- s(X), X < 50. p(X,Y) | q :- r(X), s(Y).",
        "s(900;-7;2). s(X/Y/Y+1;X\\Y*2) :- s(X), s(Y), X = 900, |Y| = (2;7). p(X) | q :- s(X).",
        "s(64). s(X/2;X\\5;|X-9|;-X;X**1) :- s(X), X > 20. p(X) | q :- s(X).",
        "{ a(1..3); b(2..4) }. #show s(X) : a(X), not b(X). #show t(X) : not a(X). :~ a(X), b(X+1). [X@X]",
    ],
    ids=lambda text: text[-50:],
)
def test_each_construct(text):
    assert judge(text).vocabulary
    assert_judged_right(text)


@pytest.mark.filterwarnings("ignore::clausegrnd.InputWarning")
@pytest.mark.parametrize("way", WAYS)
def test_sums_and_arcs_against_brute_force(way):
    for seed in range(12 * ROUNDS):
        text, wanted = random_program(f"{way} {seed}", aggregates=True)
        formula = grounded(text, way)
        assert set(formula.atoms) == wanted.vocabulary, text
        assert answer_set(clausegrnd.answers(formula)) == wanted.answers, text
        assert_one_outcome(text, ways={BY_SIZE[0], way} & set(BY_SIZE))


def test_the_cases_of_the_language():
    cases = tomllib.loads(shared("cases.toml").read_text(encoding="utf-8"))
    programs = [case["program"] for case in cases.values() if case["group"] in ("clauses", "aggregates")]
    assert programs
    for program in programs:
        assert_one_outcome(program, ways=WAYS)


@pytest.mark.parametrize(
    ("encoding", "instance"),
    [
        ("haplotype", "three-genotypes"),
        ("mendel-minimal-support", "family"),
        ("mendel-alleles", "family"),
        ("colouring", "petersen"),
        ("network-path", "two-routes"),
    ],
)
def test_shipped_encodings(encoding, instance):
    files = [encoding, ROOT / f"instances/{instance}.lp"]
    assert outcome(files, BY_SIZE[0])["clauses"]
    assert_one_outcome(files, ways=WAYS)


@pytest.mark.parametrize("way", WAYS)
def test_literals_and_clauses_keep_their_order(way):
    formula = grounded("y | -x. d(1). z(X) | -a(Y) : d(Y) | b(X) :- d(X), -c. -y | x.", way)
    assert written(formula, "text") == "y | -x.\nz(1) | -a(1) | b(1) | c.\n-y | x.\n"


@pytest.mark.parametrize(
    ("way", "count", "joined"), [("as it comes", 5, 5), ("as it comes", 300, 0), ("small rules to clingo", 5, 0)]
)
def test_only_many_small_rules_go_to_clingo(way, count, joined, monkeypatch):
    jobs, join = [], plan.join
    monkeypatch.setattr(plan, "join", lambda job, workspace: (jobs.append(job), join(job, workspace)))
    rules = "".join(f"p({number},X+1) | q :- d(X).\n" for number in range(count))
    assert grounded("d(1..3). " + rules, way).clause_count == 3 * count
    assert len(jobs) == joined


def test_among_many_rules_a_large_one_is_joined(monkeypatch):
    jobs, join = [], plan.join
    monkeypatch.setattr(plan, "join", lambda job, workspace: (jobs.append(job), join(job, workspace)))
    rules = "".join(f"e({number},X) :- d(X).\n" for number in range(300)) + "p(X) | p(Y) | q :- e(X,1), e(Y,2)."
    assert grounded("d(1..3). " + rules, "as it comes").clause_count == 300 * 300
    assert len(jobs) == 1


def test_a_variable_outside_the_head_repeats_no_clause():
    assert clausegrnd.ground(text="d(1..1000). p(X) | q :- d(X), d(Y), X != Y.").clause_count == 1000


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("d(1..300000). p(X) | p(Y) :- d(X), d(Y), X+1 = 2*Y.", 150_000),
        ("p(X) | p(Y) :- X = 1..300000, Y = X..300000, 2*X = Y+0.", 150_000),
    ],
)
def test_an_equation_serves_as_a_key(text, count):
    """Trying all pairs would take many minutes."""
    assert clausegrnd.ground(text=text, time_limit=60).clause_count == count
