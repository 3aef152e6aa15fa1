"""Runs native code in a child process.

Neither clingo's grounder nor most solvers can be interrupted, and some input crashes them. A child can be killed,
and its crash is an error like any other. It is forked, so that it starts at once and shares the formula's arrays.
"""

from __future__ import annotations

import contextlib
import fcntl
import os
import pickle
import select
import signal
import sys
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NoReturn, Protocol, Self, TypeVar

from ..errors import Error, InputWarning, our_fault
from .watch import Watch

Send = Callable[[object], None]

PIPE_BYTES = 1 << 20

_STOP_SIGNALS = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGALRM}
_LENGTH_BYTES = 8
_PR_SET_PDEATHSIG = 1


class Readable(Protocol):
    def fileno(self) -> int: ...


R = TypeVar("R", bound=Readable)
T = TypeVar("T")


def readable(sources: Iterable[R], timeout: float) -> list[R]:
    """Those sources that have something to read, waiting up to `timeout` seconds for the first."""
    by_descriptor = {source.fileno(): source for source in sources}
    poll = select.poll()
    for descriptor in by_descriptor:
        poll.register(descriptor, select.POLLIN)
    return [by_descriptor[descriptor] for descriptor, _ in poll.poll(max(timeout, 0) * 1000)]


def wide_pipe() -> tuple[int, int]:
    read_end, write_end = os.pipe()
    with contextlib.suppress(AttributeError, OSError):
        fcntl.fcntl(write_end, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
    return read_end, write_end


class Worker:
    """`job(send)` in a process that ends with the `with` block, as does the process group that it leads."""

    def __init__(
        self, name: str, job: Callable[[Send], None], leads_group: bool = True, warned: set[object] | None = None
    ) -> None:
        """`warned` holds the warnings that were given already, and gets the new ones."""
        self._leads_group = leads_group
        self.name = name
        self.finished = False
        self._job = job
        self._asked_to_stop = False
        self._received = bytearray()
        self._warned = set() if warned is None else warned

    def __enter__(self) -> Self:
        self._pipe, child_end = wide_pipe()
        parent = os.getpid()
        with _signals_held(), warnings.catch_warnings():
            warnings.simplefilter("ignore", DeprecationWarning)  # about threads, none of whose locks the child takes
            self._pid = os.fork()
            if not self._pid:
                os.close(self._pipe)
            if self._leads_group:
                with contextlib.suppress(OSError):  # both sides do it, so that the group exists whichever runs first
                    os.setpgid(self._pid, self._pid)
            if not self._pid:
                _serve(self.name, self._job, child_end, parent)
            os.close(child_end)
        return self

    def __exit__(self, *exception: object) -> None:
        with _signals_held():
            self.kill()
            os.close(self._pipe)

    def fileno(self) -> int:
        return self._pipe

    def receive(self) -> Iterator[Any]:
        """The messages that have come, once `readable` names this worker. Its errors and warnings are raised here."""
        with _signals_held():  # an interrupt between these two steps would lose bytes
            block = os.read(self._pipe, PIPE_BYTES)
            self._received += block
        while len(self._received) >= _LENGTH_BYTES:
            end = _LENGTH_BYTES + int.from_bytes(self._received[:_LENGTH_BYTES])
            if len(self._received) < end:
                break
            message = pickle.loads(self._received[_LENGTH_BYTES:end])
            del self._received[:end]
            if isinstance(message, Error):
                self.finished = True
                raise message
            if isinstance(message, InputWarning):
                self._warn_once(message)
            elif message is None:
                self.finished = True
            else:
                yield message
        if not block and not self.finished:
            self.finished = True
            code = self.kill()
            mend = "the machine may have run out of memory" if code == -signal.SIGKILL else ""
            raise Error(f"{self.name} {describe_exit(code)}", mend=mend)

    def ask_to_stop(self) -> None:
        if not self._asked_to_stop:
            self._signal(signal.SIGTERM)
        self._asked_to_stop = True

    def last_words(self, seconds: float) -> Iterator[Any]:
        """Ask the worker to stop, and give the messages that it still sends within `seconds`."""
        deadline = time.monotonic() + seconds
        self.ask_to_stop()
        with contextlib.suppress(Error):
            while not self.finished and time.monotonic() < deadline:
                if readable([self], deadline - time.monotonic()):
                    yield from self.receive()

    def kill(self) -> int:
        """End the worker and all that it started. Returns its exit code, or minus the signal that ended it."""
        if not self._pid:
            return 0
        with _signals_held():
            self._signal(signal.SIGKILL)
            pid, self._pid, self.finished = self._pid, 0, True
            with contextlib.suppress(ChildProcessError):  # the host program may reap children itself
                return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        return 0

    def _warn_once(self, warning: InputWarning) -> None:
        """The worker's own workers may each meet the same thing."""
        if warning.args not in self._warned:
            self._warned.add(warning.args)
            warnings.warn(warning, stacklevel=3)

    def _signal(self, number: int) -> None:
        if self._pid:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.kill(-self._pid if self._leads_group else self._pid, number)


def streamed_apart(name: str, job: Callable[[Send], None], watch: Watch) -> Iterator[Any]:
    """What the job sends, from a worker, so that the time limit, an interrupt or a crash in native code is survived."""
    with Worker(name, job, leads_group=False) as worker:
        while not worker.finished:
            if readable([worker], watch.tick()):
                yield from worker.receive()


def computed_apart(name: str, function: Callable[[], T], watch: Watch | None = None) -> T:
    results: list[list[T]] = list(streamed_apart(name, lambda send: send([function()]), watch or Watch()))
    return results[0][0]


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def describe_exit(code: int) -> str:
    if code < 0:
        return f"was ended by signal {-code} ({signal.strsignal(-code)})"
    return f"ended with exit status {code}"


@contextlib.contextmanager
def _signals_held() -> Iterator[None]:
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(name: str, job: Callable[[Send], None], descriptor: int, parent: int) -> NoReturn:
    def send(message: object) -> None:
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        unsent = memoryview(len(data).to_bytes(_LENGTH_BYTES) + data)
        while unsent:
            unsent = unsent[os.write(descriptor, unsent) :]

    try:
        detach(parent)
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = lambda message, *_, **__: send(message) if isinstance(message, InputWarning) else None
        job(send)
        send(None)
    except Error as error:
        send(type(error)(*error.args))  # once Dask is imported, pickling would drag along what caused it
    except MemoryError:
        send(Error(f"{name} ran out of memory"))
    except Exception as error:
        send(our_fault(f"{name} failed: {type(error).__name__}: {error}"))
    finally:
        os._exit(0)


def detach(parent: int) -> None:
    # Standard output is for results, whatever a script or a solver prints.
    with contextlib.suppress(OSError):
        os.dup2(2, 1)
    sys.stdout = sys.stderr
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    for number in _STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, _STOP_SIGNALS)
    if sys.platform == "linux":  # go with the parent, even if that is killed outright
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
    if os.getppid() != parent:
        os._exit(0)
