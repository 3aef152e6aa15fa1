"""The grounder's side of the pipes: grounds the parts, in several processes if there are several of each."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Sequence

from clingo import BackendType

from ..language.instantiation import Prepared
from ..runtime.worker import Send, Worker, readable
from ..tags import PART_LINE

_TICKET_BYTES = 2


def export_domain(prepared: Prepared, pipe: int) -> None:
    """Write the atoms that the joins read: one part for each predicate."""
    if joins := prepared.plan.joins:
        prepared.control.register_backend(BackendType.Aspif, f"/dev/fd/{pipe}", replace=True)
        for number, signature in enumerate(joins.imported):
            os.write(pipe, PART_LINE + b"%d\n" % number)
            prepared.export(signature)


def ground_parts(prepared: Prepared, pipes: Sequence[int]) -> None:
    """Write each part's aspif to one of the pipes. Whichever process is free takes the next part."""
    queue, filling = os.pipe()
    os.write(filling, b"".join(number.to_bytes(_TICKET_BYTES) for number in range(len(prepared.parts))))
    os.close(filling)

    def work(pipe: int) -> None:
        prepared.control.register_backend(BackendType.Aspif, f"/dev/fd/{pipe}", replace=True)
        while ticket := os.read(queue, _TICKET_BYTES):
            number = int.from_bytes(ticket)
            os.write(pipe, PART_LINE + b"%d\n" % number)
            prepared.ground(prepared.parts[number])

    def helper(pipe: int) -> Worker:
        def job(_: Send) -> None:
            work(pipe)

        return Worker("the grounder", job, leads_group=False)

    pipes = pipes[: len(prepared.parts)]
    if len(pipes) == 1:
        work(pipes[0])
        return
    # This process only watches: while grounding, it would not notice a helper's death.
    with contextlib.ExitStack() as stack:
        helpers = [stack.enter_context(helper(pipe)) for pipe in pipes]
        while helpers := [worker for worker in helpers if not worker.finished]:
            for worker in readable(helpers, 1):
                list(worker.receive())  # for its warnings and errors
