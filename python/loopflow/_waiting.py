"""Waiting for a long call, with progress and Ctrl-C."""

import sys
import threading
import time
from collections.abc import Callable
from typing import Any

Progress = bool | Callable[[int, int], object]

POLL_SECONDS = 0.1
_PATIENCE_SECONDS = 0.5


class _Bar:
    """One line of standard error, which appears only if the work takes a while."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._is_shown = False

    def __call__(self, done: int, total: int) -> None:
        width, seconds = 30, time.monotonic() - self._start
        if total == 0 or (done == total and not self._is_shown):
            return
        self._is_shown = done < total
        bar = "#" * (width * done // total)
        end = "" if self._is_shown else "\n"
        print(f"\r[{bar:<{width}}] {done / total:4.0%}  {seconds:.0f} s", end=end, file=sys.stderr, flush=True)


def progress_function(progress: Progress) -> Callable[[int, int], object] | None:
    if callable(progress):
        return progress
    return _Bar() if progress else None


class Job:
    """A function of the library on a thread of its own, since Python cannot hear a signal while it is inside one."""

    def __init__(self, function: Callable[..., int], arguments: tuple[Any, ...], needs: object) -> None:
        self._function = function
        self._arguments = arguments
        # The memory that the function uses must outlive it, even if its caller gives up.
        self._needs = needs
        self._outcome: int | Exception = 0
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._work, name="loopflow", daemon=True)

    def _work(self) -> None:
        try:
            self._outcome = self._function(*self._arguments)
        except Exception as error:
            self._outcome = error
        self._needs = None
        self._done.set()

    def is_running(self) -> bool:
        return self._thread.ident is not None and not self._done.is_set()

    def wait(self) -> None:
        while self.is_running():
            self._done.wait(POLL_SECONDS)

    def run(self, poll: Callable[[], None], stop: Callable[[], object]) -> int:
        """If the wait ends in an exception, the function is asked to stop. It is left running if it does not."""
        try:
            self._thread.start()
            while not self._done.wait(POLL_SECONDS):
                poll()
        except BaseException:
            stop()
            self._done.wait(_PATIENCE_SECONDS)
            raise
        if isinstance(self._outcome, Exception):
            raise self._outcome
        return self._outcome
