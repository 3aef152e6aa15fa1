"""An object that lives in a worker, and is called from here."""

from __future__ import annotations

import contextlib
import os
import pickle
from collections.abc import Callable
from typing import Any, Concatenate, Generic, ParamSpec, Self, TypeVar

from .watch import Watch
from .worker import Send, Worker, readable, wide_pipe

T = TypeVar("T")
R = TypeVar("R")
P = ParamSpec("P")


class Resident(Generic[T]):
    """`make()` runs once in a worker, which ends with the `with` block. All that travels must be picklable."""

    def __init__(self, name: str, make: Callable[[], T], watch: Watch) -> None:
        self._name = name
        self._make = make
        self._watch = watch

    def __enter__(self) -> Self:
        theirs, ours = wide_pipe()

        def job(send: Send) -> None:
            os.close(ours)
            made = self._make()
            with open(theirs, "rb") as requests:
                while True:
                    function, args, kwargs = pickle.load(requests)
                    send([function(made, *args, **kwargs)])

        with contextlib.ExitStack() as stack:
            self._requests = stack.enter_context(open(ours, "wb", buffering=0))
            with open(theirs, "rb"):
                self._worker = stack.enter_context(Worker(self._name, job))
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._stack.close()

    def call(self, function: Callable[Concatenate[T, P], R], /, *args: P.args, **kwargs: P.kwargs) -> R:
        """`function(made, *args)` in the worker. After an error, the resident is gone."""
        unsent = memoryview(pickle.dumps((function, args, kwargs), pickle.HIGHEST_PROTOCOL))
        with contextlib.suppress(BrokenPipeError):  # then the worker's last message tells why
            while unsent:
                unsent = unsent[self._requests.write(unsent) :]
        results: list[Any] = []
        while not results:
            assert not self._worker.finished
            if readable([self._worker], self._watch.tick()):
                results += self._worker.receive()
        result: R = results[0][0]
        return result
