"""From a catch and a choice of model to a finished fit."""

import functools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import InputError
from fishcore.solvers.distributions import chi_square_tail
from fishcore.solvers.newton import Maximum, highest, maximise
from fishcore.solvers.newton_stack import as_columns
from ttrawl._models import uncertainty
from ttrawl._models.bootstrap import bootstrap_parameters
from ttrawl._models.catch import COMPARTMENTS, MAX_CLASSES, MAX_COUNT, Catch, raised, sum_by_length
from ttrawl._models.holt import holt_regression
from ttrawl._models.likelihood import Classes, Model, log_likelihood, log_shares
from ttrawl._models.mesh_models import mesh_model
from ttrawl._models.result import Fit
from ttrawl._models.trawl_model import TrawlModel


class TooFewClasses(InputError):
    """The data have fewer lengths than this model needs; a simpler one may do."""


class Resampling(NamedTuple):
    replicates: int = 0
    seed: int = 1
    progress: Callable[[int, int], None] | None = None


class _Search(NamedTuple):
    model: Model
    found: Maximum
    starts: list[list[float]]
    peaks: list[Maximum]  # the finite maxima, local ones included


def _parameter_count(curve: str, options: dict[str, Any]) -> int:
    shape = {"richards": 3, "binormal": 5}.get(curve, 2)
    return shape + ("estimated" in (options.get("split"), options.get("power")))


def _no_maximum(curve: str, point: list[float], is_trawl: bool) -> str:
    cause = "the likelihood keeps rising towards the edge of the model"
    if is_trawl and point[1] < -3 and not (curve == "richards" and point[2] > 3):
        cause = (
            "the selection range shrinks to 0, because one length divides the fish kept from the fish lost"
        )
    elif curve == "richards" and abs(point[2]) > 4:
        cause = (
            "delta goes to 0, which is the loglog curve"
            if point[2] < 0
            else "delta goes to infinity, which is an exponential curve capped at 1"
        )
    elif is_trawl and point[1] > 5:
        cause = "retention does not rise with length (are the two catches swapped?)"
    elif is_trawl and abs(point[0]) > 3:
        cause = "retention is still rising, or already complete, over all the lengths caught"
    elif not is_trawl and curve not in ("logistic", "binormal"):
        cause = "the catches do not show a curve that peaks at a positive length"
    return f"no finite maximum, so no estimates: {cause}"


def _local_maximum(model: Model, peak: Maximum, edge: Maximum) -> str:
    values = model.estimates(peak.point)
    return (
        f"; a local maximum at L50 {values['l50']:.5g}, SR {values['sr']:.5g} is lower in log-likelihood "
        f"by {edge.value - peak.value:.2g}"
    )


class Experiment:
    """The classes to be fitted, shared by all the models that are tried on them."""

    def __init__(self, catch: Catch, raise_hauls: bool = False, min_count: int = 1) -> None:
        self.catch = catch = catch.rows(catch.counts.sum(axis=0) > 0)
        if not len(catch.lengths):
            raise InputError("every count is 0")
        if len(catch.lengths) > MAX_CLASSES or catch.counts.max() > MAX_COUNT:
            raise InputError(f"more than the limit of {MAX_CLASSES:,} classes, or {MAX_COUNT:g} fish in one")
        self._is_trawl = catch.design in COMPARTMENTS
        if not self._is_trawl and catch.lengths.min() <= 0:
            raise InputError("a length with fish must be above 0")
        self._raise_hauls = raise_hauls
        pooled = catch
        if raise_hauls:
            lengths, counts = raised(catch, catch.counts)
            pooled = Catch(catch.design, lengths, counts, np.ones(counts.shape), None, catch.meshes)
        self._kept = pooled.counts.sum(axis=0) >= (min_count if min_count > 1 else 0)
        self.classes = classes = pooled.rows(self._kept)
        self._data = Classes(classes.lengths, list(classes.counts), list(np.log(classes.fractions)))
        self._searches: dict[tuple[object, ...], _Search] = {}

    def _to_classes(self, counts: Array) -> Array:
        return np.asarray((raised(self.catch, counts)[1] if self._raise_hauls else counts)[..., self._kept])

    def _model(self, curve: str, options: dict[str, Any]) -> Model:
        classes = self.classes
        lengths = np.sort(classes.lengths)
        distinct = len(lengths) and 1 + np.count_nonzero(np.diff(lengths) > 1e-9 * lengths[-1:] + 1e-50)
        needed = max(2, -(-_parameter_count(curve, options) // (len(classes.counts) - 1)))
        if distinct < needed:
            raise TooFewClasses(f"this fit needs fish in {needed} length classes, not {distinct}")
        if not self._is_trawl:
            return mesh_model(curve, classes.meshes, options["power"], self._data)
        lengths, counts = sum_by_length(classes.lengths, classes.counts)
        rows = [Classes(length, row, ()) for length, row in zip(lengths.tolist(), counts.T.tolist())]
        return TrawlModel(curve, options.get("split"), rows)

    def _search(self, curve: str, options: dict[str, Any]) -> _Search:
        key = curve, options.get("split"), options.get("power")
        if key not in self._searches:
            model = self._model(curve, options)
            starts = model.starts([self._data])
            objective = functools.partial(log_likelihood, model, [self._data])
            ends = [maximise(objective, start) for start in starts]
            self._searches[key] = _Search(model, highest(ends), starts, [end for end in ends if end.finite])
        return self._searches[key]

    def _goodness(self, logs: Array, parameters: int) -> tuple[dict[str, Any], Array, Array]:
        """The statistics of fit, the expected counts and the residuals, from the log shares."""
        counts = self.classes.counts
        fish = counts.sum(axis=0)
        expected = fish * np.exp(logs)
        surprise = np.where(counts > 0, counts * (np.log(counts / fish) - logs), 0.0) + 0.0 * logs
        cells = np.maximum(2.0 * (surprise - counts + expected), 0.0)
        if self.classes.design == "gillnet":
            residuals = (np.sign(counts - expected) * np.sqrt(cells)).T
        else:
            residuals = np.sign(counts - expected)[0 if self._is_trawl else 1] * np.sqrt(cells.sum(axis=0))
        factorials = [
            math.fsum(math.lgamma(n + 1.0) for n in each.ravel().tolist()) for each in (fish, counts)
        ]
        loglik = factorials[0] - factorials[1] + float((counts * logs).sum())
        deviance, df = float(cells.sum()), len(fish) * (len(counts) - 1) - parameters
        testable = df > 0 and math.isfinite(deviance)
        values = {
            "loglik": loglik,
            "aic": 2.0 * (parameters - loglik),
            "deviance": deviance,
            "df": df,
            "p_value": chi_square_tail(deviance, df) if testable else math.nan,
            "dispersion": deviance / df if testable else math.nan,
            "classes": len(fish),
            "fish": round(fish.sum()) if abs(fish.sum() - round(fish.sum())) < 1e-6 else float(fish.sum()),
            "residuals": residuals.tolist(),
        }
        return values, expected, residuals

    def _split_test(self, curve: str, options: dict[str, Any], found: Maximum) -> dict[str, float]:
        """The likelihood-ratio test of an even split."""
        statistic = max(0.0, 2.0 * (found.value - self._search(curve, {**options, "split": 0.5}).found.value))
        return {"split_test_statistic": statistic, "split_test_p_value": chi_square_tail(statistic, 1)}

    @np.errstate(all="ignore")
    def fit(self, curve: str, options: dict[str, Any], resampling: Resampling) -> Fit:
        model, found, starts, peaks = self._search(curve, options)
        data, points = self._data, np.array([found.point])
        estimates = model.estimates(as_columns(points))
        has_maximum = found.finite and bool(np.isfinite(sum(estimates.values())).all())
        logs = np.array(log_shares(model.log_weights(found.point)(data.length), data))
        statistics, expected, residuals = self._goodness(
            logs if has_maximum else logs * np.nan, len(found.point)
        )
        if has_maximum:
            values: dict[str, Any] = uncertainty.estimates_with_errors(model, data, expected, found.point)
            if options.get("split") == "estimated":
                values |= self._split_test(curve, options, found)
            if resampling.replicates:
                replicates = bootstrap_parameters(
                    model, self.catch, data, self._to_classes, [found.point, *starts], *resampling
                )
                values |= uncertainty.bootstrap_errors(model, replicates, resampling.replicates)
                points = np.concatenate([points, replicates])
            warnings = uncertainty.doubts(values, data.length)
        else:
            prefixes = "", "se_", "fisher_se_", "lower_", "upper_"
            values = {prefix + name: math.nan for prefix in prefixes for name in estimates}
            warnings = [_no_maximum(curve, found.point, self._is_trawl)]
            if self._is_trawl and peaks and not found.finite:
                warnings[0] += _local_maximum(model, highest(peaks), found)
        values |= statistics
        if self.catch.design == "two-mesh":
            values |= holt_regression(self.catch)
        observed = data.length, self.classes.counts.T, expected.T, residuals
        return Fit(
            self.catch.design, curve, options, values, has_maximum, tuple(warnings), *observed, model, points
        )
