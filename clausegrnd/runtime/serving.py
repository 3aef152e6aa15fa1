"""What happens inside a worker: it runs a job, and sends its messages, its warnings and how it ended."""

from __future__ import annotations

import contextlib
import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ..errors import Error, InputWarning, our_fault
from .channel import Channel

Send = Callable[[object], None]
Job = Callable[[Send], None]

STOP_SIGNALS = {getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGALRM") if hasattr(signal, name)}

_PR_SET_PDEATHSIG = 1

_incoming: Iterator[Any] | None = None
_spoiled = False


class Finished(NamedTuple):
    """The last message of a job that has not failed."""

    reusable: bool


class Surroundings(NamedTuple):
    """What a forked worker would inherit. It goes ahead of the job to any other."""

    name: str
    folder: str | None
    environment: dict[str, str]
    import_path: list[str]

    @staticmethod
    def here(name: str) -> Surroundings:
        try:
            folder = os.getcwd()
        except OSError:  # it has been removed
            folder = None
        return Surroundings(name, folder, dict(os.environ), import_path())

    def adopt(self) -> None:
        with contextlib.suppress(OSError):
            os.chdir(self.folder or os.sep)
        for name in os.environ.keys() - self.environment.keys():
            del os.environ[name]
        os.environ.update(self.environment.items() - os.environ.items())
        sys.path[:] = self.import_path


def import_path() -> list[str]:
    return [entry for entry in sys.path if isinstance(entry, str)]


def is_worker() -> bool:
    return _incoming is not None


def requests() -> Iterator[Any]:
    """For a job: what is posted to its worker, until that is closed."""
    assert _incoming is not None
    return iter(_incoming.__next__, None)


def spoil() -> None:
    """For a job that runs the user's code: no later job may get this process."""
    global _spoiled
    _spoiled = True


def arrivals(channel: Channel) -> Iterator[Any]:
    while channel.read():
        yield from channel.messages()


def serve_posted(surroundings: Surroundings, channel: Channel, incoming: Iterator[Any]) -> None:
    """Serve the job that comes next."""

    def job(send: Send) -> None:
        surroundings.adopt()
        next(incoming)(send)

    serve(surroundings.name, job, channel, incoming)


def serve(name: str, job: Job, channel: Channel, incoming: Iterator[Any]) -> None:
    global _incoming

    def send(message: object) -> None:
        channel.post(message)
        channel.flush()

    _incoming = incoming
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: send(message) if isinstance(message, InputWarning) else None
    last: Finished | Error
    try:
        job(send)
        last = Finished(not _spoiled)
    except Error as error:
        last = bare(error)
    except MemoryError:
        last = Error(f"{name} ran out of memory")
    except Exception as error:
        last = our_fault(f"{name} failed: {type(error).__name__}: {error}")
    with contextlib.suppress(ConnectionError):
        send(last)


def bare(error: Error) -> Error:
    """Once Dask is imported, pickling an error would drag along what caused it."""
    return type(error)(*error.args)


def detach(parent: int | None) -> None:
    """Part with the output and the signal handlers of the process that this one came from, and end when it does."""
    with contextlib.suppress(OSError):
        os.dup2(2, 1)  # standard output is for results, whatever a script or a solver prints
    sys.stdout = sys.stderr
    signal.set_wakeup_fd(-1)  # or an event loop over there would hear of our signals
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)  # ignored, it would hide how a solver ended
        signal.pthread_sigmask(signal.SIG_UNBLOCK, STOP_SIGNALS)
    if parent and sys.platform == "linux":  # even if that is killed outright
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)
        if os.getppid() != parent:
            os._exit(0)
