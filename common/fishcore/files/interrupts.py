"""Ctrl-C and its kin: stop at once, but never between two files that must change together."""

import contextlib
import os
import signal
import time
from collections.abc import Iterator

# Ctrl-C, a kill, a closed terminal and Ctrl-Break. No system has all four.
_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
# Signals often come in pairs, and the second must not cut the tidying short. A later one is meant to.
_SECONDS_TO_TIDY = 2.0


class Interrupts:
    """Turns the first signal into a KeyboardInterrupt, and remembers which it was."""

    def __init__(self) -> None:
        self._number: int | None = None
        self._time = 0.0
        self._holds = 0
        self._is_due = False

    def _receive(self, number: int, _frame: object) -> None:
        if self._number is None:
            self._number, self._time = number, time.monotonic()
            self._is_due = self._holds > 0
            if not self._is_due:
                raise KeyboardInterrupt
        elif time.monotonic() > self._time + _SECONDS_TO_TIDY:
            raise KeyboardInterrupt

    @contextlib.contextmanager
    def caught(self) -> Iterator[None]:
        """Handle the signals within this block, except those that are ignored, as under nohup."""
        self._number = None
        numbers = [getattr(signal, name) for name in _SIGNALS if hasattr(signal, name)]
        heeded = [number for number in numbers if signal.getsignal(number) is not signal.SIG_IGN]
        earlier = {number: signal.signal(number, self._receive) for number in heeded}
        try:
            yield
        finally:
            for number, handler in earlier.items():
                signal.signal(number, handler)

    @contextlib.contextmanager
    def held(self) -> Iterator[None]:
        """A signal that comes within this block takes effect at its end."""
        self._holds += 1
        try:
            yield
        finally:
            self._holds -= 1
            if self._is_due and not self._holds:
                self._is_due = False
                raise KeyboardInterrupt

    def die_by_signal(self) -> None:
        """On POSIX, end as the signal would have ended us. Only that makes a shell stop its loop."""
        if self._number is not None and os.name == "posix":
            signal.signal(self._number, signal.SIG_DFL)
            signal.raise_signal(self._number)


interrupts = Interrupts()  # a process has one set of signals
