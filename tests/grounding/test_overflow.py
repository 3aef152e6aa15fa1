"""An integer outside 32 bits is an error, however it arises; all others are computed exactly."""

import random

import pytest
from conftest import answers_of, refusal

import clausegrnd

EDGES = [0, 1, -1, 2, -3, 7, 31, 46340, 46341, -65536, 2**30, 2**31 - 1, 1 - 2**31, -(2**31)]
OPERATIONS = {
    "X+Y": lambda x, y: x + y,
    "X-Y": lambda x, y: x - y,
    "X*Y": lambda x, y: x * y,
    "-X": lambda x, y: -x,
    "|X|": lambda x, y: abs(x),
    "X/Y": lambda x, y: int(x / y),
    "X**(Y&63)": lambda x, y: x ** (y & 63),
}


@pytest.mark.parametrize("term", OPERATIONS)
def test_operations_at_the_edges(term):
    exact = {(x, y): OPERATIONS[term](x, y) for x in EDGES for y in EDGES if y or term != "X/Y"}
    fitting = {pair: value for pair, value in exact.items() if -(2**31) <= value < 2**31}
    rule = f"#show (X,Y,{term}) : d(X,Y)."
    answer = clausegrnd.solve(clausegrnd.ground(text=rule, facts={"d": list(fitting)})).answers[0]
    assert set(answer) == {f"({x},{y},{value})" for (x, y), value in fitting.items()}
    wrapping = sorted(exact.keys() - fitting.keys())
    for pair in random.Random(0).sample(wrapping, min(len(wrapping), 20)):
        assert "32 bits" in refusal(rule, facts={"d": [pair]}).cause, pair


@pytest.mark.parametrize(
    "program",
    [
        "a(2147483647+1) | b.",
        "a(0xFFFFFFFF) | b.",
        "a(1 - 2147483648) | b.",
        "#const n = 65536*65536. a(n) | b.",
        "#const n = 65536. a(n*n) | b.",
        "d(1). d(2*X) :- d(X), X > 0.",
        "d(100000). a | b :- d(X), X*X < 0.",
        "d(100000). a | b :- d(X), X*X > 2000000000.",
        "d(100000). a(X*X) : d(X).",
        "d(100000). a | b :- d(X), not d(X*X).",
        "a | b :- 99990 < X < 100000, X*100000 > 5.",
        "a((50000..50001)*50000) | b.",
        "d(100000). { a(X) } :- d(X). #minimize { X*X : a(X) }.",
        "{ a(-2147483648) }. #maximize { X : a(X) }.",
        "w(2000000000,1..2). total(S) :- S = #sum { W,X : w(W,X) }.",
        "w(2000000000,1..2). a(S) | b :- #sum { W,X : w(W,X) } = S.",
        "".join(f"d({i})." for i in range(99000, 100000)) + "a(X*X) | b :- d(X).",
    ],
    ids=lambda program: program[-40:],
)
def test_overflow_is_an_error_at_its_line(program):
    error = refusal("x | y.\n" + program)
    assert ("32 bits" in error.cause, error.location.line) == (True, 2)


@pytest.mark.parametrize(
    ("program", "answer"),
    [
        ("d(1). d(X+1) :- d(X), X < 3. #show X : d(X+1).", "0 1 2"),
        ("d(1). d(X+1) :- d(X), X < 3. #show X : d(Y), Y = 2*X+1.", "0 1"),
        ("d(1). d(X+1) :- d(X), X < 2. #show X : d(-X).", "-2 -1"),
        ("d(a;f(1);1). d(X+1) :- d(X), X = 1. #show -X : d(X).", "-2 -1 -a -f(1)"),
        ("w(2000000000,1;-2000000000,2;2000000000,3). #show S : S = #sum { W,X : w(W,X) }.", "2000000000"),
    ],
)
def test_checks_change_no_result(program, answer):
    assert answers_of(program) == [answer]
