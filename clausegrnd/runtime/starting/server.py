"""The fork server: a process with one thread, which forks workers for its host and ends with it."""

from __future__ import annotations

import contextlib
import importlib
import os
import signal
import socket
import sys
import time
from typing import NoReturn, cast

from ...errors import Error
from ..channel import Channel, End, ready
from ..serving import arrivals, detach, serve_posted
from .fork import fork, send_signal
from .forkserver import TERMINATE

# What a worker imports from these, the server imports too, so that the next worker has it from the start.
_LIBRARIES = {__name__.partition(".")[0], "clingo", "highspy", "lark", "numpy", "pindakaas", "pysat"}
_LAST_WORDS_SECONDS = 0.7
_REAPING_SECONDS = 0.0005


def main(descriptor: int) -> NoReturn:
    detach(None)
    for module in ("ctypes", "numpy"):
        importlib.import_module(module)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for stream in (1, 2):
        os.dup2(nowhere, stream)
    os.chdir(os.sep)  # hold on to nothing of the host's
    server = _Server(End(descriptor))
    try:
        server.run()
    finally:
        server.end_workers()
        os._exit(0)


class _Server:
    """A worker is reaped only once the host lets go of it, so its id cannot have passed to another process."""

    def __init__(self, control: End) -> None:
        self._control = control
        self._imports, self._import_reports = os.pipe()
        os.set_blocking(self._import_reports, False)
        self._leashes: dict[int, End] = {}  # by process id
        self._dying: dict[int, End] = {}

    def run(self) -> None:
        while True:
            watched = [self._control.fileno(), self._imports, *(leash.fileno() for leash in self._leashes.values())]
            found = ready(watched, (), _REAPING_SECONDS if self._dying else None)
            for pid in [pid for pid, leash in self._leashes.items() if leash.fileno() in found]:
                self._obey(pid)
            self._reap()
            if self._control.fileno() in found:
                request, descriptors, _, _ = socket.recv_fds(cast(socket.socket, self._control), 1, 3)
                if not request:
                    return
                self._fork(*descriptors)
            if self._imports in found:
                for module in os.read(self._imports, 1 << 20).decode().split():
                    with contextlib.suppress(Exception):  # the worker has met the same, and tells of it
                        importlib.import_module(module)

    def end_workers(self) -> None:
        """The host has gone, so those that can must clear up by themselves."""
        for pid in self._leashes:
            send_signal(-pid, signal.SIGTERM)
        deadline = time.monotonic() + _LAST_WORDS_SECONDS
        for pid in [*self._leashes, *self._dying]:
            while time.monotonic() < deadline and not os.waitpid(pid, os.WNOHANG)[0]:
                time.sleep(_REAPING_SECONDS)
            send_signal(-pid, signal.SIGKILL)

    def _obey(self, pid: int) -> None:
        order = b""
        with contextlib.suppress(ConnectionError):
            order = self._leashes[pid].recv(1)
        if order == TERMINATE:
            send_signal(-pid, signal.SIGTERM)
        elif order or not self._host_has_gone():
            send_signal(-pid, signal.SIGKILL)
            self._dying[pid] = self._leashes.pop(pid)

    def _host_has_gone(self) -> bool:
        """Its sockets close one after another."""
        closed = ready([self._control.fileno()], (), _LAST_WORDS_SECONDS / 10)
        return bool(closed) and not self._control.recv(1, socket.MSG_PEEK)

    def _reap(self) -> None:
        for pid in list(self._dying):
            ended, status = os.waitpid(pid, os.WNOHANG)
            if ended:
                with self._dying.pop(pid) as leash, contextlib.suppress(ConnectionError):
                    leash.send(b"%d" % os.waitstatus_to_exitcode(status))

    def _fork(self, descriptor: int, leash_descriptor: int, messages: int | None = None) -> None:
        leash, server = End(leash_descriptor), os.getpid()
        try:
            if not (pid := fork(leads_group=True)):
                self._work(descriptor, messages, server)
            self._leashes[pid] = leash
            os.close(descriptor)
        except OSError as error:
            with leash, End(descriptor) as end, contextlib.suppress(ConnectionError):
                channel = Channel(end)
                channel.post(Error(f"a worker cannot be started: {error.strerror}"))
                channel.flush()
        if messages is not None:
            os.close(messages)

    def _work(self, descriptor: int, messages: int | None, server: int) -> NoReturn:
        try:
            if messages is not None:
                os.dup2(messages, 2)
                os.close(messages)
            detach(server)
            sys.meta_path.insert(0, _ImportReporter(self._import_reports))
            channel = Channel(End(descriptor))
            incoming = arrivals(channel)
            serve_posted(next(incoming), channel, incoming)
        finally:
            os._exit(0)


class _ImportReporter:
    """A finder that finds nothing."""

    def __init__(self, pipe: int) -> None:
        self._pipe = pipe

    def find_spec(self, name: str, *_: object) -> None:
        if name.partition(".")[0] in _LIBRARIES:
            with contextlib.suppress(OSError):
                os.write(self._pipe, f"{name}\n".encode())
