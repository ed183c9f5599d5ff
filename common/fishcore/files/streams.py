"""Standard output and standard error: what may reach a terminal, and in which encoding."""

import contextlib
import os
import sys
from typing import TextIO

from fishcore.errors import OutputError, without_controls
from fishcore.files.text import narrow_encoding


def platform_bytes(listing: str) -> bytes:
    """A legacy listing, one character a byte, with the platform's line ends."""
    return listing.replace("\n", os.linesep).encode("latin-1")


def _encoded(text: str, stream: TextIO) -> bytes:
    """A file or a pipe gets UTF-8: Windows would choose a code page, which lacks most letters."""
    text = text.replace("\n", os.linesep)
    if stream.isatty():
        return text.encode(stream.encoding, "backslashreplace")
    if os.environ.get("PYTHONIOENCODING"):
        with contextlib.suppress(UnicodeError):
            return text.encode(stream.encoding)
    return text.encode("utf-8", "backslashreplace")


def _write_all(stream: TextIO, data: bytes) -> None:
    remaining = memoryview(data)
    while remaining:
        written = stream.buffer.write(remaining) or 0  # an unbuffered stream may take only part
        remaining = remaining[written:]
    stream.buffer.flush()


def _stdout() -> TextIO:
    if sys.stdout is None:
        raise OutputError("cannot write to standard output: it is closed")
    return sys.stdout


def _write_stdout(data: bytes) -> None:
    """A closed pipe or a full disk is an OutputError."""
    try:
        _write_all(_stdout(), data)
    except OSError as error:
        # Otherwise Python reports the same failure again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        cause = "the pipe was closed" if isinstance(error, BrokenPipeError) else error.strerror
        raise OutputError(f"cannot write to standard output: {cause}") from None


def write_stderr(text: str) -> None:
    """Write to standard error, if there is one to write to."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            _write_all(sys.stderr, _encoded(text, sys.stderr))


def print_text(text: str) -> None:
    """Print readable text and a line end."""
    _write_stdout(_encoded(without_controls(text) + "\n", _stdout()))


def print_listing(listing: str) -> None:
    """Print a legacy listing: the bytes that its file would hold or, on a terminal, their letters."""
    if not _stdout().isatty():
        _write_stdout(platform_bytes(listing))
        return
    data = listing.encode("latin-1")
    letters = data.decode(narrow_encoding(data), "replace")
    _write_stdout(_encoded(without_controls(letters), _stdout()))
