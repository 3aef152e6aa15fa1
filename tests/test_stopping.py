"""Time limits and signals end the work, print the best so far and leave nothing behind.

All work here would run for years, so a test that returns has shown the stop. scripts/benchmark_stopping.py times it.
"""

import contextlib
import json
import os
import pty
import signal
import subprocess
import sys
import time
import uuid
from pathlib import Path

import pytest
from conftest import COMMAND, need

import clausegrnd

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="processes are looked for in /proc")

RUNAWAY = "d(0). d(X+1) :- d(X)."
PIGEONS = """
pigeon(1..25). hole(1..24).
in(P,H) : hole(H) | out(P) :- pigeon(P).
-in(P,H) | -in(Q,H) :- pigeon(P), pigeon(Q), P < Q, hole(H).
"""
HARD = PIGEONS + "-out(1..25)."
HARD_OPTIMUM = PIGEONS + "#minimize { 1,P : out(P) }."


class Run:
    """The command, with a mark in its environment by which all its descendants can be found."""

    def __init__(self, folder, program, *arguments, **streams):
        (folder / "p.lp").write_text(program)
        self.scratch = folder / "scratch"
        self.scratch.mkdir()
        self.mark = uuid.uuid4().hex
        self.process = subprocess.Popen(
            [*COMMAND, arguments[0], "p.lp", *arguments[1:]],
            cwd=folder,
            env=os.environ | {"TEST_MARK": self.mark, "TMPDIR": str(self.scratch), "TERM": "xterm"},
            text=True,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
        )

    def processes(self):
        found = []
        for path in Path("/proc").glob("[0-9]*/environ"):
            with contextlib.suppress(OSError):
                found += [int(path.parent.name)] * (self.mark.encode() in path.read_bytes())
        return found

    def wait_until(self, condition):
        for _ in range(1200):
            if condition():
                return
            time.sleep(0.05)
        self.process.kill()
        pytest.fail("waited a minute in vain")

    def finish(self):
        stdout, stderr = self.process.communicate(timeout=60)
        assert "Traceback" not in (stderr or "")
        self.wait_until(lambda: not self.processes())
        return self.process.returncode, stdout


@pytest.mark.parametrize("command", ["ground", "solve"])
def test_the_time_limit_stops_grounding(command, tmp_path):
    run = Run(tmp_path, RUNAWAY, command, "--time-limit", "0.5")
    assert run.finish() == (3, "" if command == "ground" else "UNKNOWN\n")


@pytest.mark.parametrize("solver", ["cadical195", "kissat404", "clingo", "cadical"])
def test_the_time_limit_stops_a_solver(solver, tmp_path):
    if solver == "cadical":
        need(solver)
    run = Run(tmp_path, HARD, "solve", "--json", "--solver", solver, "--time-limit", "1.5")
    status, stdout = run.finish()
    assert (status, json.loads(stdout)["status"], os.listdir(run.scratch)) == (3, "UNKNOWN", [])


@pytest.mark.parametrize("solver", [None, "rc2", "clingo", "clasp", "minisat+"])
def test_the_best_so_far_is_kept(solver):
    if solver in ("clasp", "minisat+"):
        need(solver)
    result = clausegrnd.solve(clausegrnd.ground(text=HARD_OPTIMUM), solver=solver, time_limit=2)
    assert (result.status, result.limit_reached, result.exhausted) == ("SAT", True, False)
    assert result.cost == (len(result.answers[0].tuples("out")),)


def test_an_unfinished_iteration_raises():
    with pytest.raises(clausegrnd.LimitError):
        for _ in clausegrnd.answers(clausegrnd.ground(text="{ a(1..99) }."), time_limit=0.3):
            pass


def test_an_interrupt_stops_grounding(tmp_path):
    run = Run(tmp_path, RUNAWAY, "ground", "-o", "out.cnf")
    run.wait_until(lambda: len(run.processes()) > 1)
    run.process.send_signal(signal.SIGINT)
    assert run.finish() == (130, "")
    assert sorted(os.listdir(tmp_path)) == ["p.lp", "scratch"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_stubborn_solver_and_its_children_are_ended(number, tmp_path):
    script = "trap '' TERM INT; echo 'o 1'; echo 'v 1 -2 0'; sleep 999 & touch started; wait"
    run = Run(tmp_path, "a | b. :~ a. [1]", "solve", "--json", "--solver-cmd", f'sh -c "{script}"')
    run.wait_until((tmp_path / "started").exists)
    run.process.send_signal(number)
    status, stdout = run.finish()
    assert os.listdir(run.scratch) == []
    if number != signal.SIGKILL:
        assert (status, json.loads(stdout)["answers"]) == (130, [["a"]])


def test_a_terminal_shows_progress(tmp_path):
    ours, theirs = pty.openpty()
    run = Run(tmp_path, HARD_OPTIMUM, "solve", stderr=theirs)
    os.close(theirs)
    os.set_blocking(ours, False)
    shown = bytearray()

    def shows_a_cost():
        with contextlib.suppress(BlockingIOError):
            shown.extend(os.read(ours, 65536))
        return b"best cost" in shown

    run.wait_until(shows_a_cost)
    run.process.send_signal(signal.SIGINT)
    status, stdout = run.finish()
    os.close(ours)
    assert (status, "not proved optimal" in stdout, "\x1b" in stdout) == (130, True, False)
