"""Ticks and legends that stay readable with many stocks. `axes` is always matplotlib's."""

from collections.abc import Sequence
from typing import Any

from fishcore.command.plotting import label, legend

_LEGEND_ROWS, _LEGEND_COLUMNS = 15, 3


def side_legend(axes: Any, handles: Sequence[Any], names: Sequence[str]) -> None:
    """A legend beside the axes."""
    most = _LEGEND_ROWS * _LEGEND_COLUMNS
    labels = [label(name) for name in names[:most]]
    columns = min(1 + len(names) // _LEGEND_ROWS, _LEGEND_COLUMNS)
    legend(axes, handles[:most], labels, loc="upper left", bbox_to_anchor=(1, 1), ncols=columns)
