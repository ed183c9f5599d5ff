"""Which file a name stands for, whatever its spelling, letter case or links."""

import os
import re
import stat
from typing import IO

_DESCRIPTOR = r"/dev/std(out|err)|(?:/dev|/proc/(?:self|{process}))/fd/([0-9]+)"
_MOST_LINKS = 40  # a longer chain is a loop

# Every file that this run has opened for reading, named by the user or not.
files_read: set[str] = set()


def _same_status(first: os.stat_result, second: os.stat_result) -> bool:
    # Some network and cloud drives give every file the number 0.
    return first.st_ino != 0 and os.path.samestat(first, second)


def same_file(first: str, second: str) -> bool:
    """Whether two paths lead to one file. Neither need exist."""
    if os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second)):
        return True
    try:
        return _same_status(os.stat(first), os.stat(second))
    except OSError:
        return False


def is_behind(path: str, stream: IO[str] | None) -> bool:
    """Whether the shell has redirected this standard stream from or to the file at `path`."""
    try:
        if stream is None:
            return False
        status = os.fstat(stream.fileno())
        return stat.S_ISREG(status.st_mode) and _same_status(status, os.stat(path))
    except (OSError, ValueError):
        return False


def descriptor_of(path: str) -> int | None:
    """The number of the open stream that a name such as /dev/stdout stands for."""
    for _ in range(_MOST_LINKS):
        if match := re.fullmatch(_DESCRIPTOR.format(process=os.getpid()), os.path.abspath(path)):
            return {"out": 1, "err": 2}[match[1]] if match[1] else int(match[2])
        if not os.path.islink(path):
            break
        path = os.path.join(os.path.dirname(path), os.readlink(path))
    return None
