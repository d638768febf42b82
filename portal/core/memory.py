"""Spares the search for cycles among objects that all stay alive."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


def collect_seldom() -> None:
    """For a whole process. By default Python searches after every 700 new objects, often within a request."""
    gc.set_threshold(50_000)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Python would search them for cycles again and again. Whatever is in no cycle is freed as usual."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
