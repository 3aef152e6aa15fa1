"""Starts a fresh Python on one of our modules. Unlike multiprocessing, it never imports the host's main script."""

from __future__ import annotations

import os
import subprocess
import sys
import weakref

from ...errors import Error
from ..channel import End
from ..serving import import_path

_ROOT = os.path.abspath(os.path.join(__file__, *[os.pardir] * len(__name__.split("."))))

# The package is looked for in one place, since the host may have found it by a folder that it has left since.
_PROGRAM = """\
import sys
module, descriptor, root, *path = sys.argv[1:]
sys.path[:] = [root]
__import__(module.partition('.')[0])
sys.path[:] = path
if sys.platform == 'win32':
    import socket
    descriptor = socket.fromshare(sys.stdin.buffer.read()).detach()
__import__(module, fromlist=['main']).main(int(descriptor))
"""

_launched: weakref.WeakSet[subprocess.Popen[bytes]] = weakref.WeakSet()


def launch(module: str, end: End, **environment: str) -> subprocess.Popen[bytes]:
    """Calls the module's `main` with the descriptor of `end`, out of the reach of the terminal's Ctrl-C."""
    if not sys.executable or getattr(sys, "frozen", False):
        raise Error("workers cannot be started, since this program has no Python interpreter to run")
    arguments = ["-c", _PROGRAM, module, str(end.fileno()), _ROOT, *import_path()]
    with end:
        process = _start_python(arguments, end, os.environ | environment)
    _launched.add(process)
    return process


if sys.platform == "win32":
    from .windows import start_python as _start_python
else:

    def _start_python(arguments: list[str], end: End, environment: dict[str, str]) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [sys.executable, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            env=environment,
            pass_fds=[end.fileno()],
            start_new_session=True,
        )

    def _disown() -> None:
        """A forked child would warn that its parent's processes are still running."""
        for process in _launched:
            process.returncode = 0

    os.register_at_fork(after_in_child=_disown)
