"""Random programs against brute force, through every solver and every format."""

import os
import re
import subprocess

import pytest
from conftest import answer_set, need, written
from random_programs import random_program

import clausegrnd
from clausegrnd.lowering.choices import CHOICES
from clausegrnd.solvers.catalogue import SOLVERS

pytestmark = pytest.mark.filterwarnings("ignore::clausegrnd.InputWarning")

ROUNDS = int(os.environ.get("CLAUSEGRND_TEST_ROUNDS", "1"))
EMBEDDED = [name for name, solver in SOLVERS.items() if not solver.external]
EXTERNAL = [name for name, solver in SOLVERS.items() if solver.external]


def programs(topic, count, **options):
    """Every other program has aggregates and arcs, unless the options say."""
    for number in range(count * ROUNDS):
        text, meaning = random_program(f"{topic} {number}", **{"aggregates": number % 2 == 1} | options)
        print(f"% the last program:\n{text}")
        yield clausegrnd.ground(text=text), meaning


def assert_all_answers(result, meaning):
    assert answer_set(result.answers) == meaning.answers
    assert result.cost == meaning.optimum
    assert result.status == ("UNSAT" if not meaning.costs else "OPTIMUM" if meaning.has_objective else "SAT")
    assert result.exhausted


def assert_one_answer(result, meaning):
    assert result.status == ("UNSAT" if not meaning.costs else "OPTIMUM" if meaning.has_objective else "SAT")
    assert result.cost == meaning.optimum
    assert answer_set(result.answers) <= meaning.answers
    assert bool(result.answers) == bool(meaning.answers)


def test_vocabulary_and_clauses_are_exactly_the_instances():
    for formula, meaning in programs("instances", 100, aggregates=False):
        assert set(formula.atoms) == meaning.vocabulary
        assert formula.variable_count == len(meaning.vocabulary)
        written = [[(formula.atoms[abs(x) - 1], x > 0) for x in clause] for clause in formula.clauses.lists()]
        wanted = [clause for clause in meaning.clauses if len({atom for atom, _ in clause}) == len(clause)]
        assert all(len(set(clause)) == len(clause) for clause in written)
        assert set(map(frozenset, written)) == set(map(frozenset, wanted))
        assert len(written) <= len(wanted)


@pytest.mark.parametrize("solver", [None, *EMBEDDED])
def test_embedded_solver(solver):
    optimises = solver is None or SOLVERS[solver].optimises
    for formula, meaning in programs(solver, 18 if optimises else 8, objective=None if optimises else False):
        assert_all_answers(clausegrnd.solve(formula, 0, solver=solver), meaning)
        assert_one_answer(clausegrnd.solve(formula, solver=solver), meaning)


@pytest.mark.parametrize("solver", EXTERNAL)
def test_external_solver(solver):
    if solver == "kissat" and SOLVERS[solver].path is None:
        pytest.skip("kissat is not installed")
    need(solver)
    for formula, meaning in programs(solver, 10, objective=None if SOLVERS[solver].optimises else False):
        assert_all_answers(clausegrnd.solve(formula, 0, solver=solver), meaning)


def test_text_is_a_program_with_the_same_answers():
    for formula, meaning in programs("text", 60):
        again = clausegrnd.ground(text=written(formula, "text"))
        assert [atom for atom in again.atoms if not atom.startswith("_aux")] == formula.atoms
        assert_all_answers(clausegrnd.solve(again, 0), meaning)


def solve_with_pysat(path):
    """Competition output for a DIMACS file, from PySAT's own reader and RC2."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import CNF, WCNF

    problem = WCNF() if path.suffix == ".cnf" else WCNF(from_file=str(path))
    if path.suffix == ".cnf":
        problem.extend(CNF(from_file=str(path)).clauses)
    with RC2(problem) as rc2:
        model = None if [] in problem.hard else rc2.compute()
        if model is None:
            return "s UNSATISFIABLE\n"
        return f"o {rc2.cost}\ns OPTIMUM FOUND\nv {' '.join(map(str, model))} 0\n"


@pytest.mark.parametrize("form", ["cnf", "wcnf", "wcnf22"])
def test_round_trip_through_pysat(form, tmp_path):
    path, output = tmp_path / f"formula.{form}", tmp_path / "output"
    for formula, meaning in programs(form, 40, objective=False if form == "cnf" else None):
        clausegrnd.write(formula, path)
        output.write_text(solve_with_pysat(path))
        assert_one_answer(clausegrnd.decode(path, output), meaning)


@pytest.mark.parametrize(
    ("form", "command"),
    [
        ("cnf", "cadical"),
        ("cnf", "clasp"),
        ("wcnf", "clasp"),
        ("wcnf", "toulbar2 -s"),
        ("opb", "clasp"),
        ("opb", "minisat+"),
        ("smt2", "z3"),
        ("lp", "cbc solve solution OUT"),
        ("mps", "cbc solve solution OUT"),
        ("lp", "glpsol --lp -o OUT"),
        ("mps", "glpsol --mps -w OUT"),
        ("mps", "glpsol --freemps -o OUT"),
    ],
)
def test_round_trip_through_a_real_solver(form, command, tmp_path):
    program, *options = command.split()
    need(program)
    path, output = tmp_path / f"formula.{form}", tmp_path / "output"
    for formula, meaning in programs(form + command, 20, objective=False if form == "cnf" else None):
        clausegrnd.write(formula, path)
        words = [output if word == "OUT" else word for word in options]
        printed = subprocess.run([program, path, *words], capture_output=True).stdout
        if "OUT" not in options:
            output.write_bytes(printed)
        assert_one_answer(clausegrnd.decode(path, output), meaning)


@pytest.mark.parametrize(("kind", "name"), [(kind, name) for kind, names in CHOICES.items() for name in names])
def test_every_encoding(kind, name):
    for formula, meaning in programs(kind + name, 6, aggregates=True):
        assert set(formula.atoms) == meaning.vocabulary
        assert_all_answers(clausegrnd.solve(formula, 0, **{kind: name}), meaning)


@pytest.mark.parametrize("form", ["wcnf", "wcnf22", "opb", "smt2", "lp", "mps"])
def test_a_written_file_reads_back_with_the_same_answers(form, tmp_path):
    for formula, meaning in programs(f"reading {form}", 16):
        clausegrnd.write(formula, path := tmp_path / f"formula.{form}")
        assert_all_answers(clausegrnd.solve(clausegrnd.read(path), 0), meaning)


def test_the_graph_block(tmp_path):
    need("clasp")
    for formula, meaning in programs("graph", 20, aggregates=True):
        clausegrnd.write(formula, path := tmp_path / "formula", acyclicity="graph")
        (tmp_path / "output").write_bytes(subprocess.run(["clasp", "--parse-ext", path], capture_output=True).stdout)
        assert_one_answer(clausegrnd.decode(path, tmp_path / "output"), meaning)


def test_the_projection_comment_counts_answers():
    from pysat.formula import CNF
    from pysat.solvers import Solver

    for formula, meaning in programs("projection", 30, objective=False):
        text = written(formula, "cnf")
        listed = re.search(r"^c p show (.*)0$", text, re.MULTILINE)
        variables = list(map(int, listed[1].split())) if listed else range(1, len(formula.atoms) + 1)
        count = 0
        with Solver(bootstrap_with=CNF(from_string=text).clauses) as solver:
            while solver.solve():
                true = set(solver.get_model())
                solver.add_clause([-variable if variable in true else variable for variable in variables])
                count += 1
        assert count == len(meaning.answers)
