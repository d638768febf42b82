"""Processes that do one task at a time, under a cap on time and memory. They know nothing of HTTP.

One process, the parent, loads what all of them need and then only forks. So a new one is ready at once,
and none is forked from the server, whose threads could be holding locks.
"""

import gc
import logging
import multiprocessing
import os
import signal
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

CAN_FORK = hasattr(os, "fork")
# A cap counts processor time, which no other load changes. This many times as long on the clock ends a
# process that is frozen.
_FROZEN_FACTOR = 10
# One that has grown by more ends after its task, and so gives the memory back.
_MOST_GROWTH_MEGABYTES = 200
# The server goes first where they compete for a processor.
_NICENESS = 5
_MEMORY = Path("/proc/self/statm")

_log = logging.getLogger("portal")

Work = Callable[[Connection], None]
"""The process's side of one task. It talks to the server over the connection."""


@dataclass(frozen=True)
class Cap:
    seconds: float
    megabytes: int


class Died(Exception):
    """The process passed its cap, crashed or was killed."""


@dataclass(frozen=True)
class _Process:
    pid: int
    line: Connection

    def kill(self) -> None:
        with suppress(ProcessLookupError):
            os.kill(self.pid, signal.SIGKILL)


class Processes:
    """Its methods block, and any thread may call them."""

    def __init__(self, prepare: Callable[[], Work]) -> None:
        """`prepare` is pickled, and runs once in the parent."""
        self._prepare = prepare
        self._parent: tuple[BaseProcess, socket.socket] | None = None
        self._forking = threading.Lock()
        self._idle: list[_Process] = []
        self._busy: set[_Process] = set()
        self._is_open = False

    @contextmanager
    def running(self) -> Iterator[None]:
        self._is_open = True
        self._start_parent()
        try:
            yield
        finally:
            self._is_open = False
            self._end_parent()
            for process in list(self._busy):
                process.kill()
            while self._idle:
                self._idle.pop().line.close()

    @contextmanager
    def task(self, cap: Cap) -> Iterator[Connection]:
        """A line to a process that has begun its `Work`. Raises `Died` if the line breaks."""
        process = self._idle_process() or self._new_process()
        self._busy.add(process)
        watchdog = threading.Timer(cap.seconds * _FROZEN_FACTOR, process.kill)
        watchdog.start()
        stays = False
        try:
            process.line.send(cap)
            yield process.line
            with suppress(EOFError, OSError):
                stays = process.line.recv()
        except (EOFError, OSError):
            _log.warning("A process died at its task", extra={"facts": {"pid": process.pid}})
            raise Died from None
        finally:
            watchdog.cancel()
            self._busy.remove(process)
            if stays:
                self._idle.append(process)
            else:
                process.line.close()

    def _idle_process(self) -> _Process | None:
        with suppress(IndexError):
            # An idle one says nothing, so there is something to read only if it has died.
            while (process := self._idle.pop()).line.poll():
                process.line.close()
            return process
        return None

    def _new_process(self) -> _Process:
        with self._forking:
            for _ in range(2):
                if not self._is_open:
                    break
                with suppress(EOFError, OSError):
                    return _forked(self._parent or self._start_parent())
                _log.error("The parent of the processes for heavy requests has died")
                self._end_parent()
        raise Died

    def _start_parent(self) -> tuple[BaseProcess, socket.socket]:
        ours, theirs = socket.socketpair()
        with theirs:
            spawn = multiprocessing.get_context("spawn")
            parent = spawn.Process(target=_keep_forking, args=(self._prepare, theirs), daemon=True)
            parent.start()
        self._parent = parent, ours
        return self._parent

    def _end_parent(self) -> None:
        parent, self._parent = self._parent, None
        if parent:
            process, orders = parent
            process.kill()
            process.join()
            orders.close()


def _forked(parent: tuple[BaseProcess, socket.socket]) -> _Process:
    ours, theirs = multiprocessing.Pipe()
    with theirs:
        socket.send_fds(parent[1], [b"!"], [theirs.fileno()])
    return _Process(ours.recv(), ours)


def _keep_forking(prepare: Callable[[], Work], orders: socket.socket) -> None:
    """The parent's life. It ends with the server."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    work = prepare()
    # Or a collection in a child would copy every page that it shares.
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    while descriptors := socket.recv_fds(orders, 1, 1)[1]:
        with Connection(descriptors[0]) as line:
            if os.fork() == 0:
                try:
                    orders.close()
                    _keep_working(work, line)
                except (EOFError, ConnectionError, MemoryError):
                    pass
                except Exception:
                    _log.exception("A process failed at its task")
                finally:
                    os._exit(0)


def _keep_working(work: Work, line: Connection) -> None:
    # A server that is stopping lets its requests finish, and then ends this process itself.
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    # A program that this one starts must not keep the line open after it.
    os.set_inheritable(line.fileno(), False)
    os.nice(_NICENESS)
    line.send(os.getpid())
    at_first, stays = _memory()[0], True
    while stays:
        with _within(line.recv()):
            work(line)
        stays = _memory()[0] - at_first < _MOST_GROWTH_MEGABYTES * 2**20
        line.send(stays)


@contextmanager
def _within(cap: Cap) -> Iterator[None]:
    """The kernel enforces both: the timer's signal kills, even inside a library, and an allocation fails."""
    import resource

    before: Any = resource.getrlimit(resource.RLIMIT_DATA)
    if reserved := _memory()[1]:
        # A lower limit that the administrator has set stays.
        limits = [reserved + cap.megabytes * 2**20, *(each for each in before if each > 0)]
        resource.setrlimit(resource.RLIMIT_DATA, (min(limits), before[1]))
    signal.setitimer(signal.ITIMER_PROF, cap.seconds)
    yield
    signal.setitimer(signal.ITIMER_PROF, 0)
    resource.setrlimit(resource.RLIMIT_DATA, before)


def _memory() -> tuple[int, int]:
    """The bytes that this process holds, and those that it has reserved. Only Linux tells."""
    if not _MEMORY.exists():
        return 0, 0
    _, held, _, _, _, reserved, _ = (
        int(pages) * os.sysconf("SC_PAGE_SIZE") for pages in _MEMORY.read_text().split()
    )
    return held, reserved
