"""The picture of `prodfit dynamic`. `figure` and `axes` are matplotlib's."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fishcore.reports.plotting import colour, dashes, label, legend, marker, panels
from prodfit._models.dynamic.dynamics import growth
from prodfit._models.dynamic.result import DynamicFit
from prodfit._models.dynamic.stock import Stock
from prodfit._reports.dynamic.data import Assessment
from prodfit._reports.names import model_name

_MOST_NAMED = 12  # lines in one legend
_KOBE_COLOURS = {"safe": "#cfe8d9", "caution": "#fbf3cf", "danger": "#f6d3c9"}


def draw(figure: Any, assessments: Sequence[Assessment]) -> None:
    """One stock in full, or the status of several."""
    if len(assessments) > 1:
        _draw_stocks(figure, assessments)
        return
    _, stock, all_fits = assessments[0]
    fits = [fit for fit in all_fits if fit.has_optimum]
    titles = ["Indices and their fits", "Biomass", "Production", "Kobe diagram"]
    has_peels = any(fit.peels for fit in fits)
    indices, biomass, production, kobe, *peels = panels(figure, titles + ["Retrospective peels"] * has_peels)
    _draw_indices(indices, stock, fits)
    if not fits:
        for axes in (biomass, production, kobe):
            axes.text(0.5, 0.5, "No optimum", ha="center", transform=axes.transAxes)
            axes.set(xticks=[], yticks=[])
        return
    _draw_biomass(biomass, fits)
    _draw_production(production, stock, fits)
    _draw_kobe(kobe, fits)
    if has_peels:
        _draw_peels(peels[0], fits)
    names = [model_name(fit.options["m"]) for fit in fits]
    legend(figure, production.lines[: len(fits)], names, loc="outside upper center", ncols=len(fits))


def _years(axes: Any, ylabel: str) -> None:
    axes.set(xlabel="Year", ylabel=ylabel, ylim=(0, None))
    axes.locator_params(axis="x", integer=True, nbins=6)


def _draw_indices(axes: Any, stock: Stock, fits: Sequence[DynamicFit]) -> None:
    """Several indices share one axis: each is divided by its q K, or without a fit by its mean."""
    scales = np.ones(len(stock.names))
    if len(stock.names) > 1:
        scales = (
            fits[0].values["k"] * np.array(fits[0].values["q"]) if fits else np.nanmean(stock.indices, axis=1)
        )
    points = []
    for index, values in enumerate(stock.indices):
        shade = "0.25" if len(stock.names) == 1 else colour(index + 2)
        points += axes.plot(
            stock.biomass_year, values / scales[index], marker(index), color=shade, markerfacecolor="none"
        )
    for number, fit in enumerate(fits):
        axes.plot(
            stock.year,
            fit.fitted[0, : len(stock.year)] / scales[0],
            color=colour(number),
            linestyle=dashes(number),
        )
    if len(points) > 2:
        axes.margins(y=0.1 * min(len(points), 4))  # room for the legend
    _years(axes, "Index" if len(stock.names) == 1 else "Index, rescaled")
    legend(
        axes,
        points[:_MOST_NAMED],
        [label(name) for name in stock.names[:_MOST_NAMED]],
        ncols=1 + len(points) // 4,
        columnspacing=0.6,
        handletextpad=0.1,
    )


def _draw_biomass(axes: Any, fits: Sequence[DynamicFit]) -> None:
    """The first fit's projections, so that their bands do not pile up."""
    first = fits[0]
    years = np.append(first.year, first.year[-1] + 1)
    for number, fit in enumerate(fits):
        axes.plot(years, fit.b_bmsy, color=colour(number), linestyle=dashes(number))
        if fit.bands:
            axes.fill_between(years, *fit.bands["b_bmsy"], color=colour(number), alpha=0.18, linewidth=0)
    lines = []
    for number, projection in enumerate(first.projections, 2):
        ahead = [years[-1], *projection["year"]]
        lines += axes.plot(ahead, [first.b_bmsy[-1], *projection["b_bmsy"]], color=colour(number))
        if "lower_b_bmsy" in projection:
            ends = zip(first.bands["b_bmsy"][:, -1], ("lower_b_bmsy", "upper_b_bmsy"))
            band = [[now, *projection[name]] for now, name in ends]
            axes.fill_between(ahead, *band, color=colour(number), alpha=0.18, linewidth=0)
    axes.axhline(1, color="0.4", linewidth=0.8)
    _years(axes, "B / Bmsy")
    if lines:
        names = [f"{each['catch']:g}" for each in first.projections]
        title = f"Future catch, m = {first.values['m']:.3g}"
        legend(
            axes,
            lines,
            names,
            title=title,
            title_fontsize=8,
            ncols=3,
            loc="lower left",
            handlelength=1,
            columnspacing=1,
        )


def _draw_production(axes: Any, stock: Stock, fits: Sequence[DynamicFit]) -> None:
    p = np.linspace(1e-6, 1, 200)
    for number, fit in enumerate(fits):
        values = fit.values
        surplus = values["r"] * values["k"] * p * growth(np.log(p), np.array(values["m"] - 1 or 1e-30))
        axes.plot(p, surplus, color=colour(number), linestyle=dashes(number))
    peaks = [
        axes.plot(
            fit.values["bmsy"] / fit.values["k"], fit.values["msy"], "D", color=colour(number), markersize=5
        )[0]
        for number, fit in enumerate(fits)
    ]
    (catches,) = axes.plot(
        fits[0].biomass[:-1] / fits[0].values["k"], stock.catch, ".-", color="0.55", linewidth=0.6
    )
    axes.set(xlabel="B / K", ylabel="Surplus production, and catch", xlim=(0, None), ylim=(0, None))
    legend(axes, [peaks[0], catches], ["MSY", "catches"], loc="lower center")


def _shade_kobe(axes: Any) -> None:
    right, top = (max(2.0, limits[1]) for limits in (axes.get_xlim(), axes.get_ylim()))
    for x, y, zone in (
        ((0, 1), (0, 1), "caution"),
        ((1, right), (0, 1), "safe"),
        ((0, 1), (1, top), "danger"),
        ((1, right), (1, top), "caution"),
    ):
        axes.fill_between(x, *y, color=_KOBE_COLOURS[zone], linewidth=0, zorder=0)
    axes.set(xlabel="B / Bmsy", ylabel="F / Fmsy", xlim=(0, right), ylim=(0, top))


def _draw_kobe(axes: Any, fits: Sequence[DynamicFit]) -> None:
    """Each year's fishing against the biomass that it left, so that the last point is the summary's."""
    for number, fit in enumerate(fits):
        axes.plot(
            fit.b_bmsy[1:], fit.f_fmsy, ".", color=colour(number), linestyle=dashes(number), linewidth=0.7
        )
    ends = [
        axes.plot(
            [fit.b_bmsy[1:][row] for fit in fits],
            [fit.f_fmsy[row] for fit in fits],
            symbol,
            color="black",
            markersize=size,
            markerfacecolor="white",
        )[0]
        for row, symbol, size in ((0, "s", 5), (-1, "*", 10))
    ]
    _shade_kobe(axes)
    legend(axes, ends, [f"{fits[0].year[row]:.0f}" for row in (0, -1)], loc="upper right")


def _draw_peels(axes: Any, fits: Sequence[DynamicFit]) -> None:
    for number, fit in enumerate(fits):
        years = np.append(fit.year, fit.year[-1] + 1)
        axes.plot(years, fit.b_bmsy, color=colour(number), linestyle=dashes(number))
        for peel in fit.peels:
            axes.plot(years[: len(peel)], peel, "o-", color=colour(number), linewidth=0.6, markevery=[-1])
    _years(axes, "B / Bmsy")


def _draw_stocks(figure: Any, assessments: Sequence[Assessment]) -> None:
    """Each stock by its first shape."""
    shape = model_name(assessments[0].fits[0].options["m"])
    biomass, kobe = panels(figure, [f"Biomass, {shape}", "Status in the last year"], height=3.8)
    lines, names = [], []
    for number, (group, _, (fit, *_)) in enumerate(assessments):
        style = {"color": colour(number), "marker": marker(number)}
        lines += biomass.plot(np.append(fit.year, fit.year[-1] + 1), fit.b_bmsy, markevery=[-1], **style)
        kobe.plot(fit.b_bmsy[-1], fit.f_fmsy[-1], markersize=6, **style)
        names.append(label(group or "") + ("" if fit.has_optimum else " (no optimum)"))
    biomass.axhline(1, color="0.4", linewidth=0.8)
    _years(biomass, "B / Bmsy")
    _shade_kobe(kobe)
    title = f"The first {2 * _MOST_NAMED} of {len(names)} stocks" if len(names) > 2 * _MOST_NAMED else None
    legend(
        figure,
        lines[: 2 * _MOST_NAMED],
        names[: 2 * _MOST_NAMED],
        loc="outside lower center",
        ncols=4,
        title=title,
    )
