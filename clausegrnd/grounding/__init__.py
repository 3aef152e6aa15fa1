"""From a program's files to a Formula.

clingo grounds in workers that write aspif into pipes. This process meanwhile loads NumPy and reads the pipes, so the
two overlap. Neither clingo nor NumPy may be imported up here, or that would be lost.
"""

from __future__ import annotations

import contextlib
import io
from dataclasses import replace
from typing import TYPE_CHECKING

from ..files.reading import with_streams_read
from ..joins.rules import Declined
from ..language.program import Program
from ..runtime.watch import Watch
from ..runtime.worker import Send, Worker, available_cores, wide_pipe

if TYPE_CHECKING:
    from ..model.formula import Formula

_USUAL_JOBS = 4  # one reader seldom keeps up with more
_MOST_JOBS = 32

_kept: list[object] = []  # in a worker: freeing a ground program takes longer than ending the process


def ground_program(program: Program, watch: Watch) -> Formula:
    program = replace(program, inputs=with_streams_read(program.inputs))
    warned: set[object] = set()
    with contextlib.suppress(Declined):
        return _ground(program, watch, warned)
    return _ground(replace(program, joins=False), watch, warned)


def _ground(program: Program, watch: Watch, warned: set[object]) -> Formula:
    watch.activity = "grounding"
    jobs = min(program.jobs or min(available_cores(), _USUAL_JOBS), _MOST_JOBS)
    with contextlib.ExitStack() as stack:
        read_ends, write_ends = zip(*(_pipe(stack) for _ in range(1 + jobs)), strict=True)

        def job(send: Send) -> None:
            from ..language.instantiation import prepare
            from .parts import export_domain, ground_parts

            _kept.append(prepared := prepare(program, send))
            send(prepared.plan)
            export_domain(prepared, write_ends[0].fileno())
            ground_parts(prepared, [write_end.fileno() for write_end in write_ends[1:]])

        worker = stack.enter_context(Worker("the grounder", job, warned=warned))
        for write_end in write_ends:
            write_end.close()
        from .assembly import assemble
        from .collecting import collect

        collection = collect(worker, read_ends[0], list(read_ends[1:]), watch)
    watch.activity = "collecting the clauses"
    watch.tick()
    return assemble(collection)


def _pipe(stack: contextlib.ExitStack) -> tuple[io.FileIO, io.FileIO]:
    read_end, write_end = wide_pipe()
    return stack.enter_context(io.FileIO(read_end)), stack.enter_context(io.FileIO(write_end, "w"))
