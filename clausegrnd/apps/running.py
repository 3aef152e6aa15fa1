"""How applications ground and solve. An interrupt counts as time running out, so that the best so far is kept."""

from __future__ import annotations

import contextlib
import signal
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from ..errors import Error, LimitError
from ..files.library import find_encoding
from ..files.reading import Text
from ..grounding import ground_program
from ..language.program import Program
from ..model.formula import Formula
from ..model.results import Result
from ..model.terms import Facts, facts_text
from ..runtime.cluster import on_cluster
from ..runtime.watch import Watch
from ..runtime.worker import Send, Worker, available_cores, readable
from ..solvers.catalogue import Solver
from ..solvers.supervisor import Supervisor
from ..solvers.task import Request

T = TypeVar("T")
R = TypeVar("R")

NOTHING_KNOWN = Result("UNKNOWN", [], limit_reached=True)

_LAST_WORDS_SECONDS = 0.9


def ground_encoding(
    name: str, facts: Facts, watch: Watch, constants: Mapping[str, object] | None = None, jobs: int | None = None
) -> Formula | None:
    """None if time runs out. A file of the encoding's name in the working folder does not take its place."""
    path = find_encoding(name)
    assert path is not None, name
    inputs: list[str | Text] = [path, Text("<facts>", facts_text(facts).encode(), declares=tuple(facts))]
    terms = {constant: str(value) for constant, value in (constants or {}).items()}
    with watch.until_stopped():
        return ground_program(Program(inputs, terms, dialect="clingo", jobs=jobs), watch)
    return None


def search(formula: Formula | None, solver: Solver | None, request: Request, watch: Watch) -> Result:
    if formula is None:
        return NOTHING_KNOWN
    running = Supervisor(formula, solver, request, watch)
    answers = []
    with watch.until_stopped(), contextlib.closing(running.run()) as found:
        for answer in found:
            answers.append(answer)
    return running.result(answers)


def in_parallel(
    work: Callable[[T, Watch], R], tasks: Sequence[T], watch: Watch, jobs: int | None, cluster: str | None = None
) -> list[R | None]:
    """The result of each task, or None for one that time did not allow. Put the long tasks first."""
    results: list[R | None] = [None] * len(tasks)
    count = max(min(jobs or available_cores(), len(tasks)), 1)

    def share(first: int, keep: Callable[[tuple[int, R]], object], own: Watch) -> None:
        for index in range(first, len(tasks), count):
            with own.until_stopped():
                own.tick()
                keep((index, work(tasks[index], own)))

    def worker(first: int) -> Worker:
        def job(send: Send) -> None:
            signal.signal(signal.SIGTERM, signal.default_int_handler)
            share(first, send, watch.without_display())

        return Worker("a worker", job)

    def store(message: tuple[int, R]) -> None:
        results[message[0]] = message[1]

    if cluster:
        with watch.until_stopped(), contextlib.closing(on_cluster(cluster, work, tasks, watch)) as outcomes:
            for index, outcome in outcomes:
                if isinstance(outcome, Error) and not isinstance(outcome, LimitError):
                    raise outcome
                results[index] = None if isinstance(outcome, Error) else outcome
        return results
    if count == 1:
        share(0, store, watch)
        return results
    with contextlib.ExitStack() as stack:
        workers = [stack.enter_context(worker(first)) for first in range(count)]
        try:
            while busy := [worker for worker in workers if not worker.finished]:
                watch.activity = (
                    f"solving, {sum(result is not None for result in results)} of {len(tasks)} batches done"
                )
                for source in readable(busy, watch.tick()):
                    for message in source.receive():
                        store(message)
        except (LimitError, KeyboardInterrupt) as stop:
            watch.stop(stop)
            for source in workers:
                source.ask_to_stop()
            for source in workers:
                for message in source.last_words(_LAST_WORDS_SECONDS):
                    store(message)
    return results
