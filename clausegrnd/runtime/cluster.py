"""Runs tasks on a Dask cluster. A task carries all its input, so the workers need no shared disk."""

from __future__ import annotations

import logging
import os
import pickle
import queue
import subprocess
import sys
import time
import warnings
from collections.abc import Callable, Generator, Sequence
from typing import Any, TypeVar

from ..errors import Error, printable
from .watch import Watch
from .worker import describe_exit, detach

T = TypeVar("T")
R = TypeVar("R")

_CONNECT_SECONDS = 10
_LAST_WORDS_SECONDS = 1.0


def on_cluster(
    address: str, work: Callable[[T, Watch], R], tasks: Sequence[T], watch: Watch
) -> Generator[tuple[int, R | Error]]:
    """Each task's index and outcome, as they finish. Dask repeats the tasks of a worker that dies."""
    from distributed import Client
    from distributed.comm.addressing import get_address_host_port

    if not tasks:
        return
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        get_address_host_port(address)  # a Client that fails on a malformed address keeps Python from ending
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise Error(f"there is no Dask scheduler at {address}: {error}") from None
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    deadline = time.time() + watch.remaining() - _LAST_WORDS_SECONDS
    with client:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")  # Dask's advice is for us, not for the user
            futures = client.map(_in_new_process, [pickle.dumps((work, task, deadline)) for task in tasks], pure=False)
        indexes = {future.key: index for index, future in enumerate(futures)}
        for future in futures:
            future.add_done_callback(finished.put)
        while indexes:
            if client.status != "running":
                raise Error(f"the connection to the Dask scheduler at {address} is lost")
            try:
                future = finished.get(timeout=watch.tick())
            except queue.Empty:
                continue
            try:
                outcome = pickle.loads(future.result())
            except Exception as error:  # whatever went wrong over there
                outcome = Error(f"a worker of the cluster failed: {printable(str(error)) or type(error).__name__}")
            yield indexes.pop(future.key), outcome


def _in_new_process(task: bytes) -> bytes:
    """A Dask worker has threads, so it must not fork our own workers."""
    command = [sys.executable, "-c", f"import {__name__} as cluster; cluster.serve({os.getpid()})"]
    done = subprocess.run(command, input=task, capture_output=True, env=os.environ | {"OPENBLAS_NUM_THREADS": "1"})
    if done.returncode or not done.stdout:
        raise RuntimeError(f"the task {describe_exit(done.returncode)}. {done.stderr.decode(errors='replace')[-300:]}")
    return done.stdout


def serve(parent: int) -> None:
    with open(os.dup(1), "wb") as results:
        detach(parent)
        work, task, deadline = pickle.load(sys.stdin.buffer)
        try:
            outcome = work(task, Watch(max(deadline - time.time(), 0.001)))
        except Error as error:
            outcome = error
        pickle.dump(outcome, results)
