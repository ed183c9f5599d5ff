"""A dynamic fit: the record that the model returns, and the form that `prodfit.fit_dynamic` gives it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from fishcore.arrays import Floats
from prodfit._models.dynamic.choices import Model
from prodfit._models.status import Projection, Reconstruction, Retrospective


class Bootstrap(NamedTuple):
    """Each pair is a lower and an upper 95% limit."""

    replicates: int
    failed: int  # those without an optimum
    msy: tuple[float, float]
    b_bmsy: tuple[float, float]
    f_fmsy: tuple[float, float]
    p_above_bmsy: float


@dataclass(frozen=True, eq=False, kw_only=True)
class StockFit(Reconstruction):
    """One model fitted to one stock. Without an optimum, the estimates are NaN."""

    model: Model
    has_optimum: bool
    k: float
    r: float
    m: float
    se_m: float
    initial: float
    bmsy: float
    fmsy: float
    process_sd: float
    loglik: float
    df: int
    bootstrap: Bootstrap | None = None
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class DynamicFit:
    """The production model fitted through time to one stock.

    Attributes:
        options: What was fitted.
        values: Estimates, intervals and statistics, named as in `prodfit dynamic --json`. A value that
            does not exist, or an open limit, is NaN.
        has_optimum: False if the best fit lies on the edge of the model, so that no estimate exists.
        warnings: Why there is no optimum, or what makes the estimates doubtful.
        projections: For each projected `catch`, the lists `year` and `b_bmsy`; with a bootstrap, also
            `lower_b_bmsy`, `upper_b_bmsy`, `p_above_bmsy` and `p_collapse`.
        year, f_fmsy: One value for each year of catch, in order.
        biomass_year, biomass, b_bmsy: At the start of each of those years, and of the year after the last.
        fitted, residuals: A row an index and a column a year. A residual is in ln(index). A survey in the
            year after the last catch adds a column.
        bands: With a bootstrap, the lower and upper 95% limits of "biomass", "b_bmsy" and "f_fmsy".
        peels: With a retrospective analysis, each peel's `b_bmsy`.
    """

    options: dict[str, Any]
    values: dict[str, Any]
    has_optimum: bool
    warnings: tuple[str, ...]
    projections: list[dict[str, Any]] = field(repr=False)
    year: Floats = field(repr=False)
    biomass: Floats = field(repr=False)
    b_bmsy: Floats = field(repr=False)
    f_fmsy: Floats = field(repr=False)
    fitted: Floats = field(repr=False)
    residuals: Floats = field(repr=False)
    bands: dict[str, Floats] = field(repr=False)
    peels: list[Floats] = field(repr=False)

    @property
    def biomass_year(self) -> Floats:
        """The years to plot `biomass` and `b_bmsy` against."""
        return np.append(self.year, self.year[-1] + 1)


def named_limits(prefix: str = "", **limits: tuple[float, ...]) -> dict[str, float]:
    """The last two numbers of each, under the JSON's names: `lower_msy` and `upper_msy`."""
    return {
        f"{prefix}{end}_{name}": value
        for name, numbers in limits.items()
        for end, value in zip(("lower", "upper"), numbers[-2:])
    }


def named_retrospective(past: Retrospective | None) -> dict[str, float]:
    """Under the JSON's names."""
    if past is None:
        return {}
    rhos = {"mohn_b_bmsy": past.rho_b_bmsy, "mohn_f_fmsy": past.rho_f_fmsy}
    return rhos | {"peels": past.asked, "peels_failed": past.failed}


def named_projection(projection: Projection) -> dict[str, object]:
    """Under the JSON's names."""
    catch, year, (middle, limits), chances, _ = projection
    named: dict[str, object] = {"catch": catch, "year": list(year), "b_bmsy": middle.tolist()}
    if limits is not None and chances is not None:
        named |= {"lower_b_bmsy": limits[0].tolist(), "upper_b_bmsy": limits[1].tolist()}
        named |= {"p_above_bmsy": chances.above_bmsy.tolist(), "p_collapse": chances.collapse.tolist()}
    return named


def _values(fit: StockFit) -> dict[str, Any]:
    values = {
        "msy": fit.msy.value,
        "k": fit.k,
        "r": fit.r,
        "m": fit.m,
        "b1_k": fit.initial,
        "bmsy": fit.bmsy,
        "fmsy": fit.fmsy,
        "b_bmsy": fit.b_bmsy.value,
        "f_fmsy": fit.f_fmsy.value,
        "process_sd": fit.process_sd,
        "loglik": fit.loglik,
        "q": [index.q for index in fit.indices],
        "sigma": [index.sigma for index in fit.indices],
        **named_limits(msy=fit.msy, b_bmsy=fit.b_bmsy, f_fmsy=fit.f_fmsy),
        "se_m": fit.se_m,
        "runs_z": [index.runs_z for index in fit.indices],
        "df": fit.df,
        **named_retrospective(fit.retrospective),
    }
    if boot := fit.bootstrap:
        values |= {"boot_replicates": boot.replicates, "boot_failed": boot.failed}
        values |= named_limits("boot_", msy=boot.msy, b_bmsy=boot.b_bmsy, f_fmsy=boot.f_fmsy)
        values["p_above_bmsy"] = boot.p_above_bmsy
    return values


def public_fit(fit: StockFit) -> DynamicFit:
    """The same fit, named as in the JSON."""
    stock, trajectory = fit.stock, fit.trajectory
    years = stock.index_years
    return DynamicFit(
        options={**fit.model._asdict(), "indices": list(stock.names)},
        values=_values(fit),
        has_optimum=fit.has_optimum,
        warnings=fit.warnings,
        projections=[named_projection(each) for each in fit.projections],
        year=stock.year,
        biomass=trajectory.biomass.middle,
        b_bmsy=trajectory.b_bmsy.middle,
        f_fmsy=trajectory.f_fmsy.middle,
        fitted=np.array([index.fitted.middle[:years] for index in fit.indices]),
        residuals=np.array([index.residuals[:years] for index in fit.indices]),
        bands={
            name: band.limits for name, band in zip(trajectory._fields, trajectory) if band.limits is not None
        },
        peels=[peel.b_bmsy.middle for peel in fit.retrospective.peels] if fit.retrospective else [],
    )
