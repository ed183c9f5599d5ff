"""Messages on stderr and exit statuses, the same for every command."""

import os
import signal
import sys
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple, NoReturn

from fishcore.errors import InputError, OutputError, without_controls
from fishcore.files.identity import files_read
from fishcore.files.streams import write_stderr

SUCCESS = 0
FAILED = 1  # the original's own error stop, a failed check, or a warning under --strict
BAD_INPUT = 2
INTERRUPTED = 130  # what shells report after Ctrl-C

_QUIET_SECONDS = 1.0  # a shorter job needs no counter
_SECONDS_BETWEEN_UPDATES = 0.2


class Outcome(NamedTuple):
    """What a finished run has to say. `stops` explains the original's own error stops."""

    warnings: Sequence[str] = ()
    stops: Sequence[str] = ()


def say(program: str, level: str, message: str) -> None:
    """One line on stderr, such as "ttrawl: warning: ..."."""
    write_stderr(f"{program}: {level}: {without_controls(message)}\n")


def report(program: str, outcome: Outcome, quiet: bool = False, strict: bool = False) -> int:
    """Print the outcome's messages and return the exit status."""
    if not quiet:
        for warning in outcome.warnings:
            say(program, "warning", warning)
    for stop in outcome.stops:
        say(program, "error", stop)
    return FAILED if outcome.stops or (strict and outcome.warnings) else SUCCESS


def _stop_tidily() -> None:
    """Treat a kill, a closed terminal and Ctrl-Break as Ctrl-C, so that temporary files are removed."""
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        if number is not None and signal.getsignal(number) is not signal.SIG_IGN:  # as under nohup
            signal.signal(number, signal.default_int_handler)


def run_command(program: str, command: Callable[[], int]) -> NoReturn:
    """Run a whole command, turning each expected failure into one message and an exit status."""
    _stop_tidily()
    files_read.clear()
    # The matrices here are small: more BLAS threads only cost start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        sys.exit(command())
    except (InputError, OutputError) as error:
        message = str(error)
    except OSError as error:
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error.strerror or error)
    except MemoryError:
        message = "not enough memory for this job; no file was changed"
    except KeyboardInterrupt:
        say(program, "error", "interrupted; earlier outputs are as they were")
        sys.exit(INTERRUPTED)
    say(program, "error", message)
    sys.exit(BAD_INPUT)


class Progress:
    """A counter on stderr for long jobs, shown only on a terminal."""

    def __init__(self, label: str) -> None:
        self._label = label
        self._visible = sys.stderr is not None and sys.stderr.isatty()
        self._next_update = time.monotonic() + _QUIET_SECONDS
        self._width = 0

    def __call__(self, done: int, total: int) -> None:
        """Show how much is done, unless that was shown a moment ago."""
        if self._visible and time.monotonic() >= self._next_update:
            self._next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES
            line = f"{self._label} {done:,} of {total:,}"
            self._width = len(line)
            write_stderr("\r" + line)

    def clear(self) -> None:
        """Erase the counter, so that the next message starts on a clean line."""
        if self._width:
            write_stderr("\r" + " " * self._width + "\r")
            self._width = 0

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
