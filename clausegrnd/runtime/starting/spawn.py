"""Workers in fresh interpreters, as Windows needs. One that has finished its job waits a while for another."""

from __future__ import annotations

import atexit
import contextlib
import gc
import os
import queue
import signal
import socket
import sys
import threading
import time
from collections.abc import Iterator
from typing import Any, NoReturn

from .. import memory
from ..channel import Channel, End, socket_pair
from ..serving import Job, Surroundings, detach, serve_posted
from .interpreter import launch

_IDLE_SECONDS = 60
_MARGIN_SECONDS = 10  # so that no job goes to a worker that is about to leave
_MOST_IDLE_BYTES = 300 << 20

_lock = threading.Lock()
_idle: list[Spawned] = []


class Spawned:
    def __init__(self) -> None:
        ours, theirs = socket_pair()
        self.channel = Channel(ours)
        self.process = launch(__name__, theirs)
        self._idle_since = 0.0
        if sys.platform == "win32":
            from .windows import Family

            self._family = Family(self.process.pid)

    def terminate(self) -> None:
        with contextlib.suppress(OSError):
            self.channel.end.shutdown(socket.SHUT_WR)  # Windows has no signals between processes

    def kill(self) -> int:
        with self.channel.end:
            if sys.platform == "win32":
                self._family.end()
                self.process.kill()
            else:
                with contextlib.suppress(ProcessLookupError, PermissionError):
                    os.killpg(self.process.pid, signal.SIGKILL)
            return self.process.wait()

    def rest(self) -> None:
        """Keep it for another job, unless it would sit on much memory."""
        if memory.resident_bytes(self.process.pid) > _MOST_IDLE_BYTES:
            self.kill()
            return
        self._idle_since = time.monotonic()
        with _lock:
            _idle.append(self)

    def is_fit(self) -> bool:
        return time.monotonic() - self._idle_since < _IDLE_SECONDS - _MARGIN_SECONDS and self.process.poll() is None


def spawned(name: str, job: Job) -> Spawned:
    while (worker := _take_idle()) and not worker.is_fit():
        worker.kill()
    worker = worker or Spawned()
    try:
        worker.channel.post(Surroundings.here(name))
        worker.channel.post(job)
    except BaseException:
        worker.kill()
        raise
    return worker


def _take_idle() -> Spawned | None:
    with _lock:
        return _idle.pop() if _idle else None


@atexit.register
def end_idle() -> None:
    while worker := _take_idle():
        worker.kill()


def _forget() -> None:
    global _lock
    _lock = threading.Lock()
    _idle.clear()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_forget)


def main(descriptor: int) -> NoReturn:
    """The worker's side."""
    try:
        detach(None)
        channel = Channel(End(descriptor))
        inbox = _Inbox(channel)
        while True:
            if isinstance(message := inbox.next_within(_IDLE_SECONDS), Surroundings):  # else it was for the last job
                serve_posted(message, channel, inbox)
                os.chdir(os.sep)  # Windows cannot remove a folder that a process is in
                signal.signal(signal.SIGTERM, signal.SIG_DFL)
                gc.enable()
    finally:
        os._exit(0)


class _Inbox(Iterator[Any]):
    """The messages that come. A thread listens during the job too, and turns their end into SIGTERM."""

    def __init__(self, channel: Channel) -> None:
        self._channel = channel
        self._arrived: queue.SimpleQueue[None] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()

    def __next__(self) -> Any:
        return self.next_within(None)

    def next_within(self, seconds: float | None) -> Any:
        # Unpickling imports modules, which must wait until the job's surroundings are End.
        while True:
            for message in self._channel.messages():
                return message
            self._arrived.get(timeout=seconds)

    def _listen(self) -> None:
        while self._channel.read():
            self._arrived.put(None)
        if sys.platform == "win32":
            signal.raise_signal(signal.SIGTERM)
        else:
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)
        self._arrived.put(None)
