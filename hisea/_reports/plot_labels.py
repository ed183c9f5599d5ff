"""Ticks and legends that stay readable with many stocks. `axes` is always matplotlib's."""

import math
from collections.abc import Sequence
from typing import Any

from fishcore.command.plotting import label, legend

# What fits along one panel, and beside it.
_MOST_TICKS = 40
_MOST_LEVEL_CHARACTERS = 60
_LEGEND_ROWS, _LEGEND_COLUMNS = 15, 3


def name_ticks(axes: Any, names: Sequence[str]) -> None:
    """Name the positions 0, 1, ... on the x axis, thinning and slanting the names if they are crowded."""
    step = math.ceil(len(names) / _MOST_TICKS)
    positions = range(0, len(names), step)
    labels = [label(names[position]) for position in positions]
    if len(labels) * max(len(text) for text in labels) > _MOST_LEVEL_CHARACTERS:
        axes.set_xticks(positions, labels, rotation=45, ha="right")
    else:
        axes.set_xticks(positions, labels)
    axes.set_xlim(-0.5, len(names) - 0.5)


def side_legend(axes: Any, handles: Sequence[Any], names: Sequence[str]) -> None:
    """A legend beside the axes."""
    most = _LEGEND_ROWS * _LEGEND_COLUMNS
    labels = [label(name) for name in names[:most]]
    columns = min(1 + len(names) // _LEGEND_ROWS, _LEGEND_COLUMNS)
    legend(axes, handles[:most], labels, loc="upper left", bbox_to_anchor=(1, 1), ncols=columns)
