"""From a program's files to a Formula.

clingo grounds in a worker and writes aspif into a pipe. This process meanwhile loads NumPy and reads the pipe, so
the two overlap. Neither clingo nor NumPy may be imported up here, or that would be lost.
"""

from __future__ import annotations

import contextlib
import fcntl
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from ..errors import Error
from ..reading import STANDARD_STREAM, Text, read_text
from ..tags import Plan
from ..watch import Watch
from ..worker import Send, Worker, readable

if TYPE_CHECKING:
    from ..formula import Formula

_PIPE_BYTES = 1 << 20


def ground_program(
    inputs: Sequence[str | Text], constants: Mapping[str, str], allow_scripts: bool, watch: Watch
) -> Formula:
    watch.activity = "grounding"
    reads_stdin = STANDARD_STREAM in inputs
    inputs = [read_text(given) if given == STANDARD_STREAM else given for given in inputs]
    read_end, write_end = os.pipe()
    with contextlib.suppress(AttributeError, OSError):
        fcntl.fcntl(write_end, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    def job(send: Send) -> None:
        from ..language.instantiation import instantiate

        instantiate(inputs, constants, allow_scripts, f"/dev/fd/{write_end}", send)

    with (
        open(read_end, "rb", buffering=0) as aspif,
        open(write_end, "wb") as unused,
        Worker("the grounder", job) as worker,
    ):
        unused.close()
        from .assembly import assemble
        from .stream import HeadReader

        reader = HeadReader()
        plan: Plan | None = None
        while not (worker.finished and reader.ended):
            waiting = [source for source, done in ((aspif, reader.ended), (worker, worker.finished)) if not done]
            for source in readable(waiting, watch.tick()):
                if source is worker:
                    for message in worker.receive():
                        plan = message
                else:
                    reader.feed(aspif.read(_PIPE_BYTES))
                    watch.activity = f"grounding, {reader.count:,} instances so far" if reader.count else "grounding"
    if plan is None or not reader.complete:
        raise Error("the grounder's output is cut short")
    watch.activity = "collecting the clauses"
    watch.tick()
    return assemble(plan._replace(inputs=plan.inputs + [STANDARD_STREAM] * reads_stdin), reader.result())
