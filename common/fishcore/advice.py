"""Advice as data: a message keeps the options that it names as lists of words.

Join the pieces with `+`, which keeps the advice. An f-string or `str.join` keeps only its text.

    f"line {line} has no count; " + remedy("--blank", "zero") + " reads it as 0"

The same message can then be shown to a shell or to Python, and a test can follow it.
"""

import contextlib
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from fishcore.shell import command_line

# What Python has in place of the flags that are not keywords of the same name.
_NOT_KEYWORDS = {
    "--help": "help()",
    "--json": "to_dict()",
    "--csv": "to_frame()",
    "--plot": "plot()",
    "--report": "to_html()",
    "--unweighted": "weighted=False",
}


class Advice(NamedTuple):
    """Words as a program would receive them.

    A "remedy" can be added to the command as it stands. An "option" cannot: it is only named, or the
    user must choose its value. A "command" is a whole one, from the program's name on.
    """

    kind: Literal["remedy", "option", "command"]
    words: tuple[str, ...]

    def typed(self) -> str:
        """As it should be typed in a shell."""
        return " ".join(self.words) if self.kind == "option" else command_line(self.words)


class Message(str):
    """Text for the shell, which remembers the advice in it."""

    parts: tuple[str | Advice, ...]

    def __new__(cls, *pieces: str | Advice) -> "Message":
        parts = tuple(part for piece in pieces for part in parts_of(piece))
        message = super().__new__(cls, "".join(p if isinstance(p, str) else p.typed() for p in parts))
        message.parts = parts
        return message

    def __getnewargs__(self) -> tuple[str | Advice, ...]:  # type: ignore[override]
        return self.parts

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)


def parts_of(piece: str | Advice) -> tuple[str | Advice, ...]:
    """The prose and the advice of any text, in order."""
    return piece.parts if isinstance(piece, Message) else (piece,)


def remedy(*words: str) -> Message:
    """Options that, added to the command as they are, remove this message and give the right answer."""
    return Message(Advice("remedy", words))


def option(*words: str) -> Message:
    """An option that a message speaks of, or whose value only the user knows: `--meshes M1,M2,...`."""
    return Message(Advice("option", words))


def command(words: Sequence[str]) -> Message:
    """A whole command to run in place of this one."""
    return Message(Advice("command", tuple(words)))


def joined(separator: str, messages: Iterable[str]) -> Message:
    """As `separator.join`, with the advice kept."""
    return Message(*[piece for message in messages for piece in (separator, message)][1:])


def message_of(error: BaseException) -> str:
    """An error's text, with its advice. `str(error)` and f-strings lose that."""
    return error.args[0] if error.args and isinstance(error.args[0], Message) else str(error)


def advice_in(message: str, kind: str) -> list[tuple[str, ...]]:
    """The words of each piece of advice of one kind."""
    return [part.words for part in parts_of(message) if isinstance(part, Advice) and part.kind == kind]


def in_python(message: str) -> str:
    """The message with keywords in place of flags, and calls in place of commands."""
    return "".join(part if isinstance(part, str) else _as_python(part) for part in parts_of(message))


def _as_python(advice: Advice) -> str:
    if advice.kind != "command":
        return ", ".join(_arguments(advice.words, is_complete=advice.kind == "remedy"))
    program, subcommand, *words = advice.words
    return f"{program}.run.{subcommand}({', '.join(_arguments(words, is_complete=True))})"


def _arguments(words: Sequence[str], is_complete: bool) -> list[str]:
    """`f.csv --m 2 --where a=1 --where b=2` gives `'f.csv'`, `m=2` and `where=['a=1', 'b=2']`."""
    sources: list[str] = []
    values: dict[str, list[str]] = {}
    awaiting = sources
    for word in words:
        if word.startswith("--"):
            awaiting = values.setdefault(word, [])
        else:
            awaiting.append(_literal(word))
            awaiting = sources
    return sources + [_keyword(flag, given, is_complete) for flag, given in values.items()]


def _keyword(flag: str, values: list[str], is_complete: bool) -> str:
    if flag in _NOT_KEYWORDS:
        return _NOT_KEYWORDS[flag]
    name = flag[2:].replace("-", "_")
    if not values:
        return f"{name}=True" if is_complete else f"{name}="
    return f"{name}={values[0]}" if len(values) == 1 else f"{name}=[{', '.join(values)}]"


def _literal(word: str) -> str:
    if word.startswith("<") and word.endswith(">"):  # a table that is no file goes by its argument's name
        return word[1:-1]
    for kind in (int, float):
        with contextlib.suppress(ValueError):
            if str(kind(word)) == word and word[-1].isdigit():
                return word
    return repr(word)
