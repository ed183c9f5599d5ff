"""From a catch with hauls and covariates to the finished mixed model (Fryer 1991), fitted in one stage."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats
from fishcore.errors import InputError
from ttrawl._models.catch import Catch
from ttrawl._models.choices import ModelChoice
from ttrawl._models.comparison.binomial import share_of
from ttrawl._models.curves.trawl import L50, SR, Logit
from ttrawl._models.designs.trawl import EVEN_SPLIT, SPLIT, Split
from ttrawl._models.experiment import Preparation, prepare_experiment
from ttrawl._models.inference import diagnosis, goodness
from ttrawl._models.inference.uncertainty import Estimate
from ttrawl._models.mixed import laplace
from ttrawl._models.mixed.checks import warnings_about
from ttrawl._models.mixed.design import Design, Setting, make_design
from ttrawl._models.mixed.hauls import Hauls
from ttrawl._models.mixed.likelihood import HaulRows
from ttrawl._models.mixed.own_fits import own_fits
from ttrawl._models.mixed.result import (
    HaulCurves,
    HaulsFit,
    Regression,
    Variation,
)
from ttrawl._models.search import Search, search

_ORDINARY_START = 2  # among the search's starts, the one with a middling selection range
_STARTING_SDS = (0.15, 0.03)  # standardised; a later one is tried only if the last found no maximum


class _Scale(NamedTuple):
    """The mean and SD of the lengths caught, by which they are standardised."""

    mean: float
    sd: float

    def curves(self, standardised: Floats, split: Split | None) -> HaulCurves:
        l50, log_sr, *split_logit = standardised.T
        fixed = np.where(np.isnan(l50), np.nan, split) if isinstance(split, float) else None
        splits = share_of(split_logit[0]) if split_logit else fixed
        return HaulCurves(self.mean + self.sd * l50, self.sd * np.exp(log_sr), splits)


def _problem(hauls: Hauls, design: Design, split: Split | None, scale: _Scale) -> laplace.Problem:
    catch, count = hauls.catch, len(hauls.first_rows)
    offset = np.log(catch.fractions[0]) - np.log(catch.fractions[1])
    if isinstance(split, float):
        offset += math.log(split / (1.0 - split))
    haul = np.repeat(np.arange(count), np.diff(hauls.first_rows, append=len(catch.lengths)))
    standardised = (catch.lengths - scale.mean) / scale.sd
    rows = HaulRows(haul, standardised, catch.counts[0], catch.counts.sum(axis=0), offset, split is not None)
    # The fixed effects are those of L50, then those of ln SR, then any split's logit.
    matrix, has_split = design.matrix(count), int(split == "estimated")
    size = matrix.shape[1]
    effects = np.zeros((count, 2 + has_split, 2 * size + has_split))
    effects[:, 0, :size] = effects[:, 1, size : 2 * size] = matrix
    effects[:, 2:, -1] = 1.0
    return laplace.Problem(rows, effects)


def _maximum(problem: laplace.Problem, summed: Search, scale: _Scale) -> laplace.Mode | None:
    """Start every haul on the curve of the summed catch, or else on an ordinary curve."""
    point = summed.best.point if summed.best.finite else summed.starts[_ORDINARY_START]
    given, terms = summed.model.quantities(point), problem.design.shape[2] // 2
    start = np.zeros(problem.design.shape[2])
    start[0], start[terms] = (given[L50] - scale.mean) / scale.sd, math.log(given[SR] / scale.sd)
    start[2 * terms :] = point[2:]  # the logit of an estimated split
    return next(filter(None, (laplace.maximise(problem, start, sd) for sd in _STARTING_SDS)), None)


def _refusal(summed: Search, design: Design, split: Split | None) -> InputError:
    if not summed.best.finite:
        cause = f"even the summed catch has {diagnosis.explain_no_maximum(summed)}"
    else:
        cause = "the hauls hold too few fish near L50 to settle the curve and its variation"
        cause += ", perhaps at just one level of a covariate" * bool(design.terms)
    message = f"the model cannot be fitted: {cause}"
    if split == "estimated":
        message += ". If the two gears fish equally, try " + remedy("--split", str(EVEN_SPLIT))
    return InputError(message)


def _regression(mode: laplace.Mode, design: Design, scale: _Scale) -> Regression:
    """Back in the unit of length."""
    size = len(design.terms) + 1
    units = np.repeat([scale.sd, 1.0], size)
    coefficients = mode.point.fixed[: 2 * size] * units
    coefficients[[0, size]] += scale.mean, math.log(scale.sd)
    covariance = np.linalg.inv(mode.information)[: 2 * size, : 2 * size] * np.outer(units, units)
    sd_l50, sd_ln_sr, *sd_split = np.linalg.norm(mode.factor, axis=1).tolist()
    correlation = (
        np.sign(mode.factor[0, 0]) * mode.factor[1, 0] / sd_ln_sr if sd_l50 and sd_ln_sr else math.nan
    )
    variation = Variation(scale.sd * sd_l50, sd_ln_sr, float(correlation), sd_split[0] if sd_split else None)
    return Regression(design, coefficients, covariance, variation, df=len(mode.point.random) - size)


def _split(mode: laplace.Mode, regression: Regression) -> Estimate:
    split = float(share_of(mode.point.fixed[-1]))
    logit_error = math.sqrt(np.linalg.inv(mode.information)[-1, -1])
    return regression.estimate(SPLIT, split, split * (1.0 - split) * logit_error)


def _pooled(catch: Catch, log_odds: Floats, parameter_count: int) -> goodness.Goodness:
    expected = catch.counts.sum(axis=0) * share_of(np.array([log_odds, -log_odds]))
    return goodness.pooled(catch, expected, parameter_count).goodness


@np.errstate(all="ignore")
def fit_hauls(hauls: Hauls, split: Split | None, settings: Sequence[Setting] = ()) -> HaulsFit:
    """`split` is None for a covered codend. Raises InputError if the hauls cannot bear the model."""
    catch, design = hauls.catch, make_design(hauls.covariates, len(hauls.first_rows))
    summed = search(prepare_experiment(catch, Preparation("raised")), ModelChoice(Logit.name, split))
    fish = catch.counts.sum(axis=0)
    middle = float(np.average(catch.lengths, weights=fish))
    scale = _Scale(middle, math.sqrt(np.average((catch.lengths - middle) ** 2, weights=fish)))
    problem = _problem(hauls, design, split, scale)
    mode = _maximum(problem, summed, scale)
    if mode is None:
        problem = problem._replace(uses_expected=True)
        mode = _maximum(problem, summed, scale)
    if mode is None:
        raise _refusal(summed, design, split)

    regression, curves = _regression(mode, design, scale), mode.point.curves(problem, mode.factor)
    mean, mean_split = regression.predict({}), _split(mode, regression) if split == "estimated" else None
    own, own_errors = own_fits(problem.rows, curves)
    own_curves = scale.curves(own, split)
    fit = HaulsFit(
        hauls=hauls,
        split_choice=split,
        uses_expected=problem.uses_expected,
        regression=regression,
        mean=mean,
        split=mean_split,
        effects=regression.effects(),
        predictions=[*map(regression.predict, settings)],
        within_model=scale.curves(curves, split),
        own=own_curves,
        own_l50_errors=scale.sd * own_errors[:, 0],
        own_sr_errors=own_curves.sr * own_errors[:, 1],
        pooled=_pooled(catch, problem.rows.log_odds(curves), curves.shape[1]),
        warnings=hauls.warnings,
    )
    return fit._replace(warnings=[*fit.warnings, *warnings_about(fit)])
