"""Times whole processes for the benchmarks."""

from __future__ import annotations

import compileall
import contextlib
import importlib.util
import os
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

CLAUSEGRND = [sys.executable, "-m", "clausegrnd"]
DATA = Path(__file__).resolve().parents[2] / "shared/data"

Command = Sequence[object]

# With this set, clingo's Python front end writes each number by a system call of its own.
_ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}


class Run(NamedTuple):
    seconds: float
    status: int | None  # None if it was stopped


def compile_package() -> None:
    """A checkout should start as fast as an installed package."""
    spec = importlib.util.find_spec("clausegrnd")
    assert spec and spec.origin, "install clausegrnd first"
    compileall.compile_dir(Path(spec.origin).parent, quiet=1)


def command_of(checkout: Path) -> Command:
    """Runs the clausegrnd of another checkout. Without -P, one in the working folder would come first."""
    if not (checkout / "clausegrnd/__main__.py").exists():
        raise SystemExit(f"{checkout} is no checkout of clausegrnd")
    compileall.compile_dir(checkout / "clausegrnd", quiet=1)
    return ["env", f"PYTHONPATH={checkout.resolve()}", sys.executable, "-P", "-m", "clausegrnd"]


def gringo_commands(*arguments: object) -> dict[str, Command]:
    """Each gringo that is installed, writing aspif."""
    commands: dict[str, Command] = {"clingo": [sys.executable, "-m", "clingo", "--mode=gringo", *arguments]}
    if shutil.which("gringo"):
        commands["gringo"] = ["gringo", *arguments]
    return commands


def start(command: Command, output: Path, cores: int = 0) -> subprocess.Popen[bytes]:
    chosen = sorted(os.sched_getaffinity(0))[: cores or None]
    with open(output, "wb") as file:
        return subprocess.Popen(
            list(map(str, command)),
            stdout=file,
            stderr=subprocess.DEVNULL,
            env=_ENVIRONMENT,
            start_new_session=True,
            preexec_fn=lambda: os.sched_setaffinity(0, chosen),
        )


def run(command: Command, output: Path, cores: int = 0, limit: float | None = None) -> Run:
    began = time.perf_counter()
    process = start(command, output, cores)
    timer = threading.Timer(limit or 1e6, os.killpg, (process.pid, signal.SIGKILL))
    timer.start()
    status = process.wait()
    seconds = time.perf_counter() - began
    timer.cancel()
    return Run(seconds, None if limit and seconds >= limit else status)


def median_seconds(commands: Mapping[str, tuple[Command, int]], folder: Path, repeats: int) -> dict[str, float]:
    """Each command with its number of cores. They take turns, so that a slow minute hits all alike."""
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(repeats):
        for name, (command, cores) in commands.items():
            done = run(command, folder / f"{name}.out", cores)
            if done.status != 0:
                raise SystemExit(f"{' '.join(map(str, command))} ended with status {done.status}")
            times[name].append(done.seconds)
    return {name: statistics.median(seconds) for name, seconds in times.items()}


def processor_seconds(command: Command, cap: float) -> tuple[float, str]:
    """The processor time of a command and its descendants, and what it printed; the cap and nothing if it took longer.

    Other work on the machine changes this little, so long runs need not have it to themselves.
    """
    with tempfile.NamedTemporaryFile() as output:
        process = start(command, Path(output.name))
        polls = 0
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            time.sleep(0.02)
            if not (polls := polls + 1) % 25 and sum(map(_used_seconds, _family(process.pid))) >= cap:
                for pid in _family(process.pid):
                    with contextlib.suppress(ProcessLookupError):
                        os.kill(pid, signal.SIGKILL)
                process.wait()
                return float(cap), ""
        process.returncode = 0
        return ended[2].ru_utime + ended[2].ru_stime, Path(output.name).read_text()


def _used_seconds(pid: int) -> float:
    with contextlib.suppress(OSError):
        ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:15]
        return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK")
    return 0


def peak_megabytes(command: Command, output: Path, cores: int = 0, pause: float = 0.02) -> float:
    """The peak memory of a process and all its descendants, shared pages counted once. Sampling it slows the run."""
    process = start(command, output, cores)
    peak = 0
    while process.poll() is None:
        peak = max(peak, sum(map(_kilobytes, _family(process.pid))))
        time.sleep(pause)
    return peak / 1024


def _family(pid: int) -> list[int]:
    members = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with contextlib.suppress(OSError):
            if int(path.read_text().rpartition(")")[2].split()[3]) == pid:  # the session
                members.append(int(path.parent.name))
    return members


def _kilobytes(pid: int) -> int:
    with contextlib.suppress(OSError, IndexError):
        return int(Path(f"/proc/{pid}/smaps_rollup").read_text().split("Pss:")[1].split()[0])
    return 0


def print_row(*cells: object) -> None:
    print(
        "| " + " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells) + " |", flush=True
    )


def print_header(*cells: str) -> None:
    print_row(*cells)
    print("|" + "---|" * len(cells))
