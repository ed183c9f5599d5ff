"""The one decoding layer: finds a file and turns its bytes into lines, however it was saved."""

import codecs
import os
import re
from typing import BinaryIO, NamedTuple

from fishcore.errors import InputError, place

STANDARD_INPUT = "standard input"
MAX_FILE_BYTES = 64 * 2**20
MAX_LINES = 2_000_000

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Letters that Western European names use, to tell the Windows code page from the DOS one.
_WESTERN = frozenset("àáâãäåæçèéêëìíîïñòóôõöøùúûüßÀÁÂÄÅÆÇÈÉÍÎÑÓÖØÚÜ")


class Text(NamedTuple):
    """A decoded file. `encoding` turns its characters back into the bytes the Fortran saw."""

    name: str
    lines: list[str]
    encoding: str = "utf-8"

    def as_bytes(self, words: str, width: int) -> str:
        """Words from this file cut or padded to `width` bytes, one character a byte.

        The originals copied titles and names without decoding them, so listings are built
        from such strings and written as Latin-1.
        """
        raw = words.encode(self.encoding, "surrogateescape")
        return raw[:width].ljust(width).decode("latin-1")


def find_file(path: str) -> str | None:
    """The file meant by `path`: as given, else in another letter case or with `.txt` added."""
    if os.path.exists(path) and not os.path.isdir(path):
        return path
    folder, name = os.path.split(path)
    try:
        entries = sorted(os.listdir(folder or "."))
    except (OSError, ValueError):
        return None
    for wanted in (name.casefold(), name.casefold() + ".txt"):
        found = [os.path.join(folder, entry) for entry in entries if entry.casefold() == wanted]
        found = [candidate for candidate in found if not os.path.isdir(candidate)]
        if len(found) > 1:
            raise InputError(f"{path}: both {found[0]} and {found[1]} exist; rename one of them")
        if found:
            return found[0]
    return None


def require_file(path: str) -> str:
    found = find_file(path)
    if found is None:
        raise InputError(f"{path}: {'is a folder, not a file' if os.path.isdir(path) else 'no such file'}")
    return found


def read_stream(stream: BinaryIO, name: str, limit: int = MAX_FILE_BYTES) -> bytes:
    chunks: list[bytes] = []
    size = 0
    while chunk := stream.read(2**20):
        chunks.append(chunk)
        size += len(chunk)
        if size > limit:
            raise InputError(f"{name}: larger than the limit of {limit // 2**20} MB")
    return b"".join(chunks)


def read_bytes(path: str, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        with open(path, "rb") as stream:
            return read_stream(stream, path, limit)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def read_text(path: str, limit: int = MAX_FILE_BYTES) -> Text:
    found = require_file(path)
    return decode(read_bytes(found, limit), found)


def decode(data: bytes, name: str, encoding: str | None = None) -> Text:
    """Split bytes into lines. Without `encoding`, the bytes themselves decide it."""
    wide = encoding or wide_encoding(data)
    if wide:
        try:
            content = data.decode(wide)
        except UnicodeError:
            raise InputError(f"{name}: not valid {wide} text; it may be cut short or damaged") from None
        except LookupError:
            raise InputError(f"{name}: unknown encoding {wide}") from None
        narrow = "utf-8"
    else:
        data = data.removeprefix(codecs.BOM_UTF8)
        narrow = _narrow_encoding(data)
        content = data.decode(narrow, "surrogateescape")
    # Joining files leaves marks in the middle; DOS editors leave Ctrl-Z at the end.
    content = content.replace("\ufeff", "")
    body = content.rstrip("\x1a\0 \t\r\n")
    if "\x1a" in content[len(body) :]:
        content = content[: content.index("\x1a", len(body))]
    content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if content.count("\n") > MAX_LINES:
        raise InputError(f"{name}: more than the limit of {MAX_LINES:,} lines")
    if binary := re.search("[\x01-\x08]", content) if "\0" in content else None:
        line = content.count("\n", 0, binary.start()) + 1
        raise InputError(f"{place(name, line)}: this is not a text file; save it as plain text")
    lines = content.replace("\0", " ").split("\n")
    if not lines[-1]:
        lines.pop()
    return Text(name, lines, narrow)


def wide_encoding(data: bytes) -> str | None:
    """The UTF-16 or UTF-32 encoding that a byte-order mark or a pattern of zero bytes shows."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _narrow_encoding(data: bytes) -> str:
    if data.isascii():
        return "utf-8"
    high = bytes(data.translate(None, bytes(range(128))))
    as_utf8 = data.decode("utf-8", "ignore")
    decoded = len(as_utf8.encode()) - (len(data) - len(high))
    if decoded >= len(high) * 2 / 3:  # all of it, or all but a few stray bytes
        return "utf-8"
    # Curly quotes and no-break spaces stand at the edge of a word; DOS letters stand inside one.
    inside = b"".join(re.findall(rb"(?<=[A-Za-z])[\x80-\xff](?=[A-Za-z])", data))
    evidence = inside + high.translate(None, b"\x91\x92\x93\x94\xa0")
    windows, dos = (
        sum(char in _WESTERN for char in evidence.decode(page, "ignore")) for page in ("cp1252", "cp850")
    )
    return "cp850" if dos > windows or b"\xff" in high else "cp1252"
