"""One look for every picture, through the optional matplotlib."""

import importlib.util
import io
import logging
import math
import os
import string
import warnings
from collections.abc import Callable, Sequence
from typing import Any

from fishcore.errors import InputError, missing_extra, printable

_FORMATS = ("png", "svg", "pdf")
# Okabe and Ito's colours, which readers with colour blindness can tell apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
_MARKERS = "os^Dv"
_PAGE_INCHES, _PANEL_INCHES = 7.5, 3.2  # the least width of a picture, and of a panel in it
_DOTS_PER_INCH = 300  # what journals ask for
_STYLE = {
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.4,
    "lines.markersize": 3.5,
    "text.parse_math": False,  # a name such as "$5 bay$" stays text
    "svg.fonttype": "none",
    "svg.hashsalt": "fisheries",
    "pdf.fonttype": 42,
}


def colour(index: int) -> str:
    """The colour of a series, by its number from zero. The colours repeat after eight."""
    return _COLOURS[index % len(_COLOURS)]


def marker(index: int) -> str:
    """The symbol of a series. They repeat after five, so that a repeated colour gets another symbol."""
    return _MARKERS[index % len(_MARKERS)]


def label(text: str, limit: int = 24) -> str:
    """A user's name, short enough for a picture."""
    return printable(text if len(text) <= limit else text[: limit - 1] + "…")


def format_of(path: str) -> str:
    """The format that a plot's name asks for. Also checks, before any work, that matplotlib is there."""
    extension = os.path.splitext(path)[1][1:].casefold()
    if extension not in _FORMATS:
        raise InputError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    if importlib.util.find_spec("matplotlib") is None:
        raise InputError(missing_extra("--plot", "matplotlib", "plot"))
    return extension


def panels(figure: Any, titles: Sequence[str], columns: int = 2, height: float = 2.9) -> list[Any]:
    """Lettered axes, one a title, in rows of `height` inches. The last fills the rest of its row."""
    rows = math.ceil(len(titles) / columns)
    figure.set_size_inches(max(_PAGE_INCHES, _PANEL_INCHES * columns), height * rows)
    all_axes = []
    for index, title in enumerate(titles):
        first_cell = index + 1
        last_cell = rows * columns if first_cell == len(titles) else first_cell
        axes = figure.add_subplot(rows, columns, (first_cell, last_cell))
        axes.set_title(f"({string.ascii_lowercase[index]}) {title}")
        all_axes.append(axes)
    return all_axes


def render(draw: Callable[[Any], None], file_format: str) -> bytes:
    """The bytes of a picture file. `draw` fills an empty matplotlib Figure, in our style."""
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it reports building its font cache
    try:
        import matplotlib.style
        from matplotlib.figure import Figure
    except ImportError:
        raise InputError(missing_extra("--plot", "matplotlib", "plot")) from None
    stream = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about letters that the font lacks
        figure = Figure(layout="constrained")
        draw(figure)
        figure.savefig(stream, format=file_format, dpi=_DOTS_PER_INCH)
    return stream.getvalue()
