"""Enforces the limits on work that never looks at them. It takes a signal, so it is for the command line only."""

from __future__ import annotations

import contextlib
import signal
from collections.abc import Callable, Iterator

from . import memory
from .watch import TICK_SECONDS, Watch

_PERIOD_SECONDS = TICK_SECONDS / 2


def alarm(watch: Watch) -> contextlib.AbstractContextManager[None]:
    """Around work in this process, such as waiting for standard input or encoding a sum."""

    def ring(*_: object) -> None:
        if not watch.has_raised:  # a second error would replace the first, and cut its cleaning up short
            watch.check()

    return _rung_by_timer(ring) if hasattr(signal, "setitimer") else _rung_by_thread(ring)


@contextlib.contextmanager
def _rung_by_timer(ring: Callable[..., None]) -> Iterator[None]:
    signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, _PERIOD_SECONDS, _PERIOD_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


@contextlib.contextmanager
def _rung_by_thread(ring: Callable[..., None]) -> Iterator[None]:
    """Windows has no timer signal, so a thread feigns one that nothing else there sends."""
    import _thread
    import threading

    def keep_ringing() -> None:
        while not over.wait(_PERIOD_SECONDS):
            _thread.interrupt_main(signal.SIGTERM)

    memory.default_limit()  # it imports psutil, which must not happen in the middle of another import
    over = threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: None if over.is_set() else ring())
    threading.Thread(target=keep_ringing, daemon=True).start()
    try:
        yield
    finally:
        over.set()
