"""clingo grounds its large rules in slices, on several cores. That changes no clause, and the cores no byte."""

import random

import numpy as np
import pytest
from conftest import ROOT, answer_set, refusal, written
from random_programs import random_program

import clausegrnd
from clausegrnd.files.reading import Text
from clausegrnd.language.instantiation import prepare
from clausegrnd.language.program import Program


@pytest.fixture
def sliced(monkeypatch):
    monkeypatch.setattr("clausegrnd.language.division.plain_rule", lambda *_: None)
    monkeypatch.setattr("clausegrnd.language.sizes.LARGE_RULE", 1)
    monkeypatch.setattr("clausegrnd.language.sizes._FEWEST_VALUES", 1)


@pytest.mark.parametrize(("size", "parts"), [(10, 1), (500, 9)])
def test_only_large_rules_are_sliced(size, parts):
    program = Text("p", f"d(1..{size}). a(X) | b(Y) :- d(X), d(Y).".encode())
    assert len(prepare(Program([program], joins=False)).parts) == parts


@pytest.mark.filterwarnings("ignore::clausegrnd.InputWarning")
def test_random_programs_in_slices(sliced):
    for seed in range(40):
        text, meaning = random_program(f"slices {seed}")
        one, three = (clausegrnd.ground(text=text, jobs=jobs) for jobs in (1, 3))
        assert written(one, "text") == written(three, "text"), text
        assert answer_set(clausegrnd.answers(three)) == meaning.answers, text


@pytest.mark.parametrize(
    "files",
    [
        ["queens"],
        ["haplotype", ROOT / "instances/three-genotypes.lp"],
        ["mendel-minimal-support", ROOT / "instances/family.lp"],
    ],
    ids=lambda files: files[0],
)
def test_the_cores_change_no_byte(files, sliced):
    assert len({written(clausegrnd.ground(*files, jobs=jobs), "wcnf") for jobs in (1, 2, 3, 5, 8)}) == 1


def test_slices_cover_terms_of_every_kind(sliced):
    for values in ('#inf; -1; 2; a; "s"; f(1); (1,2)', "#inf; 1; 2; 3; 4; 5; #sup"):
        assert clausegrnd.ground(text=f"d({values}). p(X) | q :- d(X).", jobs=2).clause_count == 7


def test_messages_come_from_any_slice_and_only_once(sliced):
    with pytest.warns(clausegrnd.InputWarning) as caught:
        clausegrnd.ground(text="d(a;b;c;e;f;g). p(X+1) | q :- d(X).", jobs=4)
    assert len(caught) == 1
    assert "32 bits" in refusal("d(1..7;100000). p(X*X) | q :- d(X).", jobs=4).cause


@pytest.mark.filterwarnings("ignore::clausegrnd.InputWarning")
def test_the_order_in_which_names_arrive_changes_no_byte(monkeypatch):
    """That order depends on which process is quicker."""

    def at_random(self, texts):
        self.limit = 5000
        for text in texts:
            while text not in self.numbers:
                if (number := rng.randrange(1, self.limit)) not in self.numbers.values():
                    self.numbers[text] = number
        self.numbers = dict(sorted(self.numbers.items(), key=lambda pair: pair[1]))
        return np.array([self.numbers[text] for text in texts], np.int32)

    rng = random.Random(1)
    monkeypatch.setattr("clausegrnd.grounding.items._Numbering.of", at_random)
    for seed in range(40):
        text, _ = random_program(f"arrival {seed}", aggregates=True)
        assert len({written(clausegrnd.ground(text=text), "wcnf") for _ in range(2)}) == 1, text
