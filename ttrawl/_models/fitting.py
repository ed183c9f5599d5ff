"""From an experiment and a choice of model to a finished fit: search, errors, goodness and doubts."""

import math
from typing import Any

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import NORMAL_95, student_95
from fishcore.solvers.newton_stack import as_columns
from ttrawl._models.choices import ModelChoice
from ttrawl._models.curves.mesh import MESH_CURVES
from ttrawl._models.designs.contact import ContactModel, essential
from ttrawl._models.designs.trawl import EVEN_SPLIT
from ttrawl._models.experiment import Experiment, Preparation
from ttrawl._models.inference import diagnosis, goodness, uncertainty
from ttrawl._models.inference.bootstrap import bootstrap_parameters
from ttrawl._models.inference.hauls import haul_count, haul_covariance
from ttrawl._models.inference.holt import holt_regression
from ttrawl._models.inference.modes import modes_and_spreads
from ttrawl._models.inference.resampling import Resampling
from ttrawl._models.likelihood import log_shares
from ttrawl._models.result import Fit
from ttrawl._models.search import Search, search


class Fitter:
    """Fits models to one experiment. It keeps its searches, for the tests of a split and of contact."""

    def __init__(self, experiment: Experiment) -> None:
        self._experiment = experiment
        self._searches: dict[ModelChoice, Search] = {}

    def _search(self, choice: ModelChoice) -> Search:
        if choice not in self._searches:
            found = search(self._experiment, choice)
            if isinstance(found.model, ContactModel):
                logit = self._search(choice._replace(curve="logit"))
                found = found._replace(best=found.model.settled(found.best, logit.best))
            self._searches[choice] = found
        return self._searches[choice]

    def _estimates(self, choice: ModelChoice, expected: Floats) -> tuple[dict[str, Any], Floats]:
        """The estimates with their errors and tests; and the covariance of theta that a band should use."""
        experiment, found = self._experiment, self._search(choice)
        model, point = found.model, found.best.point
        values: dict[str, Any] = uncertainty.estimates_with_errors(
            model, experiment.data, experiment.in_cells(expected), point
        )
        spread = uncertainty.plain_covariance(model, experiment.data, point)
        if experiment.catch.hauls is not None:
            values["hauls"] = haul_count(experiment)
            if between := haul_covariance(experiment, model, point, spread):
                values |= uncertainty.haul_errors(model, point, between)
                spread = between.matrix * (student_95(between.df) / NORMAL_95) ** 2
        if choice.split == "estimated":
            values |= goodness.split_test(
                found.best.value, self._search(choice._replace(split=EVEN_SPLIT)).best.value
            )
        if choice.curve == "contact":
            values |= goodness.contact_test(
                found.best.value, self._search(choice._replace(curve="logit")).best.value
            )
            values |= uncertainty.at_full_contact(values)
        if choice.curve in MESH_CURVES and choice.curve != "logistic":
            values |= modes_and_spreads(model, point, values, experiment.classes.meshes, choice.curve)
        return values, spread

    @np.errstate(all="ignore")  # a curve at the edge of its model overflows, and is diagnosed as such
    def fit(self, choice: ModelChoice, resampling: Resampling) -> Fit:
        """Fit one model. Raises TooFewClasses if the data cannot identify it."""
        experiment, found = self._experiment, self._search(choice)
        classes, data = experiment.classes, experiment.data
        model, estimate = found.model, found.best.point

        points = np.array([estimate])
        estimates = model.estimates(as_columns(points))
        has_maximum = found.best.finite and bool(np.isfinite(sum(essential(estimates))).all())
        fitted_log_shares = np.array(log_shares(model.log_weights(estimate)(data.length), data))
        fitted_log_shares = fitted_log_shares[:, experiment.cell_of_class]
        if not has_maximum:
            fitted_log_shares *= np.nan
        agreement = goodness.goodness_of_fit(classes, fitted_log_shares, len(estimate))

        summed = goodness.pooled(classes, agreement.expected, len(estimate)).goodness.statistics
        statistics = agreement.statistics | {
            f"pooled_{name}": summed[name] for name in ("deviance", "df", "p_value")
        }

        values: dict[str, Any]
        numbers, spread = np.zeros(0, np.intp), None
        if has_maximum:
            values, spread = self._estimates(choice, agreement.expected)
            if resampling.replicates:
                replicates, numbers = bootstrap_parameters(experiment, found, resampling)
                values |= uncertainty.bootstrap_errors(model, replicates, resampling.replicates)
                points = np.concatenate([points, replicates])
            warnings = diagnosis.doubts(values, classes.lengths)
        else:
            values = uncertainty.missing_estimates(list(estimates))
            warnings = [diagnosis.explain_no_maximum(found)]
        holt = holt_regression(experiment.catch) if classes.design == "two-mesh" else {}

        return Fit(
            design=classes.design,
            curve=choice.curve,
            options=_public_options(choice, experiment.preparation),
            values={**values, **statistics, "residuals": agreement.residuals.tolist(), **holt},
            has_maximum=has_maximum,
            warnings=tuple(warnings),
            lengths=classes.lengths,
            counts=classes.counts.T,
            expected=agreement.expected.T,
            residuals=agreement.residuals,
            _model=model,
            _points=points,
            _replicates=numbers,
            _spread=spread,
        )


def ranked_by_aic(fits: list[Fit]) -> list[Fit]:
    """The best first, and those without a maximum last."""
    return sorted(fits, key=lambda fit: fit.values["aic"] if fit.has_maximum else math.inf)


def _public_options(choice: ModelChoice, preparation: Preparation) -> dict[str, Any]:
    options = {"split": choice.split, "power": choice.power, **preparation._asdict()}
    return {name: value for name, value in options.items() if value is not None}
