"""The one decoding layer: finds a file and turns its bytes into lines, however it was saved."""

import codecs
import os
import re
from typing import BinaryIO, NamedTuple

from fishcore.errors import InputError, place
from fishcore.files.identity import files_read

STANDARD_INPUT = "standard input"
_MEGABYTE = 2**20
# Far beyond any real data set: the wrong file, or an endless one, must not fill the memory.
MAX_FILE_BYTES = 64 * _MEGABYTE
MAX_LINES = 2_000_000

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Letters that Western European names use, to tell the Windows code page from the DOS one.
_WESTERN = frozenset("àáâãäåæçèéêëìíîïñòóôõöøùúûüßÀÁÂÄÅÆÇÈÉÍÎÑÓÖØÚÜ")
_ASCII_BYTES = bytes(range(128))
_HIGH_BYTE_IN_A_WORD = rb"(?<=[A-Za-z])[\x80-\xff](?=[A-Za-z])"
_WINDOWS_PUNCTUATION = b"\x91\x92\x93\x94\xa0"  # curly quotes and the no-break space; letters in DOS
_DOS_NO_BREAK_SPACE = b"\xff"  # in Windows, a letter that hardly any name has
# A UTF-8 file may hold a few stray bytes, but text in a code page almost never forms valid UTF-8.
_LEAST_UTF8_SHARE = 2 / 3

# In UTF-16, every other byte of Latin text is zero: half of all bytes, and all on one side.
_UTF16_SAMPLE_BYTES = 2000
_LEAST_ZERO_SHARE = 1 / 4
_STRAY_ZERO_SHARE = 1 / 16  # on the other side; more is a binary file, or padding

_CTRL_Z = "\x1a"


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
    """The file that `find_file` finds, or an error that says why there is none."""
    found = find_file(path)
    if found is None:
        raise InputError(f"{path}: {'is a folder, not a file' if os.path.isdir(path) else 'no such file'}")
    return found


def read_stream(stream: BinaryIO, name: str, limit: int = MAX_FILE_BYTES) -> bytes:
    """All of a stream, up to `limit` bytes. `name` is what an error calls it."""
    chunks: list[bytes] = []
    size = 0
    while chunk := stream.read(_MEGABYTE):
        chunks.append(chunk)
        size += len(chunk)
        if size > limit:
            raise InputError(f"{name}: larger than the limit of {limit // _MEGABYTE} MB")
    return b"".join(chunks)


def read_bytes(path: str, limit: int = MAX_FILE_BYTES) -> bytes:
    """All of the file at exactly this path, up to `limit` bytes."""
    files_read.add(os.path.abspath(path))
    try:
        with open(path, "rb") as stream:
            return read_stream(stream, path, limit)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def read_text(path: str, limit: int = MAX_FILE_BYTES) -> Text:
    """Find, read and decode a file of up to `limit` bytes."""
    found = require_file(path)
    return decode(read_bytes(found, limit), found)


def decode(data: bytes, name: str, encoding: str | None = None) -> Text:
    """Split bytes into lines. Without `encoding`, the bytes themselves decide it."""
    known = encoding or wide_encoding(data)
    if known:
        try:
            content = data.decode(known)
        except UnicodeError:
            raise InputError(f"{name}: not valid {known} text; it may be cut short or damaged") from None
        except LookupError:
            raise InputError(f"{name}: unknown encoding {known}") from None
        narrow = "utf-8"
    else:
        data = data.removeprefix(codecs.BOM_UTF8)
        narrow = narrow_encoding(data)
        content = data.decode(narrow, "surrogateescape")
    return Text(name, _split_lines(_without_marks(content), name), narrow)


def _without_marks(content: str) -> str:
    """Joining files leaves byte-order marks in the middle; DOS editors leave Ctrl-Z at the end."""
    content = content.replace("\ufeff", "")
    end_of_text = len(content.rstrip(_CTRL_Z + "\0 \t\r\n"))
    end_mark = content.find(_CTRL_Z, end_of_text)
    return content[:end_mark] if end_mark >= 0 else content


def _split_lines(content: str, name: str) -> list[str]:
    """The lines, with any system's line ends. Zero bytes are padding, unless the file is binary."""
    content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if content.count("\n") > MAX_LINES:
        raise InputError(f"{name}: more than the limit of {MAX_LINES:,} lines")
    if "\0" in content and (control_code := re.search("[\x01-\x08]", content)):
        line = content.count("\n", 0, control_code.start()) + 1
        raise InputError(f"{place(name, line)}: this is not a text file; save it as plain text")
    lines = content.replace("\0", " ").split("\n")
    if not lines[-1]:
        lines.pop()
    return lines


def wide_encoding(data: bytes) -> str | None:
    """The UTF-16 or UTF-32 encoding that a byte-order mark or a pattern of zero bytes shows."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:_UTF16_SAMPLE_BYTES]
    even_zeros, odd_zeros = head[::2].count(0), head[1::2].count(0)
    fewer, more = sorted((even_zeros, odd_zeros))
    if more > _LEAST_ZERO_SHARE * len(head) and fewer < _STRAY_ZERO_SHARE * len(head):
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    return None


def narrow_encoding(data: bytes) -> str:
    """UTF-8, the Windows code page or the DOS one, judged by the bytes that are not ASCII."""
    if data.isascii():
        return "utf-8"
    high_bytes = data.translate(None, _ASCII_BYTES)
    invalid_as_utf8 = len(data) - len(data.decode("utf-8", "ignore").encode())
    if len(high_bytes) - invalid_as_utf8 >= _LEAST_UTF8_SHARE * len(high_bytes):
        return "utf-8"
    if _DOS_NO_BREAK_SPACE in high_bytes:
        return "cp850"
    # Windows punctuation stands at the edge of a word, so those bytes count as letters only inside one.
    inside_words = b"".join(re.findall(_HIGH_BYTE_IN_A_WORD, data))
    evidence = inside_words + high_bytes.translate(None, _WINDOWS_PUNCTUATION)
    if _western_letters(evidence, "cp850") > _western_letters(evidence, "cp1252"):
        return "cp850"
    return "cp1252"


def _western_letters(data: bytes, code_page: str) -> int:
    return sum(char in _WESTERN for char in data.decode(code_page, "ignore"))
