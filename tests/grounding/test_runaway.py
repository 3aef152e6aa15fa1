"""A grounding that does not end is stopped, with the rule that is to blame."""

import sys

import pytest

ENDLESS = "d(0). e(1,2).\nr(X) :- e(X,Y), r(Y).\nd(X+1) :- d(X).\na | b.\n"
HUGE = "n(1..900).\na | b.\np(X) | p(Y) | q(Z) :- n(X), n(Y), n(Z).\n"


@pytest.mark.parametrize(
    "text",
    [ENDLESS, HUGE, HUGE.replace("q(Z)", "q(Z**1)"), HUGE.replace("p(X) | p(Y) | q(Z)", "d(X,Y,Z)")],
    ids=["recursion", "joins", "clingo", "domain"],
)
@pytest.mark.parametrize(("option", "value"), [("--time-limit", "2"), ("--memory-limit", "120M")])
def test_the_rule_is_named(text, option, value, cli, tmp_path):
    if option == "--memory-limit" and sys.platform != "linux":
        pytest.skip("memory is watched on Linux only")
    done = cli("ground", "f.lp", "-o", "out.cnf", option, value, files={"f.lp": text, "out.cnf": "old"}, status=3)
    assert done.stderr.startswith(f"f.lp:3:1: error: the {option[2:-6]} limit of ")
    assert ((tmp_path / "out.cnf").read_text(), len(list(tmp_path.iterdir()))) == ("old", 2)


@pytest.mark.skipif(sys.platform != "linux", reason="memory is watched on Linux only")
def test_memory_is_watched_while_a_sum_is_encoded(cli):
    done = cli("ground", "-", "--amo", "pairwise", "--memory-limit", "150M", stdin="{ a(1..9000) } 1.", status=3)
    assert "the memory limit of 150 MB was reached while writing" in done.stderr


def test_a_size_needs_its_unit(cli):
    assert "such as 500M" in cli("solve", "queens", "--memory-limit", "500", status=2).stderr
