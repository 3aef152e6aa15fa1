"""Workers forked from this process, which has one thread."""

from __future__ import annotations

import contextlib
import os
import signal
import warnings
from collections.abc import Iterator
from typing import NoReturn

from ..channel import Channel, End, socket_pair
from ..serving import STOP_SIGNALS, Job, arrivals, detach, serve


class Forked:
    def __init__(self, name: str, job: Job, leads_group: bool) -> None:
        self._leads_group = leads_group
        ours, theirs = socket_pair()
        self.channel = Channel(ours)
        self._pid = 0
        parent = os.getpid()
        try:
            with _signals_held():
                descriptor = theirs.detach()
                try:
                    self._pid = fork(leads_group) or _work(name, job, descriptor, parent)
                finally:
                    os.close(descriptor)
        except BaseException:  # such as an interrupt that was held back
            if self._pid:
                self.kill()
            raise

    def terminate(self) -> None:
        self._signal(signal.SIGTERM)

    def kill(self) -> int:
        with _signals_held(), self.channel.end:
            self._signal(signal.SIGKILL)
            with contextlib.suppress(ChildProcessError):  # the host program may reap children itself
                return os.waitstatus_to_exitcode(os.waitpid(self._pid, 0)[1])
        return 0

    def _signal(self, number: int) -> None:
        send_signal(-self._pid if self._leads_group else self._pid, number)


def _work(name: str, job: Job, descriptor: int, parent: int) -> NoReturn:
    try:
        detach(parent)
        channel = Channel(End(descriptor))
        serve(name, job, channel, arrivals(channel))
    finally:
        os._exit(0)


def fork(leads_group: bool) -> int:
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # about the idle threads of NumPy
        pid = os.fork()
    if leads_group:
        with contextlib.suppress(OSError):  # both sides do it, so that the group exists whichever runs first
            os.setpgid(pid, pid)
    return pid


def send_signal(target: int, number: int) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.kill(target, number)


@contextlib.contextmanager
def _signals_held() -> Iterator[None]:
    before = signal.pthread_sigmask(signal.SIG_BLOCK, STOP_SIGNALS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
