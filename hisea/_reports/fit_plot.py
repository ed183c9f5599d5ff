"""The pictures of `hisea fit` and `hisea simulate`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.arrays import Array
from fishcore.command.plotting import colour, label, marker, panels
from fishcore.routines.estimators import ESTIMATORS, LABELS
from fishcore.solvers.distributions import NORMAL_95
from hisea._models.evidence import Discriminant
from hisea._models.result import Fit, Mixture, Simulation

_MOST_POINTS = 4000
_MOST_TICKS = 40


def _name_ticks(axes: Any, names: Sequence[str]) -> None:
    step = -(-len(names) // _MOST_TICKS)
    labels = [*map(label, names[::step])]
    crowded = len(labels) * max(map(len, labels)) > 60
    axes.set_xticks(
        range(0, len(names), step), labels, **({"rotation": 45, "ha": "right"} if crowded else {})
    )
    axes.set_xlim(-0.5, len(names) - 0.5)


def _legend(axes: Any, handles: Sequence[Any], names: Sequence[str]) -> None:
    """Beside the axes. Names are passed explicitly, since matplotlib hides a label that starts with _."""
    axes.legend(
        handles[:45],
        [*map(label, names[:45])],
        loc="upper left",
        bbox_to_anchor=(1, 1),
        ncols=1 + min(len(names), 44) // 15,
    )


def _limits(mixture: Mixture, estimator: str, stock: str) -> tuple[float, float, float]:
    share = mixture.estimates[estimator][stock]
    if mixture.boot_lower and mixture.boot_upper:
        return share, mixture.boot_lower[estimator][stock], mixture.boot_upper[estimator][stock]
    reach = NORMAL_95 * mixture.sd[estimator][stock]
    low, high = (-np.inf, np.inf) if estimator == "cook_lord" else (0.0, 1.0)
    return share, np.clip(share - reach, low, high), np.clip(share + reach, low, high)


def _composition(axes: Any, fit: Fit) -> None:
    if len(fit.mixtures) == 1:
        series = {LABELS[e]: [_limits(fit.mixtures[0], e, stock) for stock in fit.stocks] for e in ESTIMATORS}
    else:
        series = {s: [_limits(mixture, ESTIMATORS[-1], s) for mixture in fit.mixtures] for s in fit.stocks}
    handles = []
    for index, points in enumerate(series.values()):
        shares, lower, upper = np.array(points).T
        x = np.arange(len(shares)) + 0.7 * ((index + 0.5) / len(series) - 0.5)
        axes.vlines(x, lower, upper, color=colour(index), linewidth=1.1)
        handles += axes.plot(x, shares, marker(index), color=colour(index), markersize=4.5)
    axes.axhline(0, color="0.4", linewidth=0.8)
    axes.set_ylabel("Share of the mixture")
    _name_ticks(axes, fit.stocks if len(fit.mixtures) == 1 else [mixture.name for mixture in fit.mixtures])
    _legend(axes, handles, list(series))


def _thinned(points: Array) -> Array:
    return points[:, :: 1 + points.shape[1] // _MOST_POINTS]


def _discriminant_axes(axes: Any, evidence: Discriminant) -> None:
    baseline = evidence.baseline
    between = baseline.means - np.average(baseline.means, axis=0, weights=baseline.sizes)
    _, spread, directions = np.linalg.svd(between * np.sqrt(baseline.sizes)[:, None], full_matrices=False)
    directions = directions[: min(2, len(baseline.sizes) - 1)]
    groups = [
        *(directions @ baseline.points[:, stock] for stock in baseline.stocks),
        directions @ evidence.points,
    ]
    known, mixed = np.hstack(groups[:-1]), groups[-1]
    # A few wild fish would squeeze the rest into a corner.
    near = (
        (mixed > known.min(axis=1, keepdims=True) - 4) & (mixed < known.max(axis=1, keepdims=True) + 4)
    ).all(axis=0)
    if 0.9 < near.mean() < 1:
        groups[-1] = mixed[:, near]
        axes.text(
            1,
            1,
            f"not shown: {(~near).sum()} distant mixed fish",
            transform=axes.transAxes,
            ha="right",
            size=8,
        )
    handles = []
    if len(directions) == 1:
        edges = np.linspace(min(each.min() for each in groups), max(each.max() for each in groups) + 1e-9, 41)
        for index, group in enumerate(groups):
            shares = np.histogram(group[0], edges)[0] / group.shape[1]
            style = (
                {"color": "black"}
                if group is groups[-1]
                else {"color": colour(index), "fill": True, "alpha": 0.45}
            )
            handles.append(axes.stairs(shares, edges, **style))
        axes.set(xlabel="Discriminant axis (pooled SDs)", ylabel="Share of each sample")
    else:
        for index, group in enumerate(groups[:-1]):
            style = {"color": colour(index), "markersize": 3, "alpha": 0.6, "markeredgewidth": 0}
            handles += axes.plot(*_thinned(group), marker(index), **style)
        handles += axes.plot(*_thinned(groups[-1]), "+", color="black", markersize=3, markeredgewidth=0.5)
        explained = spread**2 / max((spread**2).sum(), 1e-300)
        axes.set_xlabel(f"Axis 1 ({explained[0]:.0%} of the variance between stocks)")
        axes.set_ylabel(f"Axis 2 ({explained[1]:.0%})")
    _legend(axes, [handles[-1], *handles[:-1]], ["mixed fish", *evidence.names])


def draw_fit(figure: Any, evidence: Discriminant, fit: Fit) -> None:
    subject = "Composition" if len(fit.mixtures) == 1 else "Maximum-likelihood composition"
    limits = "95% bootstrap intervals" if fit.mixtures[0].boot_replicates else "1.96 SD either side"
    top, bottom = panels(
        figure, [f"{subject}, with {limits}", "Fish on the linear discriminant axes"], 1, 3.3
    )
    _composition(top, fit)
    _discriminant_axes(bottom, evidence)


def _boxplots(axes: Any, result: Simulation, is_random: bool) -> None:
    handles = []
    for index, estimates in enumerate(result.estimates.values()):
        shown = (estimates - result.truth * is_random)[np.isfinite(estimates).all(axis=1)]
        boxes = axes.boxplot(
            list(shown.T),
            positions=np.arange(len(result.stocks)) + 0.16 * (index - 2),
            widths=0.12,
            whis=1.5,
            patch_artist=True,
            manage_ticks=False,
            boxprops={"facecolor": colour(index), "linewidth": 0.6},
            medianprops={"color": "black"},
            whiskerprops={"linewidth": 0.6},
            capprops={"linewidth": 0.6},
            flierprops={"marker": ".", "markersize": 2, "markerfacecolor": "black", "markeredgewidth": 0},
        )
        handles.append(boxes["boxes"][0])
    x = np.arange(len(result.stocks))
    truth = axes.hlines(result.truth[0] * (not is_random), x - 0.46, x + 0.46, "black", ":", linewidth=1)
    axes.set_ylabel("Estimate − true share" if is_random else "Estimated share")
    _name_ticks(axes, result.stocks)
    _legend(axes, [*handles, truth], [*LABELS.values(), "truth"])


def _errors_by_size(axes: Any, results: Sequence[Simulation]) -> None:
    sizes = [result.size for result in results]
    handles = []
    for index, name in enumerate(ESTIMATORS):
        worst = [max(result.rmse[name].values()) for result in results]
        handles += axes.plot(sizes, worst, marker=marker(index), color=colour(index))
    axes.set(xlabel="Fish in the mixture", ylabel="Largest RMSE of any stock", xscale="log", ylim=(0, None))
    axes.set_xticks(sizes, [*map(str, sizes)])
    axes.minorticks_off()
    _legend(axes, handles, list(LABELS.values()))


def draw_simulation(figure: Any, results: Sequence[Simulation], is_random: bool) -> None:
    """Figure 1 of Millar (1988) for each size, or for four of them if there are more."""
    shown = [results[index] for index in sorted({round(i * (len(results) - 1) / 3) for i in range(4)})]
    titles = [f"{result.runs} mixtures of {result.size:,} fish" for result in shown]
    several = len(results) > 1
    axes = panels(figure, titles + ["Error against sample size"] * several, 1, 2.5 if several else 4.0)
    for each, result in zip(axes, shown):
        _boxplots(each, result, is_random)
        each.sharey(axes[0])
    if several:
        _errors_by_size(axes[-1], results)
