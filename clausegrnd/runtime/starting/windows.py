"""What stands in on Windows for process groups and inherited descriptors."""

from __future__ import annotations

import ctypes
import subprocess
import sys
import time
from ctypes import wintypes

from ..channel import End

assert sys.platform == "win32"

_BASIC_ACCOUNTING, _EXTENDED_LIMITS = 1, 9
_KILL_ON_JOB_CLOSE, _DIE_ON_UNHANDLED_EXCEPTION = 0x2000, 0x400
_SET_QUOTA_AND_TERMINATE = 0x101
_PATIENCE_SECONDS = 5

_kernel = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel.CreateJobObjectW.restype = _kernel.OpenProcess.restype = wintypes.HANDLE


class _Limits(ctypes.Structure):
    """JOBOBJECT_EXTENDED_LIMIT_INFORMATION"""

    _fields_ = (
        ("times", ctypes.c_int64 * 2),
        ("flags", wintypes.DWORD),
        ("working_sets", ctypes.c_size_t * 2),
        ("processes", wintypes.DWORD),
        ("affinity", ctypes.c_size_t),
        ("classes", wintypes.DWORD * 2),
        ("transfers", ctypes.c_uint64 * 6),
        ("memory", ctypes.c_size_t * 4),
    )


class _Accounting(ctypes.Structure):
    """JOBOBJECT_BASIC_ACCOUNTING_INFORMATION"""

    _fields_ = (
        ("times", ctypes.c_int64 * 4),
        ("page_faults", wintypes.DWORD),
        ("total", wintypes.DWORD),
        ("active", wintypes.DWORD),
        ("terminated", wintypes.DWORD),
    )


def start_python(arguments: list[str], end: End, environment: dict[str, str]) -> subprocess.Popen[bytes]:
    """The process finds its share of the socket on its standard input."""
    # A virtual environment's python.exe only launches the real one. Like multiprocessing, we go round it.
    python = getattr(sys, "_base_executable", sys.executable)
    if python != sys.executable:
        environment = environment | {"__PYVENV_LAUNCHER__": sys.executable}
    has_console = bool(_kernel.GetConsoleCP())
    process = subprocess.Popen(
        [python, *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        env=environment,
        creationflags=subprocess.CREATE_NEW_PROCESS_GROUP | (0 if has_console else subprocess.CREATE_NO_WINDOW),
    )
    assert process.stdin is not None
    with process.stdin:
        process.stdin.write(end.share(process.pid))
    return process


class Family:
    """A process and all that it starts, in a job object. Windows ends them if this process ends first."""

    def __init__(self, pid: int) -> None:
        self._job = wintypes.HANDLE(_kernel.CreateJobObjectW(None, None))
        limits = _Limits(flags=_KILL_ON_JOB_CLOSE | _DIE_ON_UNHANDLED_EXCEPTION)  # a crash opens no dialog
        _kernel.SetInformationJobObject(self._job, _EXTENDED_LIMITS, ctypes.byref(limits), ctypes.sizeof(limits))
        process = wintypes.HANDLE(_kernel.OpenProcess(_SET_QUOTA_AND_TERMINATE, False, pid))
        _kernel.AssignProcessToJobObject(self._job, process)  # a sandbox may refuse: then only the process is ended
        _kernel.CloseHandle(process)

    def end(self) -> None:
        """Returns once they have gone, for until then their files cannot be removed."""
        _kernel.TerminateJobObject(self._job, 1)
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while self._active() and time.monotonic() < deadline:
            time.sleep(0.002)
        _kernel.CloseHandle(self._job)

    def _active(self) -> int:
        counts = _Accounting()
        _kernel.QueryInformationJobObject(
            self._job, _BASIC_ACCOUNTING, ctypes.byref(counts), ctypes.sizeof(counts), None
        )
        return int(counts.active)
