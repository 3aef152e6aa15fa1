"""How much memory there is, and how much this process and its descendants use.

Linux tells it in /proc. Elsewhere psutil does, which takes longer to import than a small run may.
"""

from __future__ import annotations

import contextlib
import os
import sys

DEFAULT_SHARE = 0.8

_HAS_PROC = sys.platform == "linux"
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def default_limit() -> int:
    if not _HAS_PROC:
        import psutil

        return int(DEFAULT_SHARE * psutil.virtual_memory().total)
    sizes = [_bytes_of(os.sysconf("SC_PHYS_PAGES"))]
    sizes += [int(text) for text in map(_content, _CONTAINER_LIMITS) if text.strip().isdigit()]
    return int(DEFAULT_SHARE * min(sizes))


def exceeds(limit: int) -> bool:
    if not _HAS_PROC:
        import psutil

        own = psutil.Process()
        return sum(resident_bytes(member.pid) for member in [own, *own.children(recursive=True)]) > limit
    if _used_by_all() < limit:
        return False
    family = _family()
    # Resident sizes are quick to read, but count shared pages again for each process.
    return sum(family.values()) > limit and sum(map(_proportional_bytes, family)) > limit


def resident_bytes(pid: int) -> int:
    """0 for a process that has ended."""
    if _HAS_PROC:
        return _bytes_of(int(fields[21])) if (fields := _status(str(pid))) else 0
    import psutil

    with contextlib.suppress(psutil.Error):
        return int(psutil.Process(pid).memory_info().rss)
    return 0


def _used_by_all() -> int:
    """The whole machine's use, which is far quicker to read than that of each process."""
    words = _content("/proc/meminfo").partition("MemAvailable:")[2].split()
    return _bytes_of(os.sysconf("SC_PHYS_PAGES")) - (int(words[0]) * 1024 if words else 0)


def _family() -> dict[str, int]:
    """By process id, its resident size."""
    children: dict[str, list[str]] = {}
    sizes = {}
    for pid in filter(str.isdigit, os.listdir("/proc") if os.path.isdir("/proc") else []):
        if fields := _status(pid):
            children.setdefault(fields[1], []).append(pid)
            sizes[pid] = int(fields[21])
    family = [str(os.getpid())]
    for pid in family:
        family += children.pop(pid, [])
    return {pid: _bytes_of(sizes.get(pid, 0)) for pid in family}


def _status(pid: str) -> list[str]:
    return _content(f"/proc/{pid}/stat").rpartition(")")[2].split()


def _bytes_of(pages: int) -> int:
    return pages * os.sysconf("SC_PAGE_SIZE")


def _proportional_bytes(pid: str) -> int:
    words = _content(f"/proc/{pid}/smaps_rollup").partition("Pss:")[2].split()
    return int(words[0]) * 1024 if words else 0


def _content(path: str) -> str:
    with contextlib.suppress(OSError), open(path, encoding="utf-8", errors="replace") as file:
        return file.read()
    return ""
