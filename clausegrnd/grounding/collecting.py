"""The reader's side of the pipes: takes in what clingo writes, and meanwhile runs the joins."""

from __future__ import annotations

import io
import time

from ..errors import Error, LimitError, Location
from ..joins.rules import Joins
from ..runtime.watch import Watch
from ..runtime.worker import PIPE_BYTES, Worker, readable
from ..tags import Plan
from .items import Collection, Translator
from .stream import StreamReader

_FILL_SECONDS = 0.004
_POLL_SECONDS = 0.01


def collect(worker: Worker, domain_pipe: io.FileIO, pipes: list[io.FileIO], watch: Watch) -> Collection:
    """At a limit, the error names the rule that is likely to blame."""
    plan, collection = None, None
    recursive: list[Location] = []
    try:
        while plan is None:
            for message in worker.receive() if readable([worker], watch.tick()) else ():
                plan, recursive = (message, []) if isinstance(message, Plan) else (None, message)
        reader = _Reader(collection := Collection(plan), worker, pipes, watch)
        if plan.joins:
            reader.join(plan.joins, domain_pipe)
        reader.finish()
    except LimitError as error:
        if recursive:
            others = f"; so may the one at {recursive[-1]}" * (len(recursive) > 1)
            raise LimitError(error.cause, recursive[0], f"this rule may make new terms for ever{others}") from None
        if collection and (place := collection.current_rule):
            raise LimitError(error.cause, place, "this rule was being grounded; `stats` shows how each grows") from None
        raise
    return collection


class _Reader:
    def __init__(self, collection: Collection, worker: Worker, pipes: list[io.FileIO], watch: Watch) -> None:
        self._collection = collection
        self._worker = worker
        self._watch = watch
        self._streams = {pipe: StreamReader(Translator(collection)) for pipe in pipes}
        self._poll_due = 0.0

    def join(self, joins: Joins, domain_pipe: io.FileIO) -> None:
        from .joined import Importer, Joiner

        importer = Importer(joins)
        stream = StreamReader(importer)
        while importer.awaited:
            if self._wait([domain_pipe], self._watch.tick()):
                stream.feed(block := domain_pipe.read(PIPE_BYTES))
                if not block and self._worker.finished:
                    raise Error("the grounder's output is cut short")
        Joiner(importer.store, self._collection, self._poll).run(joins)

    def finish(self) -> None:
        collection = self._collection
        while self._streams or not self._worker.finished:
            longest = self._read(self._watch.tick())
            for stream in self._streams.values():
                if stream.part is not None:
                    collection.current_rule = collection.plan.part_places[stream.part]
            if collection.instances and 0 < longest < PIPE_BYTES // 32 and not self._worker.finished:
                time.sleep(_FILL_SECONDS)  # waking for each of clingo's small writes would slow both sides
        if collection.parts_read != len(collection.plan.part_places):
            raise Error("the grounder's output is cut short")

    def _poll(self) -> None:
        if time.monotonic() >= self._poll_due:
            self._watch.tick()
            self._read(timeout=0)
            self._poll_due = time.monotonic() + _POLL_SECONDS

    def _read(self, timeout: float) -> int:
        """Returns the length of the longest block that came."""
        longest = 0
        for pipe in self._wait(list(self._streams), timeout):
            if block := pipe.read(PIPE_BYTES):
                self._streams[pipe].feed(block)
                longest = max(longest, len(block))
            else:
                del self._streams[pipe]
        if self._collection.instances:
            self._watch.activity = f"grounding, {self._collection.instances:,} instances so far"
        return longest

    def _wait(self, pipes: list[io.FileIO], timeout: float) -> list[io.FileIO]:
        """The pipes that have something. The worker's warnings and errors are raised meanwhile."""
        sources: list[io.FileIO | Worker] = [*pipes] if self._worker.finished else [*pipes, self._worker]
        ready = readable(sources, timeout)
        if self._worker in ready:
            list(self._worker.receive())
        return [pipe for pipe in pipes if pipe in ready]
