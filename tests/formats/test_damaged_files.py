"""Each reader gets seeded damage. It may accept the file or give a located error, and nothing else."""

import os
import random
import re

import pytest
from conftest import written
from test_dialects import upgraded
from test_translate import gringo

import clausegrnd
from clausegrnd.files.reading import clean_text
from clausegrnd.formats import FOR_READING, FORMATS
from clausegrnd.formats.recognition import read_formula
from clausegrnd.language.dialects.infix import sentence_facts
from clausegrnd.solvers.readers import read_output

pytestmark = pytest.mark.filterwarnings("ignore::clausegrnd.InputWarning")

ROUNDS = int(os.environ.get("CLAUSEGRND_TEST_ROUNDS", "1"))
HARD = 'a | -b | c("é"). 1 { a; b; d } 2 :- e. { e }. #edge (1,2) : a. #edge (2,1) : b. #show a/0. #show t : b, d.'
SOFT = ":~ a, not b. [3@1] :~ d. [-2]"
PIECES = [*'01-x();."%hpcé7|[}: \n', "-3", "99999", "4294967296", "9" * 23, ">=", "#hide"]

OLD = """#hide. #show a/1. #domain d(X). d(1;2).
1 { a(X;3) : d(Y) : Y < 2, b } 2 :- 1 [ not b = 2 ].
#minimize [ a(X) = X @ 2 ]."""
OUTPUTS = [
    "c x\no 3\nv 1 -2\nv 3 0\ns OPTIMUM FOUND\n",
    "s SATISFIABLE\nv 101\n",
    "SAT\n1 -2 3 0\n",
    "New solution: 5 (0 backtracks)\n 0 1 0\nOptimum: 5 in 0\n",
    "sat\n(objectives\n ( 2)\n)\n((define-fun x1 () Bool\n true))\n",
    "Optimal - objective value -1.00\n 0 x1 1 2\n 1 l1 3 0\n",
    "s mip 2 3 o -1\nj 1 1\nj 2 0\ne o f\n",
]


def damaged(text, count):
    rng = random.Random(text)
    for _ in range(count * ROUNDS):
        words = re.findall(r"\w+|\W", text)
        for _ in range(rng.choice([1, 1, 2, 4])):
            start = rng.randrange(len(words) + 1)
            end = start + rng.choice([0, 1, 1, 1, 3, 9, len(words)])
            words[start:end] = rng.choice([[], [rng.choice(PIECES)], [rng.choice(PIECES)], words[start:end] * 2])
        yield "".join(words)


def survive(reader, text, count):
    reader(text)
    refused = 0
    for broken in damaged(text, count):
        try:
            reader(broken)
        except clausegrnd.Error as error:
            assert error.location is not None, f"{error}\n{broken}"
            refused += 1
        except Exception as error:
            error.add_note(broken)
            raise
    assert refused


def read_and_write(text):
    formula, _ = read_formula(clean_text("file", text.encode()))
    if formula.variable_count < 1000 and sum(map(abs, formula.objective.weights if formula.objective else [])) < 2**30:
        written(formula, "opb")


@pytest.mark.parametrize("form", [name for name in FORMATS if name not in FOR_READING] + ["graph"])
def test_formula_files(form):
    formula = clausegrnd.ground(text=HARD if form == "cnf" else HARD + SOFT)
    text = written(formula, "wcnf", acyclicity="graph") if form == "graph" else written(formula, form)
    survive(read_and_write, text, 400)


@pytest.mark.parametrize("output", ["intermediate", "smodels"])
def test_gringo_output(output):
    survive(read_and_write, gringo(HARD.replace("#show", "%") + "\n" + SOFT, output), 600)


@pytest.mark.parametrize("text", OUTPUTS, ids=lambda text: text[:7])
def test_solver_output(text):
    survive(lambda broken: read_output(clean_text("file", broken.encode()), 3), text, 500)


def test_gringo_3():
    survive(upgraded, OLD, 1000)


def test_infix_formulas():
    survive(lambda text: sentence_facts(clean_text("f", text.encode())), 'a and (not b -> "c")\nx xor y iff z', 100)


@pytest.mark.parametrize(
    "text", [f"d(1..3). p(X+1) : d(X) | q. #const n = 2.\n{HARD}\n{SOFT}", OLD], ids=["modern", "old"]
)
def test_programs(text):
    survive(lambda broken: clausegrnd.ground(text=broken), text, 120)
