"""Keeps one user's long computation from stalling the others."""

import contextlib
import os
import sys
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from spulviz.errors import SpulvizError

T = TypeVar("T")

QUICK_SECONDS = 0.5
"""What any request may spend on a search."""
LONG_SECONDS = 10.0
"""What a search may spend once it has one of the few places for long work."""


class Busy(SpulvizError):
    """Every place for long work is taken."""


def lower_priority() -> None:
    """Let this thread, for the rest of its life, yield to those that answer clicks."""
    if sys.platform == "linux":  # elsewhere a priority belongs to the whole process
        with contextlib.suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, threading.get_native_id(), 19)


class Workload:
    def __init__(self, places: int = max(2, (os.cpu_count() or 2) - 1)) -> None:
        self._places = threading.BoundedSemaphore(places)

    @contextlib.contextmanager
    def place(self, patience: float) -> Iterator[None]:
        """Hold a place for long work, or raise Busy after waiting `patience` seconds."""
        if not self._places.acquire(timeout=patience):
            raise Busy("The server is busy with other long jobs. Please try again in a moment.")
        try:
            yield
        finally:
            self._places.release()

    def run(self, work: Callable[[], T], patience: float = 5.0) -> T:
        """Do bounded long work at low priority, and wait for it."""
        with self.place(patience), ThreadPoolExecutor(1, initializer=lower_priority) as pool:
            return pool.submit(work).result()

    def search(self, within: Callable[[float], T], settled: Callable[[T], bool]) -> T:
        """Try a search with the quick budget, then with the long one if there is a place."""
        result = within(QUICK_SECONDS)
        if not settled(result):
            with contextlib.suppress(Busy):
                return self.run(lambda: within(LONG_SECONDS))
        return result
