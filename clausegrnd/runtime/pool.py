"""Runs many tasks side by side, in workers here or on a Dask cluster."""

from __future__ import annotations

import contextlib
import signal
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from ..errors import Error, LimitError
from .serving import Send, bare, requests
from .watch import Watch
from .worker import Worker, available_cores, readable

T = TypeVar("T")
R = TypeVar("R")

_LAST_WORDS_SECONDS = 0.9


def outcomes(
    work: Callable[[T, Watch], R],
    tasks: Sequence[T],
    watch: Watch,
    jobs: int | None = None,
    cluster: str | None = None,
    isolated: bool = False,
) -> Generator[tuple[int, R | Error]]:
    """Each task's index and its result or error, as they finish. Put the long tasks first.

    A limit or an interrupt ends this quietly, and stops `watch`. The tasks at work then get a moment to return the
    best that they have. `isolated` gives each task a worker of its own, as measuring it needs.
    """
    count = min(jobs or available_cores(), len(tasks))
    with watch.until_stopped():
        if cluster:
            from .cluster import on_cluster

            yield from on_cluster(cluster, partial(_outcome, work), tasks, watch)
        elif count > 1 or isolated:
            with contextlib.closing(_Pool(work, tasks, watch, isolated)) as pool:
                yield from pool.run(count)
        else:
            for index, task in enumerate(tasks):
                watch.tick()
                yield index, _outcome(work, task, watch)


def results(
    work: Callable[[T, Watch], R], tasks: Sequence[T], watch: Watch, jobs: int | None = None, cluster: str | None = None
) -> list[R | None]:
    """The results in order, with None for a task that a limit did not allow. Any other error is raised."""
    found: list[R | None] = [None] * len(tasks)
    watch.activity = "solving"
    with watch.until_stopped(), contextlib.closing(outcomes(work, tasks, watch, jobs, cluster)) as finishing:
        for done, (index, outcome) in enumerate(finishing, 1):
            if not isinstance(outcome, Error):
                found[index] = outcome
            elif not isinstance(outcome, LimitError):
                raise outcome
            watch.activity = f"solving, {done} of {len(tasks)} batches done"
    return found


class _Pool:
    """Whichever worker is free takes the next task. One that crashes fails its own task only."""

    def __init__(self, work: Callable[[Any, Watch], Any], tasks: Sequence[Any], watch: Watch, isolated: bool) -> None:
        self._job = partial(_perform_requests, work, watch.without_display())
        self._waiting = deque(enumerate(tasks))
        self._watch = watch
        self._isolated = isolated
        self._busy: dict[Worker, int] = {}

    def run(self, count: int) -> Iterator[tuple[int, Any]]:
        try:
            while self._waiting or self._busy:
                timeout = self._watch.tick()
                while self._waiting and len(self._busy) < count:
                    self._assign(Worker("a worker", self._job).__enter__())
                for worker in readable(self._busy, timeout):
                    yield from self._collect(worker)
        except (LimitError, KeyboardInterrupt) as stop:
            self._watch.stop(stop)
            for worker in self._busy:
                worker.ask_to_stop()
            for worker, index in self._busy.items():
                for (outcome,) in worker.last_words(_LAST_WORDS_SECONDS):
                    yield index, outcome

    def close(self) -> None:
        while self._busy:
            self._busy.popitem()[0].kill()

    def _assign(self, worker: Worker) -> None:
        self._busy[worker], task = self._waiting.popleft()
        worker.post([task])

    def _collect(self, worker: Worker) -> Iterator[tuple[int, Any]]:
        try:
            finished = [outcome for (outcome,) in worker.receive()]
        except Error as error:
            finished = [error]
        if worker.finished and not finished:
            finished = [Error("a worker was told to stop")]
        if finished:
            index = self._busy.pop(worker)
            if self._isolated or worker.finished:
                worker.kill()
            elif self._waiting:
                self._assign(worker)
            else:
                worker.__exit__(None)
            yield index, finished[0]


def _perform_requests(work: Callable[[Any, Watch], Any], watch: Watch, send: Send) -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with contextlib.suppress(KeyboardInterrupt):
        for (task,) in requests():
            send([_outcome(work, task, watch)])
            if watch.interrupted:
                return


def _outcome(work: Callable[[T, Watch], R], task: T, watch: Watch) -> R | Error:
    try:
        return work(task, watch)
    except Error as error:
        return bare(error)
