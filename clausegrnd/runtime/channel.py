"""Pickled messages between two processes. They travel over sockets, since Windows cannot wait on several pipes."""

from __future__ import annotations

import _socket
import os
import pickle
import select
import struct
import sys
import threading
import weakref
from collections import deque
from collections.abc import Collection, Iterator
from typing import Any, Self

_BLOCK_BYTES = 1 << 20
_LARGE_BYTES = 1 << 16
_HEADER = struct.Struct("<?Q")  # whether the frame is an array of the next message, and its length
NO_SIGPIPE = getattr(_socket, "MSG_NOSIGNAL", 0)


class End(_socket.socket):
    """Our socket. No forked child keeps it, so the end of a process always shows at the other end.

    It does without the module `socket`, whose import would cost every command some milliseconds.
    """

    def __init__(self, descriptor: int) -> None:
        with _making:
            super().__init__(fileno=descriptor)
            _ours.add(self)
        self.setblocking(True)  # whatever default the host program has set
        if sys.platform == "win32":
            self.setsockopt(_socket.IPPROTO_TCP, _socket.TCP_NODELAY, True)
        else:
            os.set_inheritable(descriptor, False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


_ours: weakref.WeakSet[End] = weakref.WeakSet()
_making = threading.RLock()


def socket_pair() -> tuple[End, End]:
    if sys.platform == "win32":
        from socket import socketpair
    else:
        from _socket import socketpair
    with _making:
        first, second = (End(end.detach()) for end in socketpair())
    if min(first.fileno(), second.fileno()) <= 2:  # a standard stream is closed, and a worker will replace it
        with first, second:
            return socket_pair()
    return first, second


def _close_in_child() -> None:
    for end in list(_ours):
        end.close()
    _making.release()


if sys.platform != "win32":
    os.register_at_fork(before=_making.acquire, after_in_parent=_making.release, after_in_child=_close_in_child)


def ready(reading: Collection[int], writing: Collection[int], timeout: float | None) -> set[int]:
    """Waits until a descriptor can be read or written, and gives those that can be read."""
    if sys.platform == "win32":
        return set(select.select(reading, writing, [], timeout)[0])
    poll = select.poll()  # select() fails in a host with a thousand open files
    for descriptor in reading:
        poll.register(descriptor, select.POLLIN | select.POLLOUT * (descriptor in writing))
    return {descriptor for descriptor, events in poll.poll(timeout and timeout * 1000) if events & ~select.POLLOUT}


class Channel:
    """Its methods block only if the socket does.

    An interrupt may strike between a system call and the note of what that moved. The direction is then left `torn`,
    and carries nothing more.
    """

    def __init__(self, end: End) -> None:
        self.end = end
        self.unsent: deque[memoryview] = deque()
        self._frames: deque[tuple[bool, bytearray]] = deque()
        self._arrays: list[bytearray] = []
        self._partial = bytearray()
        self._missing = _HEADER.size
        self._is_array: bool | None = None  # None while a header is due
        self._reading_torn = self._writing_torn = False

    def post(self, message: object) -> None:
        """Queue a message for `flush`. Large arrays are not copied, so they must not change until they have gone."""
        pieces: list[bytes | memoryview] = []

        def stays_inside(array: pickle.PickleBuffer) -> bool:
            if len(content := array.raw()) >= _LARGE_BYTES:
                pieces.extend([_HEADER.pack(True, len(content)), content])
            return len(content) < _LARGE_BYTES

        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL, buffer_callback=stays_inside)
        header = _HEADER.pack(False, len(data))
        pieces += [header + data] if len(data) < _LARGE_BYTES else [header, data]
        self.unsent.extend(map(memoryview, pieces))

    def flush(self) -> None:
        """Send as much as the socket takes. Raises ConnectionError if the other end has gone."""
        while self.unsent and not self._writing_torn:
            self._writing_torn = True
            try:
                sent = self.end.send(self.unsent[0][:_BLOCK_BYTES], NO_SIGPIPE)
            except BlockingIOError:
                self._writing_torn = False
                return
            if rest := self.unsent.popleft()[sent:]:
                self.unsent.appendleft(rest)
            self._writing_torn = False
        self.unsent.clear()

    def read(self) -> bool:
        """Take in what has come, for `messages`. Returns False once nothing more will."""
        if self._reading_torn:
            return False
        self._reading_torn = True
        try:
            block = self.end.recv(_BLOCK_BYTES)
        except BlockingIOError:
            self._reading_torn = False
            return True
        except ConnectionError:
            return False
        self._split(memoryview(block))
        self._reading_torn = False
        return bool(block)

    def messages(self) -> Iterator[Any]:
        while self._frames:
            is_array, frame = self._frames.popleft()
            if is_array:
                self._arrays.append(frame)
            else:
                arrays, self._arrays = self._arrays, []
                yield pickle.loads(frame, buffers=arrays)

    def _split(self, block: memoryview) -> None:
        while len(block) >= self._missing:
            whole, self._partial = self._partial, bytearray()
            whole += block[: self._missing]
            block = block[self._missing :]
            if self._is_array is None:
                self._is_array, self._missing = _HEADER.unpack(whole)
            else:
                self._frames.append((self._is_array, whole))
                self._is_array, self._missing = None, _HEADER.size
        self._partial += block
        self._missing -= len(block)
