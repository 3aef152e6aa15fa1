import os
import time

import pytest

from clausegrnd.errors import Error
from clausegrnd.runtime import pool
from clausegrnd.runtime.watch import Watch


def perform(task, watch):
    if task == "crash":
        os._exit(7)
    if task == "refuse":
        raise Error("refused")
    return os.getpid() if task == "pid" else 2 * task


def improve_until_stopped(started, watch):
    with watch.until_stopped():
        started.touch()
        while True:
            time.sleep(watch.tick())
    return "best so far"


@pytest.mark.parametrize("jobs", [1, 3])
def test_results_keep_the_order_of_the_tasks(jobs, method):
    assert pool.results(perform, range(20), Watch(), jobs) == list(range(0, 40, 2))


def test_a_failure_spares_the_other_tasks(method):
    found = dict(pool.outcomes(perform, [1, "crash", 2, "refuse", 3], Watch(), 2))
    shown = [getattr(found[index], "cause", found[index]) for index in range(5)]
    assert shown == [2, "a worker ended with exit status 7", 4, "refused", 6]
    with pytest.raises(Error, match="refused"):
        pool.results(perform, [1, "refuse"], Watch(), 2)


@pytest.mark.parametrize(("isolated", "processes"), [(False, 2), (True, 5)])
def test_isolated_tasks_share_no_process(isolated, processes, method):
    pids = {pid for _, pid in pool.outcomes(perform, ["pid"] * 5, Watch(), 2, isolated=isolated)}
    assert len(pids - {os.getpid()}) == processes


def test_an_interrupt_keeps_the_best_of_the_tasks_at_work(method, tmp_path):
    def interrupt_once_both_run(activity):
        if len(os.listdir(tmp_path)) == 2:
            raise KeyboardInterrupt

    watch = Watch(show=interrupt_once_both_run)
    found = pool.results(improve_until_stopped, [tmp_path / name for name in "abc"], watch, 2)
    assert (found, watch.interrupted) == (["best so far", "best so far", None], True)
