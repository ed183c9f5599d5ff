"""Decoding and finding files. Safe writing is tested through the commands."""

import pytest

from fishcore.errors import InputError
from fishcore.files.text import decode, find_file, read_bytes

LINES = ["Rivi\u00e8re Kj\u00f6l", "1 2"]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
def test_the_bytes_show_their_encoding(encoding, end):
    assert decode((end.join(LINES) + end + "\x1a").encode(encoding), "f").lines == LINES


def test_curly_quotes_are_not_taken_for_dos_letters():
    line = "\u201cWest\u201d"
    assert decode(line.encode("cp1252"), "f").lines == [line]


def test_a_binary_file_is_refused():
    with pytest.raises(InputError, match="f, line 2: this is not a text file"):
        decode(b"a title line\n\0\0\x03", "f")


def test_a_file_is_found_as_notepad_saved_it(tmp_path):
    (tmp_path / "Tape8.TXT").touch()
    assert find_file(str(tmp_path / "TAPE8")) == str(tmp_path / "Tape8.TXT")
    assert find_file(str(tmp_path / "TAPE9")) is None


def test_a_file_beyond_the_limit_is_refused(tmp_path):
    (tmp_path / "big").write_bytes(bytes(2**20 + 1))
    with pytest.raises(InputError, match="larger than the limit of 1 MB"):
        read_bytes(str(tmp_path / "big"), limit=2**20)
