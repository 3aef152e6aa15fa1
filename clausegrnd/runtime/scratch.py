"""Folders for scratch files."""

from __future__ import annotations

import contextlib
import os
import shutil
import tempfile
import weakref
from collections.abc import Iterator


@contextlib.contextmanager
def scratch_folder() -> Iterator[str]:
    """It is removed after the block, or at exit if that never ends, and not by a forked child of the host."""
    folder = tempfile.mkdtemp(prefix="clausegrnd-")
    remove = weakref.finalize(scratch_folder, _remove, folder, os.getpid())
    try:
        yield folder
    finally:
        remove()


def _remove(folder: str, owner: int) -> None:
    if os.getpid() == owner:
        shutil.rmtree(folder, ignore_errors=True)
