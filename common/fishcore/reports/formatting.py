"""Numbers and tables as the summaries print them."""

import functools
import math
import re
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Sequence

from fishcore.errors import printable

TERMINAL_WIDTH = 100
_NO_VALUE = "-"
# Outside these sizes, a number without an exponent is mostly zeros to count.
_SMALLEST_PLAIN, _LARGEST_PLAIN = 1e-4, 1e12
# Smaller tail areas are too rough, and too decisive, for their digits to matter.
_SMALLEST_P = 0.0001
_STAND_IN = "~"
_JOINING_JAMO = ("\u1160", "\u11ff")  # Korean vowels and finals, drawn inside the syllable before them


def number(value: float | None, digits: int = 5) -> str:
    """Significant digits, without an exponent for ordinary sizes; a dash for no value."""
    if value is None or not math.isfinite(value):
        return _NO_VALUE
    if value == 0:
        return "0"
    scientific = f"{value:.{digits - 1}e}"
    if not _SMALLEST_PLAIN <= abs(value) < _LARGEST_PLAIN:
        return scientific
    magnitude = int(scientific.split("e")[1])  # after rounding, so that 9.99999 counts as 10
    return fixed(value, max(0, digits - 1 - magnitude))


def fixed(value: float | None, decimals: int) -> str:
    """A set number of decimals; a dash for no value."""
    if value is None or not math.isfinite(value):
        return _NO_VALUE
    return f"{round(value, decimals) + 0.0:.{decimals}f}"  # adding zero drops the sign of -0.0


def interval(lower: float | None, upper: float | None, show: Callable[[float | None], str] = number) -> str:
    """Two limits, as in "1.2 to 3.4", each written by `show`; one dash if both are missing."""
    if show(lower) == show(upper) == _NO_VALUE:
        return _NO_VALUE
    return f"{show(lower)} to {show(upper)}"


def estimate(
    value: float, lower: float | None, upper: float | None, unit: str | None = None, digits: int = 3
) -> str:
    """An answer as a sentence gives it: "38.2 cm (35.0 to 41.4)". Without limits, the value alone."""
    show = functools.partial(number, digits=digits)
    limits = interval(lower, upper, show)
    return show(value) + (f" {unit}" if unit else "") + ("" if limits == _NO_VALUE else f" ({limits})")


def p_value(value: float) -> str:
    """A tail area as a paper gives it: "p = 0.032" or "p < 0.0001"."""
    return f"p < {_SMALLEST_P}" if value < _SMALLEST_P else f"p = {value:.2g}"


def percent(share: float | None, decimals: int = 0) -> str:
    """A share as "37%"; a dash for no value."""
    return f"{fixed(100 * share, decimals)}%" if share is not None and math.isfinite(share) else _NO_VALUE


def paragraph(text: str, indent: str = "") -> str:
    """Prose, folded to fit a terminal. An indented one hangs."""
    return textwrap.fill(
        printable(text),
        TERMINAL_WIDTH,
        initial_indent=indent,
        subsequent_indent=2 * indent,
        break_on_hyphens=False,
    )


def shortened(name: str, width: int = 24) -> str:
    """A user's name for a table's cell. It keeps its end, where similar names often differ."""
    if display_width(name) <= width:
        return name
    head, tail = name[: width - width // 3 - 2], name[-(width // 3) :]
    while display_width(head + tail) > width - 2:
        head = head[:-1]
    return f"{head}..{tail}"


def short_names(names: Sequence[str], width: int = 24) -> list[str]:
    """Several names, shortened. If two would then read alike, all are numbered."""
    short = [printable(shortened(name, width)) for name in names]
    if len(set(short)) == len(short):
        return short
    return [f"{number} {printable(shortened(name, width - 3))}" for number, name in enumerate(names, 1)]


def _character_width(char: str) -> int:
    if unicodedata.category(char) in ("Mn", "Me", "Cf") or _JOINING_JAMO[0] <= char <= _JOINING_JAMO[1]:
        return 0
    return 2 if unicodedata.east_asian_width(char) in ("W", "F") else 1


def display_width(text: str) -> int:
    """The columns that a terminal gives the text: two for a wide character, none for an accent."""
    return len(text) if text.isascii() else sum(map(_character_width, text))


def text_table(headers: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> str:
    """Formatted cells in columns: the first `labels` flush left, the rest flush right."""
    from tabulate import tabulate  # slow to import, and --json does without it

    # tabulate counts characters, not columns, so it lays out a stand-in of each cell's true width.
    originals: list[str] = []

    def stand_in(cell: str) -> str:
        text = printable(cell)
        if text.isascii() and _STAND_IN not in text:
            return text
        originals.append(text.strip())
        return _STAND_IN * max(1, display_width(text.strip()))

    alignment = ["left"] * labels + ["right"] * (len(headers) - labels)
    titles = [stand_in(header) for header in headers]
    cells = [[stand_in(cell) for cell in row] for row in rows]
    table = tabulate(cells, titles, disable_numparse=True, colalign=alignment)
    in_order = iter(originals)
    return re.sub(f"{_STAND_IN}+", lambda _: next(in_order), table)
