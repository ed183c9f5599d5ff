"""The JSON and the two CSV files of `prodfit assess`."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.reports.exports import Cell
from prodfit._models.assess.result import Assessment, Draws, Parameter
from prodfit._models.dynamic.result import named_limits, named_projection, named_retrospective
from prodfit._reports.assess.verdicts import checks
from prodfit._reports.through_time.rows import grouped, table_of, year_records


class Assessed(NamedTuple):
    """One stock of a run."""

    group: str | None  # its value in the --by column
    fit: Assessment


def _values(fit: Assessment) -> dict[str, object]:
    estimates = {
        "msy": fit.msy,
        "k": fit.k,
        "bmsy": fit.bmsy,
        "r": fit.r,
        "fmsy": fit.fmsy,
        "m": fit.m,
        "b1_k": fit.initial,
        "process_sd": fit.process_sd,
        "b_bmsy": fit.b_bmsy,
        "f_fmsy": fit.f_fmsy,
    }
    return {
        **{name: estimate.value for name, estimate in estimates.items()},
        **named_limits("", **estimates),
        "p_above_bmsy": fit.p_above_bmsy,
        **{f"p_{colour}": share for colour, share in fit.kobe._asdict().items()},
        "advice": fit.advice,
        "q": [index.q for index in fit.indices],
        "sigma": [index.sigma for index in fit.indices],
        "runs_z": [index.runs_z for index in fit.indices],
        **named_retrospective(fit.retrospective),
        **({"mase": [each.mase for each in fit.hindcasts]} if fit.hindcasts else {}),
        "scale_from_prior": fit.scale.is_from_prior,
        "draws": fit.precision.draws,
        "effective_draws": round(fit.precision.effective),
        "mc_error_msy": fit.msy_error,
        "mc_error_b_bmsy": fit.b_bmsy_error,
    }


def _prior(parameter: Parameter) -> dict[str, object]:
    prior, (median, lower, upper) = parameter.prior, parameter.posterior
    return {
        "name": prior.name,
        **({} if parameter.owner is None else {"index": parameter.owner}),
        "median": prior.median,
        "sd": prior.sd,
        "is_default": prior.is_default,
        "posterior": {"median": median, "lower": lower, "upper": upper},
    }


def _paths(fit: Assessment) -> dict[str, object]:
    paths: dict[str, object] = {"year": [int(year) for year in fit.stock.biomass_year]}
    for name, (middle, limits) in fit.trajectory._asdict().items():
        paths |= {
            name: middle.tolist(),
            f"lower_{name}": limits[0].tolist(),
            f"upper_{name}": limits[1].tolist(),
        }
    return paths


def document(stocks: Sequence[Assessed]) -> dict[str, object]:
    """An entry for each stock."""
    entries = [
        {
            **grouped(group),
            "options": {"indices": list(fit.stock.names)},
            "values": _values(fit),
            "priors": [*map(_prior, fit.parameters)],
            "sensitivity": [each._asdict() for each in fit.sensitivities],
            "checks": [{"check": each.name, "verdict": each.verdict} for each in checks(fit)],
            "paths": _paths(fit),
            "projections": [*map(named_projection, fit.projections)],
        }
        for group, fit in stocks
    ]
    return {"fits": entries}


def year_rows(stocks: Sequence[Assessed]) -> list[Sequence[Cell]]:
    """A header, then a row for each stock and year."""
    return table_of([grouped(group) | record for group, fit in stocks for record in year_records(fit)])


def draw_rows(stocks: Sequence[Assessed]) -> Iterator[Sequence[Cell]]:
    """A header, then a row for each draw from each stock's posterior."""
    names = list(dict.fromkeys(name for _, fit in stocks for name in fit.stock.names))
    yield [*grouped(stocks[0].group), *Draws._fields, *(f"sigma_{name}" for name in names)]
    for group, fit in stocks:
        own = {each.owner: each.draws for each in fit.parameters}
        sigmas = [own.get(name, np.full(fit.precision.draws, np.nan)) for name in names]
        for row in np.transpose([*fit.draws, *sigmas]).tolist():
            yield [*grouped(group).values(), *row]
