"""The result of `ttrawl hauls`, in the user's own units."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.distributions import f_tail, student_95
from ttrawl._models.curves.parameters import Parameter
from ttrawl._models.curves.trawl import L50, SR
from ttrawl._models.designs.trawl import Split
from ttrawl._models.inference.goodness import Goodness
from ttrawl._models.inference.uncertainty import Estimate, wald
from ttrawl._models.mixed.design import Design, Setting, Term
from ttrawl._models.mixed.hauls import Hauls
from ttrawl._models.mixed.likelihood import LN_9

LN_SR = Parameter("ln_sr", written="ln SR")


def logit_retention(lengths: Floats, l50: Floats | float, sr: Floats | float) -> Floats:
    """r = 1 / (1 + 9^(-(length - L50) / SR))."""
    return np.asarray(0.5 + 0.5 * np.tanh(0.5 * LN_9 * (lengths - l50) / sr))


class Variation(NamedTuple):
    """Between hauls, beyond what the covariates explain."""

    sd_l50: float
    sd_ln_sr: float
    correlation: float  # of those two; NaN if either SD is 0
    sd_logit_split: float | None


class Prediction(NamedTuple):
    """The mean curve at some values of the covariates."""

    setting: Setting
    l50: Estimate
    sr: Estimate
    new_haul_l50: tuple[float, float]  # the range that holds the L50 of 95% of new hauls


class Effect(NamedTuple):
    """Of one more unit of a numeric covariate, or of a level in place of the first."""

    term: Term
    l50: Estimate
    ln_sr: Estimate
    l50_p_value: float
    ln_sr_p_value: float


class Regression(NamedTuple):
    """L50 and ln SR as linear functions of the covariates."""

    design: Design
    coefficients: Floats  # those of L50, then those of ln SR, each with an entry a column of X
    covariance: Floats
    variation: Variation
    df: int  # for Student's t

    def at(self, row: Floats) -> tuple[Floats, Floats]:
        """L50 and ln SR for a row of X, and their covariance."""
        both = np.kron(np.eye(2), row)
        return both @ self.coefficients, both @ self.covariance @ both.T

    def estimate(self, parameter: Parameter, value: float, error: float) -> Estimate:
        """With its interval by Student's t."""
        interval = wald(parameter, float(value), float(error), student_95(self.df))
        return Estimate(parameter, float(value), interval, fisher_error=None)

    @np.errstate(all="ignore")  # far outside the covariates' range, SR overflows
    def predict(self, setting: Setting) -> Prediction:
        """A new haul differs from the mean by the SD between hauls, and by the error of that mean."""
        (l50, ln_sr), covariance = self.at(self.design.row(setting))
        l50_error, ln_sr_error = np.sqrt(covariance.diagonal())
        reach = student_95(self.df) * np.hypot(l50_error, self.variation.sd_l50)
        return Prediction(
            {**self.design.reference, **setting},
            self.estimate(L50, l50, l50_error),
            self.estimate(SR, np.exp(ln_sr), np.exp(ln_sr) * ln_sr_error),
            (float(l50 - reach), float(l50 + reach)),
        )

    def effects(self) -> list[Effect]:
        """One for each column of X after the intercept."""
        found = []
        for term, row in zip(self.design.terms, np.eye(len(self.design.terms) + 1)[1:]):
            values, covariance = self.at(row)
            errors = np.sqrt(covariance.diagonal())
            l50, ln_sr = map(self.estimate, (L50, LN_SR), values / term.scale, errors / term.scale)
            p_values = [f_tail(t * t, 1, self.df) for t in (values / errors).tolist()]
            found.append(Effect(term, l50, ln_sr, *p_values))
        return found


class HaulCurves(NamedTuple):
    """An entry a haul. The split is None for a covered codend."""

    l50: Floats
    sr: Floats
    split: Floats | None


class HaulsFit(NamedTuple):
    """All that `ttrawl hauls` found."""

    hauls: Hauls
    split_choice: Split | None
    uses_expected: bool  # whether the expected information had to stand in for the observed
    regression: Regression
    mean: Prediction  # for the average haul
    split: Estimate | None
    effects: list[Effect]
    predictions: list[Prediction]
    within_model: HaulCurves
    own: HaulCurves  # each haul fitted alone; NaN where that has no finite maximum
    own_l50_errors: Floats
    own_sr_errors: Floats
    pooled: Goodness  # of the hauls' curves, with the rows of each length summed
    warnings: list[str]
