"""Safe writing: a set of files is replaced whole or not at all."""

import contextlib
import os
import stat
import sys
from collections.abc import Iterable
from types import TracebackType
from typing import BinaryIO, NamedTuple

from fishcore.errors import OutputError
from fishcore.files.identity import descriptor_of, files_read, is_behind, same_file
from fishcore.files.interrupts import interrupts
from fishcore.files.streams import platform_bytes

_BYTES_AT_ONCE = 2**20


class _Pending(NamedTuple):
    stream: BinaryIO
    target: str
    temporary: str | None  # None for a device or an open stream, which is written directly


def _failure(path: str, error: OSError) -> OutputError:
    hint = ""
    if isinstance(error, PermissionError):
        hint = " (is it read-only, or open in another program?)"
    elif isinstance(error, FileNotFoundError):
        hint = " (does its folder exist?)"
    return OutputError(f"cannot write {path}: {error.strerror}{hint}")


def _refuse_second_name(path: str, others: dict[str, str]) -> None:
    """`others` has the target of each output so far, by its name as typed."""
    for other, target in others.items():
        if same_file(path, target):
            raise OutputError(f"{other} and {path} are one file, and two outputs need different files")


def _copy_ownership(source: str, destination: str) -> None:
    """The permissions, the group and the owner, each as far as the system lets us."""
    with contextlib.suppress(OSError):
        status = os.stat(source)
        with contextlib.suppress(OSError):
            os.chmod(destination, stat.S_IMODE(status.st_mode))
        if hasattr(os, "chown"):
            os.chown(destination, -1, status.st_gid)
            os.chown(destination, status.st_uid, -1)


def _copy(source: str, destination: str, mode: str) -> None:
    """With its date. shutil would do, but slows the start of every legacy run."""
    status = os.stat(source)
    with open(source, "rb") as reading, open(destination, mode) as writing:
        while chunk := reading.read(_BYTES_AT_ONCE):
            writing.write(chunk)
        writing.truncate()
    with contextlib.suppress(OSError):
        os.utime(destination, ns=(status.st_atime_ns, status.st_mtime_ns))


def _is_linked(path: str) -> bool:
    return os.path.exists(path) and os.stat(path).st_nlink > 1


def _put(source: str, target: str) -> None:
    """A file that has a second name is written over, so that both names get the new contents."""
    if _is_linked(target):
        _copy(source, target, "r+b")
    else:
        os.replace(source, target)


class OutputFiles:
    """Writes to temporary files, and moves them into place when the `with` block succeeds.

    It refuses to write over any file that the run reads. Naming them in `inputs` makes the refusal
    come before the work, and not after it.
    """

    def __init__(self, inputs: Iterable[str] = ()) -> None:
        self._inputs = [path for path in inputs if os.path.isfile(path)]
        self._pending: dict[str, _Pending] = {}
        self._scratch: list[str] = []

    def __enter__(self) -> "OutputFiles":
        return self

    @property
    def paths(self) -> tuple[str, ...]:
        """The outputs so far, as they were named."""
        return tuple(self._pending)

    def write(self, path: str, data: bytes) -> None:
        """Add `data` to the new contents of `path`."""
        try:
            if path not in self._pending:
                self._pending[path] = self._open(path)
            self._pending[path].stream.write(data)
        except OSError as error:
            raise _failure(path, error) from None

    def write_listing(self, path: str, listing: str) -> None:
        """Add a piece of a legacy listing to the new contents of `path`."""
        self.write(path, platform_bytes(listing))

    def _scratch_beside(self, target: str) -> str:
        self._scratch.append(os.path.join(os.path.dirname(target), f".{os.urandom(6).hex()}.tmp"))
        return self._scratch[-1]

    def _refuse_input(self, path: str) -> None:
        if not os.path.isfile(path):
            return
        if is_behind(path, sys.stdin) or any(same_file(path, each) for each in (*self._inputs, *files_read)):
            raise OutputError(f"cannot write {path}: it is an input of this run")

    def _files(self) -> dict[str, str]:
        return {path: each.target for path, each in self._pending.items() if each.temporary}

    def _open(self, path: str) -> _Pending:
        self._refuse_input(path)
        if (descriptor := descriptor_of(path)) is not None:
            # Opening the name afresh would empty a log that the shell is appending to.
            return _Pending(os.fdopen(os.dup(descriptor), "wb"), path, None)
        if os.path.exists(path) and not os.path.isfile(path):
            return _Pending(open(path, "wb"), path, None)  # noqa: SIM115
        _refuse_second_name(path, self._files())
        target = os.path.realpath(path)
        if os.path.exists(target):
            open(target, "r+b").close()  # most locks show now, before any work
        temporary = self._scratch_beside(target)
        stream = open(temporary, "xb")  # noqa: SIM115
        _copy_ownership(target, temporary)
        return _Pending(stream, target, temporary)

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        with interrupts.held():
            try:
                if kind is None:
                    self._commit()
            finally:
                self._tidy()

    def _tidy(self) -> None:
        files_read.clear()
        for pending in self._pending.values():
            with contextlib.suppress(OSError):
                pending.stream.close()
        for path in self._scratch:
            with contextlib.suppress(OSError):
                os.remove(path)

    def _commit(self) -> None:
        files = self._files()
        backups: dict[str, str] = {}
        moved: dict[str, str] = {}
        path = ""
        try:
            for path, (stream, target, _) in self._pending.items():
                self._refuse_input(path)
                stream.close()  # a full disk may show only now
                if path in files and os.path.exists(target) and (len(files) > 1 or _is_linked(target)):
                    backups[path] = self._scratch_beside(target)
                    _copy(target, backups[path], "xb")
                    _copy_ownership(target, backups[path])
            for path, (_, target, temporary) in self._pending.items():
                if temporary:
                    # On a Mac, two new names that differ in case prove to be one only when the first exists.
                    _refuse_second_name(path, moved)
                    moved[path] = target
                    _put(temporary, target)
        except BaseException as error:
            if len(files) > 1 or backups:
                self._roll_back(moved, backups)
            if isinstance(error, OSError):
                raise _failure(path, error) from None
            raise

    def _roll_back(self, moved: dict[str, str], backups: dict[str, str]) -> None:
        stranded = []
        for path, target in moved.items():
            if os.path.exists(self._pending[path].temporary or "") and not _is_linked(target):
                continue  # this is the move that failed
            try:
                if path in backups:
                    _put(backups[path], target)
                else:
                    os.remove(target)
            except OSError:
                if path in backups:
                    self._scratch.remove(backups[path])
                    stranded.append(f"the earlier {path} is kept as {backups[path]}")
        if stranded:
            raise OutputError(f"the outputs could be neither finished nor restored: {'; '.join(stranded)}")
