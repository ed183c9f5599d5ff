"""What `ttrawl fit` found, as each of its reports takes it."""

from typing import NamedTuple

from ttrawl._models.choices import ModelChoice
from ttrawl._models.experiment import Experiment
from ttrawl._models.result import Fit
from ttrawl._tables.request import Reading


class FitResults(NamedTuple):
    """Every model that was fitted to one table."""

    reading: Reading
    experiment: Experiment
    fits: list[Fit]  # in order of AIC

    @property
    def best(self) -> Fit:
        """The fit with the lowest AIC. It lacks a maximum only if all do."""
        return self.fits[0]


def fit_name(fit: Fit) -> str:
    """Such as "logit, split 0.5"."""
    return ModelChoice(fit.curve, fit.options.get("split"), fit.options.get("power")).name


def has_bootstrap(fit: Fit) -> bool:
    """Whether the fit has bootstrap errors and a band."""
    return "boot_replicates" in fit.values
