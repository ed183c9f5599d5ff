"""The errors users see, and the wording that locates them."""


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


def missing_extra(purpose: str, package: str, extra: str) -> str:
    """The message for an optional package that `purpose` needs and that is not installed."""
    return f"{purpose} needs the [{extra}] extra; add it with: python -m pip install {package}"
