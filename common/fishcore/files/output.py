"""Safe writing: a set of files is replaced whole or not at all."""

import contextlib
import os
import stat
import sys
from collections.abc import Iterable
from types import TracebackType
from typing import BinaryIO, NamedTuple

from fishcore.errors import OutputError


class _Pending(NamedTuple):
    stream: BinaryIO
    target: str
    temporary: str | None  # None for a device such as /dev/null, which is written directly


def platform_bytes(listing: str) -> bytes:
    """A legacy listing, one character a byte, with the platform's line ends."""
    return listing.replace("\n", os.linesep).encode("latin-1")


def write_stdout(data: bytes) -> None:
    """Write all the bytes and flush them. A closed pipe or a full disk is an OutputError."""
    if sys.stdout is None:
        raise OutputError("cannot write to standard output: it is closed")
    try:
        remaining = memoryview(data)
        while remaining:
            written = sys.stdout.buffer.write(remaining) or 0  # an unbuffered stream may take only part
            remaining = remaining[written:]
        sys.stdout.buffer.flush()
    except OSError as error:
        # Otherwise Python reports the same failure again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        cause = "the pipe was closed" if isinstance(error, BrokenPipeError) else error.strerror
        raise OutputError(f"cannot write to standard output: {cause}") from None


def print_text(text: str) -> None:
    """Print readable text, escaping what the console's encoding lacks."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    write_stdout((text + "\n").replace("\n", os.linesep).encode(encoding, "backslashreplace"))


def print_listing(listing: str) -> None:
    """Print a legacy listing as the bytes that its file would hold."""
    write_stdout(platform_bytes(listing))


def _failure(path: str, error: OSError) -> OutputError:
    hint = ""
    if isinstance(error, PermissionError):
        hint = " (is it read-only, or open in another program?)"
    elif isinstance(error, FileNotFoundError):
        hint = " (does its folder exist?)"
    return OutputError(f"cannot write {path}: {error.strerror}{hint}")


class OutputFiles:
    """Writes to temporary files, and moves them into place when the `with` block succeeds.

    `inputs` are the paths that this run reads. It refuses to write over any of them.
    """

    def __init__(self, inputs: Iterable[str] = ()) -> None:
        self._inputs = [path for path in inputs if os.path.isfile(path)]
        self._pending: dict[str, _Pending] = {}

    def __enter__(self) -> "OutputFiles":
        return self

    def write(self, path: str, data: bytes) -> None:
        """Add `data` to the new contents of `path`."""
        try:
            if path not in self._pending:
                self._open(path)
            self._pending[path].stream.write(data)
        except OSError as error:
            raise _failure(path, error) from None

    def write_listing(self, path: str, listing: str) -> None:
        """Add a piece of a legacy listing to the new contents of `path`."""
        self.write(path, platform_bytes(listing))

    def _open(self, path: str) -> None:
        target = os.path.realpath(path)
        mode = None
        if os.path.exists(path):
            if not os.path.isfile(path):
                self._pending[path] = _Pending(open(path, "wb"), target, None)  # noqa: SIM115
                return
            if any(os.path.samefile(path, source) for source in self._inputs):
                raise OutputError(f"cannot write {path}: it is an input of this run")
            # A locked or read-only file fails here, before any of the set has been replaced.
            open(target, "r+b").close()
            mode = stat.S_IMODE(os.stat(target).st_mode)
        temporary = os.path.join(os.path.dirname(target), f".{os.urandom(6).hex()}.tmp")
        self._pending[path] = _Pending(open(temporary, "xb"), target, temporary)  # noqa: SIM115
        if mode is not None:
            with contextlib.suppress(OSError):
                os.chmod(temporary, mode)

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        try:
            if kind is None:
                self._commit()
        finally:
            for stream, _, temporary in self._pending.values():
                with contextlib.suppress(OSError):
                    stream.close()
                if temporary:
                    with contextlib.suppress(OSError):
                        os.remove(temporary)

    def _commit(self) -> None:
        path = ""
        try:
            for path in self._pending:  # a full disk may show only on closing
                self._pending[path].stream.close()
            for path in self._pending:
                _, target, temporary = self._pending[path]
                if temporary:
                    os.replace(temporary, target)
        except OSError as error:
            raise _failure(path, error) from None
