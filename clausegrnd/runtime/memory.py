"""How much memory there is, and how much this process and its descendants use. It needs Linux's /proc."""

from __future__ import annotations

import contextlib
import os

DEFAULT_SHARE = 0.8

_PAGE_BYTES = os.sysconf("SC_PAGE_SIZE")
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def default_limit() -> int:
    sizes = [os.sysconf("SC_PHYS_PAGES") * _PAGE_BYTES]
    sizes += [int(text) for text in map(_content, _CONTAINER_LIMITS) if text.strip().isdigit()]
    return int(DEFAULT_SHARE * min(sizes))


def exceeds(limit: int) -> bool:
    family = _family()
    # Resident sizes are quick to read, but count shared pages again for each process.
    return sum(family.values()) > limit and sum(map(_proportional_bytes, family)) > limit


def _family() -> dict[str, int]:
    """By process id, its resident size."""
    children: dict[str, list[str]] = {}
    sizes = {}
    for pid in filter(str.isdigit, os.listdir("/proc") if os.path.isdir("/proc") else []):
        if fields := _content(f"/proc/{pid}/stat").rpartition(")")[2].split():
            children.setdefault(fields[1], []).append(pid)
            sizes[pid] = int(fields[21]) * _PAGE_BYTES
    family = [str(os.getpid())]
    for pid in family:
        family += children.pop(pid, [])
    return {pid: sizes.get(pid, 0) for pid in family}


def _proportional_bytes(pid: str) -> int:
    words = _content(f"/proc/{pid}/smaps_rollup").partition("Pss:")[2].split()
    return int(words[0]) * 1024 if words else 0


def _content(path: str) -> str:
    with contextlib.suppress(OSError), open(path, errors="replace") as file:
        return file.read()
    return ""
