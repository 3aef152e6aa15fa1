"""Finds what a process leaves behind, on Linux."""

import contextlib
import os
import resource
import signal
import subprocess
import time
import uuid
from pathlib import Path

import pytest


class Marked:
    """A process with its own scratch folder, and a mark in its environment by which all its descendants are found."""

    def __init__(self, folder, command, environment=(), file_bytes=None, **streams):
        def prepare():
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            if file_bytes:
                resource.setrlimit(resource.RLIMIT_FSIZE, (file_bytes, file_bytes))

        self.scratch = folder / "scratch"
        self.scratch.mkdir()
        self.mark = uuid.uuid4().hex
        self.process = subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ
            | dict(environment)
            | {"TEST_MARK": self.mark, "TMPDIR": str(self.scratch), "TERM": "xterm"}
            | ({"PYTHONDONTWRITEBYTECODE": "1"} if file_bytes else {}),
            text=True,
            preexec_fn=prepare,
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
        )

    def processes(self):
        found = []
        for path in Path("/proc").glob("[0-9]*/environ"):
            with contextlib.suppress(OSError):
                found += [int(path.parent.name)] * (self.mark.encode() in path.read_bytes())
        return found

    def youngest(self):
        parents = {int(Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[1]) for pid in self.processes()}
        return next(pid for pid in self.processes() if pid not in parents)

    def wait_until(self, condition):
        for _ in range(1200):
            if condition():
                return
            time.sleep(0.05)
        self.process.kill()
        pytest.fail("waited a minute in vain")

    def finish(self):
        try:
            stdout, self.stderr = self.process.communicate(timeout=60)
        finally:
            self.process.kill()
        assert "Traceback" not in (self.stderr or "")
        self.wait_until(lambda: not self.processes())
        return self.process.returncode, stdout
