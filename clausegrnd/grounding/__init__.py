"""From a program's files to a Formula.

clingo grounds in workers that write aspif into pipes. This process meanwhile loads NumPy and reads the pipes, so the
two overlap. Neither clingo nor NumPy may be imported up here, or that would be lost.
"""

from __future__ import annotations

import contextlib
import fcntl
import io
import os
import time
from dataclasses import replace
from typing import TYPE_CHECKING

from ..errors import Error, LimitError, Location
from ..program import Program
from ..reading import STANDARD_STREAM, read_text, with_stdin_read
from ..tags import Plan
from ..watch import Watch
from ..worker import Send, Worker, readable

if TYPE_CHECKING:
    from ..formula import Formula
    from .items import Collection

_PIPE_BYTES = 1 << 20
_FILL_SECONDS = 0.004
_USUAL_JOBS = 4  # one reader seldom keeps up with more
_MOST_JOBS = 32


def ground_program(program: Program, watch: Watch) -> Formula:
    watch.activity = "grounding"
    reads_stdin = STANDARD_STREAM in program.inputs
    inputs = with_stdin_read(program.inputs)
    with contextlib.ExitStack() as stack:
        pipes = [_pipe(stack) for _ in range(min(program.jobs or min(available_cores(), _USUAL_JOBS), _MOST_JOBS))]

        def job(send: Send) -> None:
            from ..language.instantiation import prepare
            from .parts import ground_parts

            prepared = prepare(replace(program, inputs=inputs), send)
            send(prepared.plan._replace(inputs=prepared.plan.inputs + [STANDARD_STREAM] * reads_stdin))
            ground_parts(prepared, [write_end.fileno() for _, write_end in pipes])
            _kept.append(prepared)

        worker = stack.enter_context(Worker("the grounder", job))
        for _, write_end in pipes:
            write_end.close()
        from .assembly import assemble

        collection = _collect(worker, [read_end for read_end, _ in pipes], watch)
    watch.activity = "collecting the clauses"
    watch.tick()
    return assemble(collection)


def load_problem(program: Program, watch: Watch) -> Formula:
    """Ground the program, unless it is one file that holds a formula already."""
    from ..formats.recognition import read_formula, recognise

    first = program.inputs[0]
    if (
        len(program.inputs) == 1
        and isinstance(first, str)
        and (first == STANDARD_STREAM or (os.path.exists(first) and not os.path.isdir(first)))
    ):
        watch.activity = "reading"
        text = read_text(first)
        if recognise(text):
            if program.constants:
                raise Error("this file is ground already, so -c cannot change it", Location(text.name))
            return read_formula(text)[0]
        program = replace(program, inputs=[first if os.path.isfile(first) and first != STANDARD_STREAM else text])
    return ground_program(program, watch)


_kept: list[object] = []  # in a worker: freeing a ground program takes longer than ending the process


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _pipe(stack: contextlib.ExitStack) -> tuple[io.FileIO, io.FileIO]:
    read_end, write_end = os.pipe()
    with contextlib.suppress(AttributeError, OSError):
        fcntl.fcntl(write_end, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
    return stack.enter_context(io.FileIO(read_end)), stack.enter_context(io.FileIO(write_end, "w"))


def _collect(worker: Worker, pipes: list[io.FileIO], watch: Watch) -> Collection:
    """At a limit, the error names the rule that is likely to blame."""
    from .items import Collection

    plan, collection = None, None
    recursive: list[Location] = []
    try:
        while plan is None:
            for message in worker.receive() if readable([worker], watch.tick()) else ():
                plan, recursive = (message, []) if isinstance(message, Plan) else (None, message)
        _read_parts(collection := Collection(plan), worker, pipes, watch)
    except LimitError as error:
        if recursive:
            others = f"; so may the one at {recursive[-1]}" * (len(recursive) > 1)
            raise LimitError(error.cause, recursive[0], f"this rule may make new terms for ever{others}") from None
        if collection and collection.current_rule is not None:
            place = collection.plan.rules[collection.current_rule][0]
            raise LimitError(error.cause, place, "this rule was being grounded; `stats` shows how each grows") from None
        raise
    return collection


def _read_parts(collection: Collection, worker: Worker, pipes: list[io.FileIO], watch: Watch) -> None:
    from .items import Translator
    from .stream import StreamReader

    readers = {pipe: StreamReader(Translator(collection)) for pipe in pipes}
    while readers or not worker.finished:
        longest = _PIPE_BYTES if worker.finished else 0
        sources: list[io.FileIO | Worker] = [*readers] if worker.finished else [*readers, worker]
        for source in readable(sources, watch.tick()):
            if isinstance(source, Worker):
                list(source.receive())
            elif block := source.read(_PIPE_BYTES):
                readers[source].feed(block)
                if (part := readers[source].part) is not None:
                    collection.current_rule = collection.plan.part_rules[part]
                longest = max(longest, len(block))
            else:
                del readers[source]
        if collection.instances:
            watch.activity = f"grounding, {collection.instances:,} instances so far"
            if 0 < longest < _PIPE_BYTES // 32:
                time.sleep(_FILL_SECONDS)  # waking for each of clingo's small writes would slow both sides
    if collection.parts_read != len(collection.plan.part_rules):
        raise Error("the grounder's output is cut short")
