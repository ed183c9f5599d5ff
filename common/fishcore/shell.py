"""Commands that we print for the user to run, quoted so that cmd.exe, PowerShell and sh agree on them."""

import os
import re
from collections.abc import Sequence

_PLAIN = r"\w./:=+-"  # the characters that no shell treats specially
_OPTION_OR_NUMBER = r"-|--|-[A-Za-z]|--[a-z][a-z0-9-]*(=.*)?|-[0-9.]+(e[+-]?[0-9]+)?"
# Between double quotes, sh and PowerShell still expand $name, bash !name, and cmd.exe %name%.
_EXPANDED = r'[$][^ "]|![^ "=]|%[^"]*%'
# No quoting of these suits all three shells. PowerShell takes curly quotes for straight ones.
_UNQUOTABLE = r'["`\u201c-\u201e]|\\[\\$!]|\\$'


def command_line(words: Sequence[str]) -> str:
    """A command as it should be typed. Give each word as the program must receive it, without quotes."""
    return " ".join(
        word if _is_ordinary(word) else _typed(_as_path(word) if _is_file(word) else word) for word in words
    )


def _is_ordinary(word: str) -> bool:
    """Most words are. A legacy run then need not wait for the patterns above to compile."""
    is_plain = all(char.isalnum() or char in "_./-" for char in word)
    return bool(word) and is_plain and not (word.startswith("-") and os.path.exists(word))


def _is_file(word: str) -> bool:
    return not re.fullmatch(_OPTION_OR_NUMBER, word) and os.path.exists(word)


def _as_path(path: str) -> str:
    """Another spelling of the path, if this one would pass for an option or be hard to quote."""
    if re.search(_UNQUOTABLE, path) or re.search(_EXPANDED, path):
        path = path.replace(os.sep, "/")  # Windows takes either
    if path.startswith("-") or (re.search(_EXPANDED, path) and not re.match(f"[{_PLAIN}]", path)):
        path = "./" + path
    return path


def _typed(word: str) -> str:
    if re.fullmatch(f"[{_PLAIN}]+", word):
        return word
    if not re.search(_UNQUOTABLE, word):
        if not re.search(_EXPANDED, word):
            return f'"{word}"'
        # In a"$"b the quotes part the sign from the name. PowerShell joins such pieces only after a bare one.
        pieces = re.sub(f"[^{_PLAIN}]+", r'"\g<0>"', word)
        if not pieces.startswith('"') and not re.search(_EXPANDED + r'|\\"', pieces):
            return pieces
    return _for_this_system(word)


def _for_this_system(word: str) -> str:
    """The quoting of cmd.exe on Windows, and of sh elsewhere."""
    if os.name == "nt":
        doubled_backslashes = re.sub(r'(\\+)(?="|$)', r"\1\1", word)
        return '"' + doubled_backslashes.replace('"', '""') + '"'
    return "'" + word.replace("'", "'\\''") + "'"
