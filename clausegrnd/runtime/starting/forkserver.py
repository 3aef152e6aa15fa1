"""Workers forked by a server, for a host with threads. This is the host's side; `server` is the other."""

from __future__ import annotations

import atexit
import contextlib
import os
import socket
import subprocess
import threading
from array import array

from ..channel import NO_SIGPIPE, Channel, socket_pair
from ..serving import Job, Surroundings
from .interpreter import launch

TERMINATE, KILL = b"t", b"k"

_PATIENCE_SECONDS = 10


class Served:
    """Orders go to the server along a leash, a socket for this worker alone. The exit code comes back on it."""

    def __init__(self, name: str, job: Job) -> None:
        ours, theirs = socket_pair()
        self._leash, their_leash = socket_pair()
        self.channel = Channel(ours)
        with theirs, their_leash:
            self.channel.post(Surroundings.here(name))
            self.channel.post(job)
            self._server = _request([theirs.fileno(), their_leash.fileno()])

    def terminate(self) -> None:
        with contextlib.suppress(OSError):
            self._leash.send(TERMINATE, NO_SIGPIPE)

    def kill(self) -> int:
        with self._leash, self.channel.end:
            self._leash.settimeout(_PATIENCE_SECONDS)
            with contextlib.suppress(OSError, ValueError):
                self._leash.send(KILL, NO_SIGPIPE)
                return int(self._leash.recv(16))
        with contextlib.suppress(subprocess.TimeoutExpired):
            return self._server.process.wait(1)  # it is the server that has ended, and the worker with it
        return 0


class _Server:
    def __init__(self) -> None:
        self.user = os.geteuid()
        self.control, theirs = socket_pair()
        self.process = launch(f"{__package__}.server", theirs, OPENBLAS_NUM_THREADS="1")

    def ask(self, descriptors: list[int]) -> None:
        with contextlib.suppress(OSError):
            os.fstat(2)
            descriptors = [*descriptors, 2]  # what scripts print goes where the host's messages go by now
        self.control.sendmsg([b"w"], [(socket.SOL_SOCKET, socket.SCM_RIGHTS, array("i", descriptors))], NO_SIGPIPE)

    def close(self) -> None:
        self.control.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(_PATIENCE_SECONDS)


_lock = threading.Lock()
_server: _Server | None = None


def _request(descriptors: list[int]) -> _Server:
    global _server
    with _lock:
        if _server and _server.user == os.geteuid():  # a host that has given up its rights must not keep them here
            with contextlib.suppress(ConnectionError):
                _server.ask(descriptors)
                return _server
        if _server:
            _server.close()
        _server = _Server()
        _server.ask(descriptors)
        return _server


@atexit.register
def end_server() -> None:
    if _server:
        _server.close()


def _forget() -> None:
    global _lock, _server
    _lock, _server = threading.Lock(), None


os.register_at_fork(after_in_child=_forget)
