"""The Python interface."""

import doctest
import importlib
import io
import subprocess
import sys

import numpy as np
import pytest
from pysat.examples.rc2 import RC2
from pysat.solvers import Solver

import clausegrnd
from clausegrnd import Constant


@pytest.mark.parametrize("module", ["clausegrnd", "clausegrnd.model.terms"])
def test_docstring_examples(module):
    failed, attempted = doctest.testmod(importlib.import_module(module))
    assert (failed, attempted > 0) == (0, True)


def test_every_public_name_exists():
    assert all(getattr(clausegrnd, name).__name__ == name for name in clausegrnd.__all__)


def test_data_comes_back_as_it_went_in():
    values = [-5, "", 'x"). evil. p("', "a\\n\nb", "X", "né", Constant("red"), Constant("f", (1, "s")), (1, ("t",)), ()]
    formula = clausegrnd.ground(text="{ p(X) } :- d(X). p(X) :- d(X).", facts={"d": [(value,) for value in values]})
    assert set(clausegrnd.solve(formula).answers[0].tuples("p")) == {(value,) for value in values}


@pytest.mark.parametrize("rows", [[(1, 2)], [[1, 2]], {1: 2}, {(1, 2)}, np.array([[1, 2]]), iter([(np.int64(1), 2)])])
def test_forms_of_rows(rows):
    assert clausegrnd.ground(text="{ p(X,Y) } :- e(X,Y).", facts={"e": rows}).atoms == ["p(1,2)"]


def test_a_predicate_without_rows_is_defined():
    assert clausegrnd.ground(text="{ p(X) } :- d(X).", facts={"d": []}).atoms == []


@pytest.mark.parametrize(
    "facts",
    [{"d": [1.5]}, {"d": [True]}, {"d": [None]}, {"d": [2**31]}, {"d": ["\0"]}, {"d": "ab"}, {"d": 3}, {"a. b": [1]}],
)
def test_data_that_is_no_fact(facts):
    with pytest.raises(clausegrnd.Error):
        clausegrnd.ground(facts=facts)


def test_writing_to_open_files():
    formula, text, binary = clausegrnd.ground(text='a("é") | b.'), io.StringIO(), io.BytesIO()
    clausegrnd.write(formula, text)
    clausegrnd.write(formula, binary)
    assert text.getvalue().encode() == binary.getvalue()
    assert 'c 1 a("é")' in text.getvalue()


def test_iteration_is_lazy():
    answers = clausegrnd.answers(clausegrnd.ground(text="{ a(1..200) }."))
    assert next(answers) != next(answers)


def test_handing_over_to_pysat():
    formula = clausegrnd.ground("queens", constants={"n": 4})
    with Solver(bootstrap_with=clausegrnd.to_pysat(formula)) as solver:
        assert solver.solve([formula.variable("queen(1,2)")])
        assert not solver.solve([formula.variable("queen(1,1)")])
    with RC2(clausegrnd.to_pysat(clausegrnd.ground(text="a | b. #minimize { 3 : a; 2 : b }."))) as rc2:
        assert (rc2.compute(), rc2.cost) == ([-1, 2], 2)


def test_the_command_line_loads_no_heavy_library_to_start():
    code = "import sys, clausegrnd.cli; print(*{'numpy', 'clingo', 'pysat', 'highspy', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == ""
