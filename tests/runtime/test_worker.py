import os
import signal
import sys
import threading
import time
from functools import partial

import numpy as np
import pytest

from clausegrnd.errors import Error, LimitError
from clausegrnd.runtime import memory
from clausegrnd.runtime.starting import METHODS, VARIABLE, start_method
from clausegrnd.runtime.watch import Watch
from clausegrnd.runtime.worker import computed_apart, describe_exit, streamed_apart


def send_all(messages, send):
    for message in messages:
        send(message)


def hoard():
    kept = []
    for _ in range(200):
        kept.append(b"x" * 10_000_000)
        time.sleep(0.02)


def test_messages_of_all_sizes_go_both_ways_in_order(method):
    grid = np.arange(1_000_000).reshape(1000, -1)
    arrays = [grid, grid.T, grid[::3], grid[:0], grid[:1]]
    small = list(range(5000))
    received = list(streamed_apart("the job", partial(send_all, [*small, arrays, bytes(3_000_000), "end"]), Watch()))
    *numbers, copies, zeros, end = received
    assert (numbers, zeros, end) == (small, bytes(3_000_000), "end")
    assert [np.array_equal(*pair) for pair in zip(arrays, copies, strict=True)] == [True] * 5
    assert copies[0].flags.writeable


@pytest.mark.parametrize(
    ("job", "message"),
    [
        (partial(os._exit, 7), "the job ended with exit status 7"),
        (partial(int, "x"), "the job failed: ValueError"),
        (partial(bytearray, 1 << 60), "the job ran out of memory"),
    ],
)
def test_a_failure_is_an_error_and_the_next_job_runs(job, message, method):
    with pytest.raises(Error, match=message):
        computed_apart("the job", job)
    assert computed_apart("the job", partial(abs, -1)) == 1


@pytest.mark.parametrize("has_proc", {False, sys.platform == "linux"}, ids=lambda has: "proc" if has else "psutil")
def test_the_memory_of_workers_counts(has_proc, method, monkeypatch):
    if not has_proc:
        pytest.importorskip("psutil")
    monkeypatch.setattr(memory, "_HAS_PROC", has_proc)
    used = next(size for size in range(0, 1 << 40, 50 << 20) if not memory.exceeds(size))
    with pytest.raises(LimitError, match="memory limit"):
        computed_apart("the job", hoard, Watch(memory_limit=used + (100 << 20)))


def test_only_spawned_workers_are_used_again(method):
    first, second = (computed_apart("the job", os.getpid) for _ in range(2))
    assert first != os.getpid()
    assert (first == second) == (method == "spawn")


@pytest.mark.parametrize("reason", ["_IDLE_SECONDS", "_MOST_IDLE_BYTES", "killed"])
def test_a_spawned_worker_that_is_unfit_is_replaced(reason, monkeypatch):
    from clausegrnd.runtime.starting import spawn

    monkeypatch.setenv(VARIABLE, "spawn")
    if reason != "killed":
        monkeypatch.setattr(spawn, reason, 0)
    first = computed_apart("the job", os.getpid)
    if reason == "killed":
        os.kill(first, signal.SIGTERM)
        spawn._idle[-1].process.wait()
    assert computed_apart("the job", os.getpid) != first
    spawn.end_idle()


@pytest.mark.skipif("fork" not in METHODS, reason="there is no choice")
def test_a_process_with_threads_does_not_fork(monkeypatch):
    monkeypatch.delenv(VARIABLE, raising=False)
    chosen = []
    (thread := threading.Thread(target=lambda: chosen.append(start_method()))).start()
    thread.join()
    assert chosen == ["forkserver"]
    assert computed_apart("the job", start_method) == "fork"


def test_an_unknown_method(monkeypatch):
    monkeypatch.setenv(VARIABLE, "thread")
    with pytest.raises(Error, match=f"{VARIABLE} cannot be thread"):
        computed_apart("the job", os.getpid)


def test_an_interpreter_that_is_missing(monkeypatch):
    from clausegrnd.runtime.starting import spawn

    spawn.end_idle()
    monkeypatch.setenv(VARIABLE, "spawn")
    for name in ("executable", "_base_executable"):
        monkeypatch.setattr(sys, name, "no-such-python")
    with pytest.raises(Error, match="the job cannot be started"):
        computed_apart("the job", os.getpid)


def test_a_crash_on_windows_has_its_usual_number():
    assert describe_exit(3221225477) == "crashed with status 0xC0000005"
