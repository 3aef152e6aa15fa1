"""What surrounds every command: signals, messages, progress and the exit status."""

from __future__ import annotations

import contextlib
import gc
import io
import os
import signal
import sys
import time
import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING, NoReturn

import click

from ..errors import Error, InputWarning, LimitError
from ..files.writing import is_closed_pipe
from ..runtime.watch import Watch

if TYPE_CHECKING:
    from rich.live import Live

FAILED, LIMIT_REACHED, INTERRUPTED, PIPE_CLOSED = 1, 3, 130, 141

MEMORY_LIMIT = "memory_limit"  # its key in click's context

_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_OBJECTS_BETWEEN_COLLECTIONS = 200_000  # imports and trees make many, and next to no cycles
_QUIET_SECONDS = 0.7  # quick work shows no progress


def run(commands: click.Group) -> NoReturn:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # its idle threads would take time from the grounder
    _fill_closed_streams()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="\n", write_through=False)
    if sys.platform == "win32" and isinstance(sys.stderr, io.TextIOWrapper):
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")  # as a console is, but a pipe is not
    for number in _ENDING_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    warnings.simplefilter("always", InputWarning)
    warnings.showwarning = lambda message, *_, **__: tell(str(message))
    status = _status_of(commands)
    if status == INTERRUPTED:
        os._exit(status)  # an interrupt that met an import would make Python die of the signal, though it was handled
    gc.freeze()  # or Python would look for garbage once more
    sys.exit(status)


def _fill_closed_streams() -> None:
    """Or the next file to be opened would take their place. Writing results to a closed one still fails."""
    for descriptor, name, flags in ((1, "stdout", os.O_RDONLY), (2, "stderr", os.O_WRONLY)):
        if getattr(sys, name) is None:
            if (opened := os.open(os.devnull, flags)) != descriptor:
                os.dup2(opened, descriptor)
                os.close(opened)
            setattr(sys, name, open(descriptor, "w", encoding="utf-8"))  # noqa: SIM115


def _status_of(commands: click.Group) -> int:
    try:
        try:
            # Not commands.main(), which would turn an interrupt and a closed pipe into status 1.
            with commands.make_context("clausegrnd", sys.argv[1:]) as context:
                commands.invoke(context)
        finally:
            sys.stdout.flush()
    except click.exceptions.Exit as leaving:
        return leaving.exit_code
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except Error as error:
        tell(str(error))
        return LIMIT_REACHED if isinstance(error, LimitError) else FAILED
    except KeyboardInterrupt:
        tell("clausegrnd: interrupted")
        return INTERRUPTED
    except MemoryError:
        tell(str(Error("out of memory")))
        return FAILED
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would fail again, flushing at exit
        if is_closed_pipe(error):
            return PIPE_CLOSED  # the reader has seen enough, as after `| head`
        tell(str(Error(f"{error.strerror or error}{f': {error.filename}' if error.filename else ''}")))
        return FAILED
    return 0


def tell(message: str) -> None:
    progress.clear()
    print(message, file=sys.stderr)


class _Progress:
    """One line on a terminal. It is redrawn from the wait loops, since a thread would not mix with forks."""

    def __init__(self) -> None:
        self._live: Live | None = None
        self._started = time.monotonic()
        self._due = self._started + _QUIET_SECONDS

    def show(self, activity: str) -> None:
        if (now := time.monotonic()) < self._due:
            return
        self._due = now + 0.1
        from rich.console import Console
        from rich.live import Live
        from rich.text import Text

        if self._live is None:
            console = Console(stderr=True)
            self._live = Live(
                console=console, auto_refresh=False, transient=True, redirect_stdout=False, redirect_stderr=False
            )
            self._live.start()
        line = Text(f"{now - self._started:6.1f} s  {activity}", style="dim", no_wrap=True, overflow="ellipsis")
        self._live.update(line, refresh=True)

    def clear(self) -> None:
        if self._live is not None:
            self._live.stop()
            self._live = None
        self._due = max(self._due, time.monotonic() + 0.3)


progress = _Progress()


@contextlib.contextmanager
def watching(time_limit: float | None) -> Iterator[Watch]:
    memory_limit = click.get_current_context().meta.get(MEMORY_LIMIT)
    try:
        yield Watch(time_limit, progress.show if sys.stderr.isatty() else None, memory_limit)
    finally:
        progress.clear()
