"""A short use of each library that we depend on. `scripts/check_oldest.sh` runs it on their lowest versions."""

import json
from math import comb

import pytest
from conftest import ROOT, answers_of

import clausegrnd
from clausegrnd.lowering.choices import CHOICES
from clausegrnd.solvers.catalogue import SOLVERS

INSTANCES = ROOT / "instances"
EMBEDDED = [name for name, solver in SOLVERS.items() if not solver.external]
SUMS = {
    "amo": ("{ p(1..6) } 1.", 7),
    "card": ("2 { p(1..6) } 3.", comb(6, 2) + comb(6, 3)),
    "pb": ("{ p(1..4) }. :- #sum { X : p(X) } > 5.", 9),
}


def test_grounding_prints_nothing_but_the_formula(cli):
    done = cli("ground", "queens", "-c", "n=4")
    assert ("\np cnf " in done.stdout, done.stderr) == (True, "")


def test_a_recursive_program():
    program = "e(1,2). e(2,3). e(4,1). r(1). r(Y) :- r(X), e(X,Y). p(X) | q :- r(X)."
    assert clausegrnd.ground(text=program).atoms == ["p(1)", "p(2)", "p(3)", "q"]


def test_a_large_program():
    formula = clausegrnd.ground(text="d(1..500). -p(X) | -p(Y) :- d(X), d(Y), X < Y.")
    assert len(formula.clauses) == comb(500, 2)


def test_the_old_dialect():
    assert answers_of("#hide. #show p/1. d(1;2). 2 { p(X) : d(X) }.") == ["p(1) p(2)"]


@pytest.mark.parametrize("name", EMBEDDED)
def test_each_embedded_solver(name):
    hard = "a | b. b | c. -a | -c."
    assert len(clausegrnd.solve(clausegrnd.ground(text=hard), 0, solver=name).answers) == 3
    if SOLVERS[name].optimises:
        result = clausegrnd.solve(clausegrnd.ground(text=hard + ":~ b. [3] :~ not a. [2] :~ a. [1]"), solver=name)
        assert (result.status, result.cost) == ("OPTIMUM", (4,))


@pytest.mark.parametrize(("kind", "name"), [(kind, name) for kind in SUMS for name in CHOICES[kind]])
def test_each_encoding_of_sums(kind, name):
    program, count = SUMS[kind]
    result = clausegrnd.solve(clausegrnd.ground(text=program), 0, solver="glucose4", **{kind: name})
    assert len(result.answers) == count


def test_decode(cli):
    cli("ground", "-", "-o", "f.wcnf22", stdin="a | b. :~ a. [2] :~ b. [3]")
    result = json.loads(cli("decode", "f.wcnf22", "-", "--json", stdin="s OPTIMUM FOUND\no 2\nv 10\n").stdout)
    assert (result["answers"], result["cost"]) == ([["a"]], [2])


@pytest.mark.parametrize(
    ("library", "command", "key", "value"),
    [
        ("numpy", "cover stations.txt", "cost", 7),
        ("numpy", "haplotype three-genotypes.txt", "size", 3),
        ("numpy", "pedigree check family.ped", "errors", 1),
        ("Bio", "species five-species.fasta", "cost", 2),
        ("libsbml", "network path glycolysis.xml --from g3p --to dhap", "nodes", ["g3p", "TPI", "dhap"]),
    ],
)
def test_the_applications(library, command, key, value, cli):
    pytest.importorskip(library, reason="its extra is not installed")
    words = [INSTANCES / word if "." in word else word for word in command.split()]
    assert json.loads(cli(*words, "--json").stdout)[key] == value


def test_a_table_on_the_terminal(cli):
    assert "RC2 on Glucose" in cli("solvers").stdout


def test_counting(cli):
    pytest.importorskip("pyganak", reason="the extra count is not installed")
    assert cli("count", "-", stdin="a(X) | b(X) :- X = 1..50.").stdout == f"{3**50}\n"


def test_a_page_with_plots(cli, tmp_path):
    pytest.importorskip("matplotlib", reason="the extra plot is not installed")
    cli("compare", "queens", "--size", "n=4,5", "--html", "out.html")
    assert "<svg" in (tmp_path / "out.html").read_text()
