"""The errors users see, and the wording that locates them."""

# Codes that drive a terminal, or reverse the direction of what follows. A line feed is not among them.
_CONTROLS = (
    *range(0x0A),
    *range(0x0B, 0x20),
    *range(0x7F, 0xA0),
    *range(0x202A, 0x202F),
    *range(0x2066, 0x206A),
)
_BLANKS = dict.fromkeys(_CONTROLS, " ")


class InputError(ValueError):
    """Input that cannot be understood."""


class OutputError(Exception):
    """A result that cannot be written."""


def place(name: str, line: int, column: int | None = None) -> str:
    """A position in a file, as every message gives it."""
    return f"{name}, line {line}" + ("" if column is None else f", column {column}")


def printable(text: str) -> str:
    """The text without characters that would break a line or drive a terminal."""
    return "".join(char if char.isprintable() else " " for char in text)


def without_controls(text: str) -> str:
    """Lines of text, with a blank for each control code."""
    return text.translate(_BLANKS)


def quoted(text: str, limit: int = 40) -> str:
    """A user's text, made fit for a one-line message."""
    return "'" + printable(text[:limit]) + ("...'" if len(text) > limit else "'")


def listed(items: list[str], limit: int = 10) -> str:
    """The first few items, and how many more there are."""
    rest = f" and {len(items) - limit} more" if len(items) > limit else ""
    return ", ".join(items[:limit]) + rest


def counted(count: int, noun: str) -> str:
    """A count with its noun: "1 row", "3 rows". The plural must be the regular one."""
    return f"{count} {noun}" + ("" if count == 1 else "s")


def capped(warnings: list[str], limit: int = 10) -> list[str]:
    """The first few warnings about a file's rows, so that a bad file cannot flood the screen."""
    if len(warnings) <= limit:
        return warnings
    return [*warnings[:limit], f"and {len(warnings) - limit} more like these"]
