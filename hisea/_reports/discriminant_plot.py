"""A panel of the baseline's and the mixture's fish on the linear discriminant axes."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.arrays import Floats
from fishcore.reports.plotting import colour, marker
from hisea._models.evidence.discriminant import Discriminant
from hisea._reports.plot_labels import side_legend

_MOST_POINTS = 4000  # of one sample; more only make a blot and a large file
_BINS = 40
_DISTANT = 4  # pooled SDs beyond every baseline fish
_LEAST_SHARE_SHOWN = 0.9  # if more fish than the rest are distant, they are the picture
_LEAST_RANGE, _LEAST_VARIANCE = 1e-9, 1e-300  # for fish, and for stocks, that do not differ at all


def _discriminant_axes(means: Floats, sizes: list[int]) -> tuple[Floats, Floats]:
    """The one or two directions that best part the stocks, and their shares of the variance between them."""
    offsets = means - np.average(means, axis=0, weights=sizes)
    _, spread, directions = np.linalg.svd(offsets * np.sqrt(sizes)[:, None], full_matrices=False)
    explained = spread**2 / max((spread**2).sum(), _LEAST_VARIANCE)
    shown = min(2, len(sizes) - 1)
    return directions[:shown], explained[:shown]


def _without_distant_fish(axes: Any, known: Floats, mixed: Floats) -> Floats:
    """A few wild fish would squeeze the rest into a corner, so they are counted instead of drawn."""
    low = known.min(axis=1, keepdims=True) - _DISTANT
    high = known.max(axis=1, keepdims=True) + _DISTANT
    near = ((mixed > low) & (mixed < high)).all(axis=0)
    if not _LEAST_SHARE_SHOWN < near.mean() < 1:
        return mixed
    note = f"not shown: {(~near).sum()} distant mixed fish"
    axes.text(1, 1, note, transform=axes.transAxes, ha="right", size=8)
    return mixed[:, near]


def _histograms(axes: Any, stocks: list[Floats], mixed: Floats) -> list[Any]:
    """Draw the fish on one axis. Returns the legend's handles, the mixture's first."""
    every_fish = np.hstack([*stocks, mixed])
    edges = np.linspace(every_fish.min(), every_fish.max() + _LEAST_RANGE, _BINS + 1)

    def shares(points: Floats) -> Floats:
        counts, _ = np.histogram(points, edges)
        return np.asarray(counts / max(points.size, 1))

    handles = [
        axes.stairs(shares(points), edges, color=colour(index), fill=True, alpha=0.45)
        for index, points in enumerate(stocks)
    ]
    return [axes.stairs(shares(mixed), edges, color="black"), *handles]


def _thinned(points: Floats) -> Floats:
    step = 1 + points.shape[1] // _MOST_POINTS
    return points[:, ::step]


def _scatter(axes: Any, stocks: list[Floats], mixed: Floats) -> list[Any]:
    """Draw the fish on two axes. Returns the legend's handles, the mixture's first."""
    handles = []
    for index, points in enumerate(stocks):
        x, y = _thinned(points)
        handles += axes.plot(
            x, y, marker(index), color=colour(index), markersize=3, alpha=0.6, markeredgewidth=0
        )
    x, y = _thinned(mixed)
    return [*axes.plot(x, y, "+", color="black", markersize=3, markeredgewidth=0.5), *handles]


def draw_fish(axes: Any, evidence: Discriminant, names: Sequence[str]) -> None:
    """Histograms if one axis parts the stocks, and otherwise a scatter plot on the first two."""
    baseline, whitened = evidence.baseline, evidence.classifier.whitened
    directions, explained = _discriminant_axes(whitened(baseline.means.T).T, baseline.sizes)
    known = directions @ whitened(baseline.points)
    stocks, mixed = [known[:, stock] for stock in baseline.stocks], directions @ whitened(evidence.points)
    if mixed.size:
        mixed = _without_distant_fish(axes, known, mixed)
    if len(directions) == 1:
        handles = _histograms(axes, stocks, mixed)
        axes.set(xlabel="Discriminant axis (pooled SDs)", ylabel="Share of each sample")
    else:
        handles = _scatter(axes, stocks, mixed)
        first, second = explained
        axes.set_xlabel(f"Axis 1 ({first:.0%} between stocks)")
        axes.set_ylabel(f"Axis 2 ({second:.0%})")
    first_named = 0 if mixed.size else 1
    side_legend(axes, handles[first_named:], ["mixed fish", *names][first_named:])
