"""Messages on stderr and exit statuses, the same for every command."""

import atexit
import gc
import os
import sys
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple, NoReturn

from fishcore.advice import message_of
from fishcore.archive.outcome import BAD_INPUT as BAD_INPUT
from fishcore.archive.outcome import FAILED, SUCCESS, LegacyRun
from fishcore.errors import InputError, OutputError, without_controls
from fishcore.files.identity import files_read
from fishcore.files.interrupts import interrupts
from fishcore.files.streams import write_stderr

INTERRUPTED = 130  # what shells report after Ctrl-C

_QUIET_SECONDS = 1.0  # a shorter job needs no bar
_BAR_WIDTH = 20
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


def report_run(program: str, run: LegacyRun, quiet: bool = False, strict: bool = False) -> int:
    """`report` for a legacy run. In a log, each message says where its input is."""
    outcome = Outcome(run.doubts, run.stops)
    if not _has_terminal():
        outcome = Outcome._make([_with_path(each, run.inputs) for each in messages] for messages in outcome)
    return report(program, outcome, quiet, strict)


def _with_path(message: str, inputs: Sequence[str]) -> str:
    for path in inputs:
        if message.startswith((f"{path}:", f"{path},", f"{path} ")):
            return message if os.path.isabs(path) else os.path.join(os.getcwd(), "") + message
    return f"{os.path.abspath(inputs[0])}: " + message


def _has_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def run_command(program: str, command: Callable[[], int]) -> NoReturn:
    """Run a whole command, turning each expected failure into one message and an exit status."""
    files_read.clear()
    # The matrices here are small: more BLAS threads only cost start-up time.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    atexit.register(gc.freeze)  # collecting garbage on the way out would add a tenth to a short run
    with interrupts.caught():
        try:
            status = _status_of(program, command)
        except KeyboardInterrupt:
            say(program, "error", "interrupted; no file was left half written")
            status = INTERRUPTED
        interrupts.die_by_signal()
    sys.exit(status)


def _status_of(program: str, command: Callable[[], int]) -> int:
    try:
        return command()
    except (InputError, OutputError) as error:
        message = message_of(error)
    except OSError as error:
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error.strerror or error)
    except MemoryError:
        message = "not enough memory for this job; no file was changed"
    say(program, "error", message)
    return BAD_INPUT


class Progress:
    """A bar on stderr for long jobs, shown only on a terminal."""

    def __init__(self, label: str, quiet_seconds: float = _QUIET_SECONDS) -> None:
        self._label = label
        self._visible = _has_terminal()
        self._next_update = time.monotonic() + quiet_seconds
        self._width = 0

    def __call__(self, done: int, total: int) -> None:
        """Show how much is done, unless that was shown a moment ago."""
        if self._visible and time.monotonic() >= self._next_update:
            self._next_update = time.monotonic() + _SECONDS_BETWEEN_UPDATES
            bar = "#" * (_BAR_WIDTH * done // max(total, done, 1))
            line = f"{self._label} {done:,} of {total:,} [{bar:.<{_BAR_WIDTH}}]"
            self._width = len(line)
            write_stderr("\r" + line)

    def clear(self) -> None:
        """Erase the bar until the next call, so that a message starts on a clean line."""
        if self._width:
            write_stderr("\r" + " " * self._width + "\r")
            self._width = 0
            self._next_update = 0.0

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()
