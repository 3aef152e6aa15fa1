"""Damaged programs, in each dialect, give located errors."""

import pytest
from damage import HARD, SOFT, survive
from language.test_dialects import upgraded

import clausegrnd
from clausegrnd.files.reading import clean_text
from clausegrnd.language.dialects.infix import sentence_facts

pytestmark = pytest.mark.filterwarnings("ignore::clausegrnd.InputWarning")

OLD = """#hide. #show a/1. #domain d(X). d(1;2).
1 { a(X;3) : d(Y) : Y < 2, b } 2 :- 1 [ not b = 2 ].
#minimize [ a(X) = X @ 2 ]."""


def test_gringo_3():
    survive(upgraded, OLD, 1000)


def test_infix_formulas():
    survive(lambda text: sentence_facts(clean_text("f", text.encode())), 'a and (not b -> "c")\nx xor y iff z', 100)


@pytest.mark.parametrize(
    "text", [f"d(1..3). p(X+1) : d(X) | q. #const n = 2.\n{HARD}\n{SOFT}", OLD], ids=["modern", "old"]
)
def test_programs(text):
    survive(lambda broken: clausegrnd.ground(text=broken), text, 120)
