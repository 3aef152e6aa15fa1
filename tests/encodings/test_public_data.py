"""Public instances with known answers, solved by the default solver and, from our file, by an external one."""

import subprocess

import pytest
from conftest import need, shared
from test_encodings import haplotype_facts

import clausegrnd


def myciel4(colours):
    rows = [line.split() for line in shared("data/colouring/myciel4.col").read_text().splitlines()]
    edges = [(int(row[1]), int(row[2])) for row in rows if row[:1] == ["e"]]
    return clausegrnd.ground("colouring", facts={"edge": edges}, constants={"n": colours})


def browndata():
    lines = shared("data/haplotype/gusfield_browndata.txt").read_text().splitlines()[2:]
    return clausegrnd.ground("haplotype", facts=haplotype_facts([line.split() for line in lines if line.strip()]))


def oconnell():
    rows = [list(map(int, line.split())) for line in shared("data/pedigree/oconnell.pre").read_text().splitlines()]
    facts = {
        "father": [(row[1], row[2]) for row in rows if row[2]],
        "mother": [(row[1], row[3]) for row in rows if row[3]],
        "typed": [(row[1], row[5], row[6]) for row in rows if row[5]],
    }
    return clausegrnd.ground("mendel-minimal-support", facts=facts)


def scp41():
    numbers = map(int, shared("data/cover/scp41.txt").read_text().split())
    elements, sets = next(numbers), next(numbers)
    costs = {column: next(numbers) for column in range(1, sets + 1)}
    covers = [(next(numbers), element) for element in range(elements) for _ in range(next(numbers))]
    return clausegrnd.ground("set-cover", facts={"cost": costs, "covers": covers})


CASES = {
    "myciel4 with 4 colours": (lambda: myciel4(4), "UNSAT", (), "cnf", "cadical"),
    "myciel4 with 5 colours": (lambda: myciel4(5), "SAT", (), "cnf", "cadical"),
    "browndata": (browndata, "OPTIMUM", (48,), "wcnf", "clasp --opt-strategy=usc"),
    "oconnell": (oconnell, "OPTIMUM", (1,), "opb", "minisat+"),
    "scp41": (scp41, "OPTIMUM", (429,), "wcnf", "clasp --opt-strategy=usc,oll,stratify"),
}


@pytest.mark.parametrize("name", CASES)
def test_the_default_solver(name):
    formula, status, cost, _, _ = CASES[name]
    result = clausegrnd.solve(formula())
    assert (result.status, result.cost) == (status, cost)


@pytest.mark.parametrize("name", CASES)
def test_an_external_solver_agrees(name, tmp_path):
    formula, status, cost, form, command = CASES[name]
    need(command.split()[0])
    clausegrnd.write(formula(), path := tmp_path / f"formula.{form}")
    (tmp_path / "out").write_bytes(subprocess.run([*command.split(), path], capture_output=True, timeout=120).stdout)
    result = clausegrnd.decode(path, tmp_path / "out")
    assert (result.status, result.cost) == (status, cost)


def test_oconnell_has_the_published_66_optima():
    assert len(clausegrnd.solve(oconnell(), 0).answers) == 66
