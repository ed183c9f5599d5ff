"""From an experiment and a choice of model to a finished fit: search, errors, goodness and doubts."""

import math
from typing import Any

import numpy as np

from fishcore.solvers.newton_stack import as_columns
from ttrawl._models.choices import ModelChoice
from ttrawl._models.designs.trawl import EVEN_SPLIT
from ttrawl._models.experiment import Experiment, Preparation
from ttrawl._models.inference import diagnosis, goodness, uncertainty
from ttrawl._models.inference.bootstrap import bootstrap_parameters
from ttrawl._models.inference.holt import holt_regression
from ttrawl._models.inference.resampling import Resampling
from ttrawl._models.likelihood import log_shares
from ttrawl._models.result import Fit
from ttrawl._models.search import Search, search


class Fitter:
    """Fits models to one experiment. It keeps its searches, since the test of a split reuses one."""

    def __init__(self, experiment: Experiment) -> None:
        self._experiment = experiment
        self._searches: dict[ModelChoice, Search] = {}

    def _search(self, choice: ModelChoice) -> Search:
        if choice not in self._searches:
            self._searches[choice] = search(self._experiment, choice)
        return self._searches[choice]

    @np.errstate(all="ignore")  # a curve at the edge of its model overflows, and is diagnosed as such
    def fit(self, choice: ModelChoice, resampling: Resampling) -> Fit:
        """Fit one model. Raises TooFewClasses if the data cannot identify it."""
        experiment, found = self._experiment, self._search(choice)
        classes, data = experiment.classes, experiment.data
        model, estimate = found.model, found.best.point

        points = np.array([estimate])
        estimates = model.estimates(as_columns(points))
        has_maximum = found.best.finite and bool(np.isfinite(sum(estimates.values())).all())
        fitted_log_shares = np.array(log_shares(model.log_weights(estimate)(data.length), data))
        if not has_maximum:
            fitted_log_shares *= np.nan
        agreement = goodness.goodness_of_fit(classes, fitted_log_shares, len(estimate))

        if has_maximum:
            values = uncertainty.estimates_with_errors(model, data, agreement.expected, estimate)
            if choice.split == "estimated":
                even = self._search(choice._replace(split=EVEN_SPLIT))
                values |= goodness.split_test(found.best.value, even.best.value)
            if resampling.replicates:
                replicates = bootstrap_parameters(experiment, found, resampling)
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
            values={**values, **agreement.statistics, "residuals": agreement.residuals.tolist(), **holt},
            has_maximum=has_maximum,
            warnings=tuple(warnings),
            lengths=classes.lengths,
            counts=classes.counts.T,
            expected=agreement.expected.T,
            residuals=agreement.residuals,
            _model=model,
            _points=points,
        )


def ranked_by_aic(fits: list[Fit]) -> list[Fit]:
    """The best first, and those without a maximum last."""
    return sorted(fits, key=lambda fit: fit.values["aic"] if fit.has_maximum else math.inf)


def _public_options(choice: ModelChoice, preparation: Preparation) -> dict[str, Any]:
    options = {"split": choice.split, "power": choice.power, **preparation._asdict()}
    return {name: value for name, value in options.items() if value is not None}
