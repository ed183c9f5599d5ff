"""Ticks and legends that stay readable with many stocks. `axes` is always matplotlib's."""

import math
from collections.abc import Sequence
from typing import Any

from fishcore.reports.formatting import short_names
from fishcore.reports.plotting import label, legend

_LEGEND_ROWS, _LEGEND_COLUMNS = 15, 3
_MOST_ROWS = 40


def side_legend(axes: Any, handles: Sequence[Any], names: Sequence[str]) -> None:
    """A legend beside the axes."""
    most = _LEGEND_ROWS * _LEGEND_COLUMNS
    labels = short_names(names[:most], 36)
    columns = min(1 + len(names) // _LEGEND_ROWS, _LEGEND_COLUMNS)
    legend(axes, handles[:most], labels, loc="upper left", bbox_to_anchor=(1, 1), ncols=columns)


def name_rows(axes: Any, names: Sequence[str]) -> None:
    """Name the positions 0, 1, ... on the y axis, thinning the names if they are crowded."""
    positions = range(0, len(names), math.ceil(len(names) / _MOST_ROWS))
    axes.set_yticks(positions, [names[position] for position in positions])


def numbered(stocks: Sequence[str], limit: int) -> list[str]:
    """Each name after its number, so that a crowded panel can use the number alone."""
    return [f"{number} {label(stock, limit)}" for number, stock in enumerate(stocks, 1)]
