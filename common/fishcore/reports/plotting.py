"""One look for every picture, through the optional matplotlib."""

import contextlib
import functools
import importlib.util
import io
import logging
import math
import os
import re
import string
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from fishcore.errors import InputError, printable
from fishcore.extras import missing_extra
from fishcore.reports.formatting import short_names, shortened

Draw = Callable[[Any], None]  # fills an empty matplotlib Figure
_Made = TypeVar("_Made")

_FORMATS = ("png", "svg", "pdf")
# Okabe and Ito's colours, which readers with colour blindness can tell apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999")
_MARKERS = "os^Dv"
_DASHES = ("-", "--", "-.", ":")
_LEAST_AREA, _AREA_RANGE = 6, 50  # of a symbol, in square points
_MOST_TICKS, _MOST_LEVEL_CHARACTERS = 40, 40  # what fits along one panel
_PAGE_INCHES, _PANEL_INCHES = 7.5, 3.2  # the least width of a picture, and of a panel in it
_PRINT_DOTS, SCREEN_DOTS = 300, 160  # an inch; journals ask for the first
# Without its date, the same run gives the same bytes.
_UNDATED: dict[str, dict[str, None]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}
_STYLE: dict[str, Any] = {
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


class Picture(NamedTuple):
    """The bytes of a file, and the letters in it that no font could draw."""

    data: bytes
    lacking_letters: str


def colour(index: int) -> str:
    """The colour of a series, by its number from zero. The colours repeat after eight."""
    return _COLOURS[index % len(_COLOURS)]


def marker(index: int) -> str:
    """The symbol of a series. They repeat after five, so that a repeated colour gets another symbol."""
    return _MARKERS[index % len(_MARKERS)]


def dashes(index: int) -> str:
    """The line style of a series, so that it can be told apart in grey, or where a colour repeats."""
    return _DASHES[(index + index // len(_COLOURS)) % len(_DASHES)]


def label(text: str, limit: int = 24) -> str:
    """A user's name, short enough for a picture."""
    return printable(shortened(text, limit))


def legend(axes_or_figure: Any, handles: Sequence[Any], labels: Sequence[str], **options: Any) -> Any:
    """matplotlib's legend, with every label kept. Before 3.10 it drops those that start with `_`."""
    box = axes_or_figure.legend(list(handles), ["name"] * len(labels), **options)
    for text, name in zip(box.get_texts(), labels):
        text.set_text(name)
    return box


def marker_areas(fish: Any) -> Any:
    """For an array of counts: larger symbols for the classes with more fish."""
    return _LEAST_AREA + _AREA_RANGE * fish / fish.max(initial=1e-300)


def name_ticks(axes: Any, names: Sequence[str], most: int = _MOST_TICKS) -> None:
    """Name the positions 0, 1, ... on the x axis, thinning and slanting the names if they are crowded."""
    step = math.ceil(len(names) / most)
    positions = range(0, len(names), step)
    labels = short_names(names)[::step]
    if len(labels) * max(len(text) for text in labels) > min(_MOST_LEVEL_CHARACTERS, 3 * most):
        axes.set_xticks(positions, labels, rotation=45, ha="right", rotation_mode="anchor")
    else:
        axes.set_xticks(positions, labels)
    axes.set_xlim(-0.5, len(names) - 0.5)


def format_of(path: str) -> str:
    """The format that a plot's name asks for. Also checks, before any work, that matplotlib is there."""
    extension = os.path.splitext(path)[1][1:].casefold()
    if extension not in _FORMATS:
        raise InputError(f"{path}: a plot's name must end in .png, .svg or .pdf")
    if not can_draw():
        raise InputError(missing_extra("a plot", "matplotlib", "plot"))
    return extension


def can_draw() -> bool:
    """Whether matplotlib is installed."""
    return importlib.util.find_spec("matplotlib") is not None


def with_unit(quantity: str, unit: str | None) -> str:
    """An axis's label: "Length (cm)", or "Length" if the user gave no unit."""
    return f"{quantity} ({label(unit)})" if unit else quantity


def _letters(index: int) -> str:
    """a to z, then aa, bb and so on."""
    rounds, letter = divmod(index, len(string.ascii_lowercase))
    return string.ascii_lowercase[letter] * (rounds + 1)


def panels(figure: Any, titles: Sequence[str], columns: int = 2, height: float = 2.9) -> list[Any]:
    """Lettered axes, one a title, in rows of `height` inches. The last fills the rest of its row."""
    rows = math.ceil(len(titles) / columns)
    figure.set_size_inches(max(_PAGE_INCHES, _PANEL_INCHES * columns), height * rows)
    all_axes = []
    for index, title in enumerate(titles):
        first_cell = index + 1
        last_cell = rows * columns if first_cell == len(titles) else first_cell
        axes = figure.add_subplot(rows, columns, (first_cell, last_cell))
        axes.set_title(f"({_letters(index)}) {title}")
        all_axes.append(axes)
    return all_axes


def _import_matplotlib() -> None:
    try:
        importlib.import_module("matplotlib.figure")
    except ImportError:
        raise InputError(missing_extra("a plot", "matplotlib", "plot")) from None


def use_files_only() -> None:
    """For a command: load matplotlib quietly, and with no backend for a screen."""
    logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it reports building its font cache
    # A backend that Jupyter names for its own Python would stop the import.
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        _import_matplotlib()
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend


def _drawn(draw: Draw, finish: Callable[[Any], _Made], fonts: list[str]) -> tuple[_Made, str]:
    """What `finish` makes of the figure, in our style; and the letters that the fonts lack."""
    import matplotlib.style
    from matplotlib.figure import Figure

    style = _STYLE | {"font.family": ["sans-serif", *fonts]}
    with matplotlib.style.context(["default", style]), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure = Figure(layout="constrained")
        draw(figure)
        made = finish(figure)
    codes = [code for each in caught for code in re.findall(r"^Glyph (\d+)", str(each.message))]
    return made, "".join(dict.fromkeys(chr(int(code)) for code in codes))


def _fonts_with(letters: str) -> list[str]:
    """Installed fonts that between them have as many of the letters as possible."""
    from matplotlib import font_manager

    wanted, names = set(map(ord, letters)), []
    for font in sorted(
        font_manager.fontManager.ttflist, key=lambda each: ("Sans" not in each.name, each.name)
    ):
        if wanted and font.style == "normal" and "Last" not in font.name:  # Last Resort has only boxes
            with contextlib.suppress(OSError, RuntimeError):
                if found := wanted & font_manager.get_font(font.fname).get_charmap().keys():
                    wanted -= found
                    names.append(font.name)
    return names


def _drawn_with_any_font(draw: Draw, finish: Callable[[Any], _Made]) -> tuple[_Made, str]:
    made, lacking = _drawn(draw, finish, [])
    if lacking and (fonts := _fonts_with(lacking)):
        return _drawn(draw, finish, fonts)
    return made, lacking


def _file_bytes(figure: Any, file_format: str, dots: int) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format=file_format, dpi=dots, metadata=dict(_UNDATED[file_format]))
    return stream.getvalue()


def render(draw: Draw, file_format: str, dots: int = _PRINT_DOTS) -> Picture:
    """A picture file."""
    _import_matplotlib()
    save = functools.partial(_file_bytes, file_format=file_format, dots=dots)
    if file_format == "svg":  # its text stays text, so the fonts are its viewer's affair
        return Picture(_drawn(draw, save, [])[0], "")
    return Picture(*_drawn_with_any_font(draw, save))


def _laid_out(figure: Any) -> Any:
    figure.draw_without_rendering()  # ticks are made on first drawing, and take the style of that moment
    return figure


def figure_of(draw: Draw) -> Any:
    """A matplotlib Figure, for the user to restyle."""
    _import_matplotlib()
    figure, _ = _drawn_with_any_font(draw, _laid_out)
    # A notebook shows figures only once pyplot is loaded, unless they say how.
    figure._repr_png_ = functools.partial(_file_bytes, figure, "png", SCREEN_DOTS)
    return figure
