"""How the `fit` commands deliver a result: a summary or JSON, a CSV file and a plot."""

import csv
import io
import json
import math
import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

from fishcore.command import console, plotting
from fishcore.command.console import Outcome
from fishcore.command.options import Delivery
from fishcore.errors import InputError, printable
from fishcore.files.output import OutputFiles, print_text
from fishcore.files.text import find_file

Cell = str | float | int | None


def number(value: float | None, digits: int = 5) -> str:
    """Significant digits, without an exponent for ordinary sizes; a dash for no value."""
    if value is None or not math.isfinite(value):
        return "-"
    if value and not 1e-4 <= abs(value) < 1e12:
        return f"{value:.{digits - 1}e}"
    magnitude = int(f"{value:.{digits - 1}e}".split("e")[1])
    return fixed(value, max(0, digits - 1 - magnitude)) if value else "0"


def fixed(value: float | None, decimals: int) -> str:
    if value is None or not math.isfinite(value):
        return "-"
    return f"{round(value, decimals) + 0.0:.{decimals}f}"  # adding zero drops the sign of -0.0


def interval(lower: float | None, upper: float | None, show: Callable[[float | None], str] = number) -> str:
    return "-" if show(lower) == show(upper) == "-" else f"{show(lower)} to {show(upper)}"


def p_value(value: float) -> str:
    return "p < 0.0001" if value < 1e-4 else f"p = {value:.2g}"


def text_table(headers: Sequence[str], rows: Iterable[Sequence[str]], labels: int = 1) -> str:
    """Formatted cells in columns: the first `labels` flush left, the rest flush right."""
    from tabulate import tabulate

    alignment = ["left"] * labels + ["right"] * (len(headers) - labels)
    cells = [[printable(cell) for cell in row] for row in rows]
    return tabulate(cells, [*map(printable, headers)], disable_numparse=True, colalign=alignment)


def _plain(value: Any) -> Any:
    """The value in JSON's own types, with null for NaN and infinity."""
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _csv_cell(value: Cell) -> str:
    if isinstance(value, str):
        # A spreadsheet would run such text as a formula.
        is_formula = value.lstrip()[:1] in ("=", "+", "-", "@") or value[:1] in ("\t", "\r")
        return "'" + value if is_formula else value
    return "" if value is None or not math.isfinite(value) else f"{value + 0.0:.12g}"


def csv_bytes(rows: Iterable[Sequence[Cell]]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, lineterminator=os.linesep).writerows(map(_csv_cell, row) for row in rows)
    text = stream.getvalue()
    # Without the mark, Excel reads UTF-8 as its own code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


class Report(NamedTuple):
    """Each part is made only if it is asked for."""

    summary: Callable[[], str]
    document: Callable[[], dict[str, Any]]
    rows: Callable[[], Iterable[Sequence[Cell]]]
    draw: Callable[[Any], None]
    warnings: list[str]


def deliver(program: str, make: Callable[[], Report], inputs: Sequence[str], delivery: Delivery) -> int:
    """Check that the outputs can be written, do the work, write all or none, and return the exit status."""
    csv_path, plot_path = delivery.csv_path, delivery.plot_path
    if csv_path and plot_path and os.path.realpath(csv_path) == os.path.realpath(plot_path):
        raise InputError(f"{csv_path}: --csv and --plot need different files")
    plot_format = plotting.format_of(plot_path) if plot_path else ""
    with OutputFiles(filter(None, map(find_file, inputs))) as outputs:
        for path in filter(None, (csv_path, plot_path)):
            outputs.write(path, b"")
        report = make()
        if csv_path:
            outputs.write(csv_path, csv_bytes(report.rows()))
        if plot_path:
            outputs.write(plot_path, plotting.render(report.draw, plot_format))
    if delivery.as_json:
        print_text(
            json.dumps(_plain({**report.document(), "warnings": report.warnings}), indent=2, allow_nan=False)
        )
    else:
        print_text(report.summary())
    return console.report(program, Outcome(report.warnings), delivery.quiet, delivery.strict)
