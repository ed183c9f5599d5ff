"""What the pictures of several commands share. matplotlib is optional, so its types are not imported."""

from typing import Any

import numpy as np

from fishcore.arrays import Floats
from fishcore.reports.plotting import with_unit
from ttrawl._models.catch import Catch, sum_by_length
from ttrawl._models.names import Names

Figure = Any
Axes = Any

SHARE_LIMITS = (-0.04, 1.04)
_CURVE_POINTS = 300
_HIGHEST_SHOWN = 1.5  # a pair's observed retention has no upper bound


def length_label(names: Names) -> str:
    """For an axis."""
    return with_unit("Length", names.length_unit)


def length_grid(lengths: Floats) -> Floats:
    """For drawing a curve over the lengths that were fitted."""
    return np.asarray(np.linspace(lengths.min(), lengths.max(), _CURVE_POINTS))


def shade(axes: Axes, x: Floats, band: Floats, colour: Any, **options: Any) -> Any:
    """Fill between a band's lower and upper limits."""
    return axes.fill_between(x, *band, color=colour, linewidth=0, **({"alpha": 0.2} | options))


def rule(axes: Axes, height: float = 0.0) -> None:
    """A level line to judge the data against."""
    axes.axhline(height, color="0.4", linewidth=0.8)


@np.errstate(all="ignore")
def observed_retention(catch: Catch, split: float | None) -> tuple[Floats, Floats, Floats]:
    """A trawl's lengths, the retention that its raised catch shows at each, and the fish measured there.

    A pair shows retention only through its split, and chance can put it above 1.
    """
    lengths, (kept, other) = sum_by_length(catch.lengths, catch.over_fractions(catch.counts))
    _, fish = sum_by_length(catch.lengths, catch.counts.sum(axis=0))
    retention = kept / (kept + other) if split is None else kept / other * (1.0 - split) / split
    return lengths[fish > 0], retention[fish > 0], fish[fish > 0]


def retention_axis(axes: Axes, observed: Floats) -> None:
    """Leave room for the points above 1, but not for the wildest."""
    top = observed[observed <= _HIGHEST_SHOWN].max(initial=1.0)
    axes.set(ylabel="Retention", ylim=(SHARE_LIMITS[0], top * SHARE_LIMITS[1]))
