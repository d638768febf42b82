"""Work for the processes under test. It is in a module of its own, which they can import at once."""

import os


def prepare():
    return _do


_kept = []


def _do(line):
    match line.recv():
        case "spin":
            while True:
                pass
        case "allocate", megabytes:
            try:
                _kept.append(b"x" * (megabytes * 2**20))
            except MemoryError:
                return line.send("no memory")
        case "sleep":
            line.recv()
    return line.send(os.getpid())
