"""Fits every model to every group of a trial, and compares the groups."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from fishcore.errors import InputError, listed, quoted
from ttrawl._models.catch import Catch
from ttrawl._models.choices import ModelChoice
from ttrawl._models.experiment import Experiment, Preparation, prepare_experiment
from ttrawl._models.fitting import Fitter, ranked_by_aic
from ttrawl._models.inference import diagnosis, indicators
from ttrawl._models.inference.differences import Difference, difference
from ttrawl._models.inference.resampling import Resampling
from ttrawl._models.result import Fit
from ttrawl._models.search import TooFewClasses


class Plan(NamedTuple):
    """What to do with each group."""

    preparation: Preparation
    choices: Sequence[ModelChoice]
    resampling: Resampling
    at: Sequence[float] | None = None
    mls: float | None = None


class Group(NamedTuple):
    """Every model that was fitted to one gear, species or haul; or to a whole table."""

    name: str | None
    catch: Catch  # with its empty rows
    experiment: Experiment
    resampling: Resampling
    fits: list[Fit]  # in order of AIC

    @property
    def best(self) -> Fit:
        """The fit with the lowest AIC. It lacks a maximum only if all do."""
        return self.fits[0]


class Trial(NamedTuple):
    """All that `ttrawl fit` found."""

    groups: list[Group]
    differences: list[Difference]  # of each later group's best fit from the first's
    warnings: list[str]


def _fit_group(name: str | None, catch: Catch, plan: Plan, number: int) -> tuple[Group, list[str]]:
    """A model with too many parameters is passed over, with a warning, unless all have."""
    experiment, resampling = (
        prepare_experiment(catch, plan.preparation),
        plan.resampling._replace(group=number),
    )
    fitter = Fitter(experiment)
    fits, warnings, refusals = [], [], []
    for choice in plan.choices:
        try:
            fits.append(fitter.fit(choice, resampling))
        except TooFewClasses as error:
            refusals.append(f"{choice.name}: {error}")
        else:
            warnings += [f"{choice.name}: {warning}" for warning in fits[-1].warnings]
    if not fits:
        raise InputError(refusals[0])
    group = Group(name, catch, experiment, resampling, ranked_by_aic(fits))
    return group, warnings + refusals + diagnosis.doubts_of_the_best(group.best)


def _with_lengths(group: Group, plan: Plan, entered: indicators.Population | None) -> Group:
    """Add what --at and --mls ask for."""
    fits = []
    for fit in group.fits:
        extra: dict[str, Any] = {}
        if fit.has_maximum and plan.at:
            extra |= {"at": list(plan.at), "r": fit.retention(plan.at).tolist()}
            if group.resampling.replicates:
                extra["boot_lower_r"], extra["boot_upper_r"] = (each.tolist() for each in fit.band(plan.at))
        if fit.has_maximum and entered and plan.mls:
            extra |= indicators.indicators(fit, entered, plan.mls)
        fits.append(dataclasses.replace(fit, values=fit.values | extra))
    return group._replace(fits=fits)


def _outside_the_data(groups: Sequence[Group], plan: Plan) -> list[str]:
    lengths = np.concatenate([group.experiment.catch.lengths for group in groups])
    caught = f"outside the lengths caught, {lengths.min():g} to {lengths.max():g}"
    warnings = []
    if beyond := [f"{each:g}" for each in plan.at or () if not lengths.min() <= each <= lengths.max()]:
        warnings.append(f"--at {listed(beyond)}: {caught}, so the curve there is an extrapolation")
    if plan.mls and not lengths.min() < plan.mls <= lengths.max():
        warnings.append(f"--mls {plan.mls:g}: {caught}, so every fish is on one side of it")
    return warnings


def fit_trial(catches: Mapping[str | None, Catch], plan: Plan) -> Trial:
    """A group that cannot be fitted is left out, with a warning, unless all are."""
    groups, warnings, refusals = [], [], []
    for number, (name, catch) in enumerate(catches.items()):
        prefix = "" if name is None else f"{quoted(name)}: "
        try:
            group, own_warnings = _fit_group(name, catch, plan, number)
        except InputError as error:
            refusals.append(f"{prefix}{error}")
        else:
            groups.append(group)
            warnings += [prefix + each for each in own_warnings]
    if not groups:
        raise InputError(refusals[0])
    warnings += [f"{each}, so it is not fitted" for each in refusals] + _outside_the_data(groups, plan)

    entered = None
    if plan.mls:
        entered = indicators.population(
            [each.experiment.catch for each in groups], [each.resampling for each in groups]
        )
    groups = [_with_lengths(group, plan, entered) for group in groups]
    fitted = [group for group in groups if group.best.has_maximum]
    differences = [
        difference((str(later.name), str(fitted[0].name)), later.best, fitted[0].best, plan.at)
        for later in fitted[1:]
    ]
    return Trial(groups, differences, warnings)
