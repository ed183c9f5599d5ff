"""A panel of the baseline's and the mixture's fish on the linear discriminant axes."""

import math
from typing import Any

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.reports.plotting import colour, dashes, marker
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.separation.description import discriminant_axes
from hisea._reports.plot_labels import numbered, side_legend

FISH_CAPTION = (
    "The fish on the linear discriminant axes, with each stock's number at its mean. Where there are two "
    "axes, each ellipse would hold 95% of a normal stock."
)
_MOST_POINTS = 4000  # of one sample; more only make a blot and a large file
_BINS = 30
_DISTANT = 4  # pooled SDs beyond every baseline fish
_LEAST_SHARE_SHOWN = 0.9  # if more fish than the rest are distant, they are the picture
_LEAST_RANGE = 1e-9  # for fish that do not differ at all
_RADIUS_95 = math.sqrt(-2.0 * math.log(0.05))  # the root of chi-square's 95% point, on 2 df
_NUMBER_BOX = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "linewidth": 0.6}


def ellipse(points: Floats) -> Floats:
    """The outline (2 x vertices) that holds 95% of a normal stock with these points' mean and covariance."""
    variances, directions = np.linalg.eigh(np.cov(points))
    angles = np.linspace(0.0, 2.0 * np.pi, 121)
    circle = _RADIUS_95 * np.array([np.cos(angles), np.sin(angles)])
    return np.asarray(points.mean(axis=1)[:, None] + directions * np.sqrt(variances.clip(0.0)) @ circle)


def _fish_to_show(axes: Any, known: Floats, mixed: Floats) -> Mask:
    """Wild fish would squeeze the rest into a corner, and incomplete ones have no place. Both are counted."""
    low = known.min(axis=1, keepdims=True) - _DISTANT
    high = known.max(axis=1, keepdims=True) + _DISTANT
    is_complete, is_near = np.isfinite(mixed).all(axis=0), ((mixed > low) & (mixed < high)).all(axis=0)
    is_shown = is_near if is_near.sum() > _LEAST_SHARE_SHOWN * is_complete.sum() else is_complete
    if not is_shown.all():
        note = f"not shown: {(~is_shown).sum()} distant or incomplete mixed fish"
        axes.text(1, 0.01, note, transform=axes.transAxes, ha="right", size=8)
    return np.asarray(is_shown)


def _number(axes: Any, index: int, x: float, y: float) -> None:
    """Colours and symbols repeat, and look alike in grey. A number does not."""
    box = _NUMBER_BOX | {"edgecolor": colour(index)}
    axes.text(x, y, str(index + 1), ha="center", va="center", size=7, bbox=box, zorder=5)


def _histograms(axes: Any, stocks: list[Floats], mixed: Floats) -> list[Any]:
    """Draw the fish on one axis. Returns the legend's handles, the mixture's last."""
    every_fish = np.hstack([*stocks, mixed])
    edges, handles = np.linspace(every_fish.min(), every_fish.max() + _LEAST_RANGE, _BINS + 1), []

    def shares(points: Floats) -> Floats:
        return np.asarray(np.histogram(points, edges)[0] / points.size)

    for index, points in enumerate(stocks):
        handles.append(
            axes.stairs(shares(points), edges, color=colour(index), linestyle=dashes(index), linewidth=1.4)
        )
        _number(axes, index, points.mean(), shares(points).max() / 2)
    if mixed.size:
        handles.append(axes.stairs(shares(mixed), edges, color="0.85", fill=True, zorder=0))
    axes.set(xlabel="Discriminant axis (pooled SDs)", ylabel="Share of each sample")
    return handles


def _thinned(points: Floats) -> Floats:
    step = 1 + points.shape[1] // _MOST_POINTS
    return points[:, ::step]


def _scatter(axes: Any, stocks: list[Floats], mixed: Floats) -> list[Any]:
    """Draw the fish on two axes. Returns the legend's handles, the mixture's last."""
    handles = []
    for index, points in enumerate(stocks):
        style = {"color": colour(index), "markersize": 3, "alpha": 0.6, "markeredgewidth": 0}
        (symbols,) = axes.plot(*_thinned(points), marker(index), **style)
        (outline,) = axes.plot(*ellipse(points), color=colour(index), linestyle=dashes(index), linewidth=1)
        handles.append((outline, symbols))
        _number(axes, index, *points.mean(axis=1))
    if mixed.size:
        handles += axes.plot(*_thinned(mixed), "+", color="black", markersize=3, markeredgewidth=0.5)
    return handles


@np.errstate(all="ignore")
def draw_fish(axes: Any, evidence: Discriminant, name_width: int, is_unsampled: Mask | None = None) -> None:
    """Histograms if one axis parts the stocks, and otherwise a scatter plot on the first two."""
    found = discriminant_axes(evidence)
    known, mixed = (found.scores(table)[:2] for table in evidence.measurements.as_classified())
    stocks, is_shown = (
        [known[:, stock] for stock in evidence.baseline.stocks],
        _fish_to_show(axes, known, mixed),
    )
    names = numbered(evidence.names, name_width) + ["mixed fish"] * bool(is_shown.any())
    if len(known) == 1:
        side_legend(axes, _histograms(axes, stocks, mixed[:, is_shown]), names)
        return
    handles = _scatter(axes, stocks, mixed[:, is_shown])
    if is_unsampled is not None and (ringed := is_unsampled & is_shown).any():
        handles += axes.plot(
            *mixed[:, ringed], "o", color="black", fillstyle="none", markersize=6, markeredgewidth=0.6
        )
        names.append("of an unsampled stock")
    first, second = found.variance_shares[:2]
    axes.set(
        xlabel=f"Axis 1 (pooled SDs; {first:.0%} of variance)", ylabel=f"Axis 2 (pooled SDs; {second:.0%})"
    )
    side_legend(axes, handles, names)
