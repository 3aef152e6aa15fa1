"""The lexer for bulk statements reads them as clingo does, and leaves all others to the parser."""

import os
import random
import re

import clingo
import pytest
from ways import assert_one_outcome, grounded

from clausegrnd.files.reading import Text
from clausegrnd.language.bulk.blocks import Block, split
from clausegrnd.language.bulk.lexing import Words
from clausegrnd.language.scanning import scan

ROUNDS = int(os.environ.get("CLAUSEGRND_TEST_ROUNDS", "1"))
WAYS = ("trees for all", "as it comes", "tiny pieces")
LEAVES = ["0", "1", "7", "-3", "- 4", "2147483647", "-2147483648", "1000000000", "a", "-a", "_b'", "'c", "k", "#inf"]
LEAVES += ["a_very_long_name", "eight_ch", "seven_c", "nota", '""', '"a.b"', r'"\"%\\"', '"é :- [x]."', "()", "#sup"]
NEAR_MISSES = [*'(),;:|.{}[]-@=_X"', ":-", ":~", "..", "not", "007", "0x1f", "1a", "2147483648", "#show", "-k", "#true"]
TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|#?[\w\']+|:-|:~|\.\.|\S')


def term(rng, depth=2):
    if not depth or rng.random() < 0.7:
        return rng.choice(LEAVES)
    arguments = [term(rng, depth - 1) for _ in range(rng.randint(1, 2))]
    name = rng.choice(["f", "-f", "k", "", "-"])
    return f"{name}({','.join(arguments)}{',' * (name in ('', '-') and len(arguments) == 1)})"


def fact(rng):
    rows = [",".join(term(rng) for _ in range(rng.randint(1, 2))) for _ in range(rng.choice([1, 1, 1, 3]))]
    interval = rng.choice(["1..3", "-1..0,a", "b, 5 .. 5"])
    return rng.choice([f"d({';'.join(rows)})", f"e ( {' ; '.join(rows)} )", f"d({interval})", "d", "k"]) + "."


def statement(rng):
    def some(separator, signs):
        atoms = [rng.choice(["v", "v(1)", "v(2)", f"v({term(rng)})", "w(1,2)", "x"]) for _ in range(rng.randint(1, 3))]
        return separator.join(rng.choice(signs) + atom for atom in atoms)

    head, body = some(rng.choice("|;"), ["", "-"]), some(rng.choice(",;"), ["", "-", "not ", "not -"])
    weight = rng.choice(["1", "-2@1", f"3@-1,{term(rng)}", f"2,{term(rng)},t", "k"])
    forms = [f"{head}.", f"{head} :- {body}.", f":- {body}.", f"{{ {some(';', [''])} }}.", f":~ {body}. [{weight}]"]
    lower, upper = rng.choice(["", "1", "-1", "2"]), rng.choice(["1", "= 1", "=2", "0", "-1", "9"])
    forms += [f"{lower} {{ {some(';', ['', '-'])} }} {upper}.", f"2 {{ {some(';', [''])} }}."]
    return rng.choice([*forms, f"#show {term(rng)} : {body}.", "v(1;2).", "-v(1..2)."])


def spaced(rng, statements):
    return "".join(one + rng.choice(["", " ", "\n", "\n", "\t% d(9).\n", "%* d(8). *%"]) for one in statements)


def left_for_the_parser(text):
    scanned = scan(Text("", text.encode()))
    pieces = split(scanned.code, scanned.string_edges, Words(), None)
    return [scanned.code[slice(*piece)].strip().decode() for piece in pieces if not isinstance(piece, Block)]


@pytest.mark.parametrize("way", WAYS)
def test_facts_are_clingos(way):
    for seed in range(10 * ROUNDS):
        rng = random.Random(seed)
        facts = spaced(rng, [fact(rng) for _ in range(25)])
        assert left_for_the_parser(facts) == []
        text = (
            facts
            + "#const k = g(1). #defined d/0. #defined k/0."
            + "".join(f"#show {name}. #defined {name}." for name in ("d/0", "d/1", "d/2", "e/1", "e/2", "k/0"))
        )
        control = clingo.Control()
        control.add("base", [], text)
        control.ground([("base", [])])
        assert sorted(grounded(text, way).shown.names) == sorted(str(atom.symbol) for atom in control.symbolic_atoms), (
            text
        )


def test_clauses_mean_what_their_trees_do():
    for seed in range(40 * ROUNDS):
        rng = random.Random(seed)
        statements = spaced(rng, [statement(rng) for _ in range(rng.randint(1, 8))])
        assert left_for_the_parser(statements) == []
        assert "error" not in assert_one_outcome(statements + "\n#const k = 4.", WAYS)


def test_near_misses_mean_what_their_trees_do():
    errors = 0
    for seed in range(400 * ROUNDS):
        rng = random.Random(seed)
        text = rng.choice([fact, statement])(rng)
        start, end = rng.choice(list(TOKEN.finditer(text))).span()
        text = f"{text[:start]}{rng.choice(['', '', *NEAR_MISSES])}{text[rng.choice([start, end]) :]}"
        errors += "error" in assert_one_outcome(
            f"x | y.\n{text}\nv | w(1,2). #const k = 4. #show d/1. #show v/1.", WAYS
        )
    assert 100 < errors < 390 * ROUNDS


@pytest.mark.parametrize(
    "text",
    [
        *(
            "d((1)).",
            "d(f(1,)).",
            "d(1,).",
            "d().",
            "d(f()).",
            "d(1..2,1..2).",
            "d(2..1).",
            "d(1..5000).",
            "d(f(1..2)).",
        ),
        *("d((1;2)).", "d(1;2) | e.", "d(1..2) | e.", "d(1..2;3).", "d(1;).", "d(f-(1)).", "d(--1).", 'd(-"a").'),
        *(
            "not a.",
            "a, b.",
            "{ a } :- b.",
            "1<{a}.",
            ":- not not a.",
            ":~ a. [1,2@3]",
            ":~ a. [1@2@3]",
            "#show a.",
        ),
        *(
            "d(01).",
            "d(2147483648).",
            "d(12345678901).",
            "d(X).",
            "d(_).",
            "d(1)",
            "d(1..2,f(1)).",
            "#const a = 1. [default]",
        ),
    ],
)
def test_what_is_left_to_the_parser(text):
    assert left_for_the_parser(f"a. {text}") == [text]
    assert_one_outcome(f"a. {text} #show d/1.", WAYS)
