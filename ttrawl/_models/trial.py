"""Fits every model to every group of a trial, and compares the groups."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import message_of, option
from fishcore.errors import InputError, counted
from ttrawl._models.catch import Catch
from ttrawl._models.choices import ModelChoice
from ttrawl._models.curves.parameters import Parameter
from ttrawl._models.curves.trawl import L50
from ttrawl._models.experiment import Experiment, Preparation, prepare_experiment
from ttrawl._models.fitting import Fitter
from ttrawl._models.groups import about, each_group, outside_the_catch
from ttrawl._models.inference import diagnosis
from ttrawl._models.inference.differences import Difference, difference
from ttrawl._models.inference.indicators import Population, indicators, population
from ttrawl._models.inference.resampling import Resampling
from ttrawl._models.ranking import WELL_FITTING, Ranking, rank
from ttrawl._models.result import AtLengths, CurveFit
from ttrawl._models.search import TooFewClasses

SELECTION_FACTOR = Parameter("selection_factor", written="selection factor")


class Plan(NamedTuple):
    """What to do with each group."""

    preparation: Preparation
    choices: Sequence[ModelChoice]
    resampling: Resampling
    at: Sequence[float] | None = None
    mls: float | None = None
    mesh_sizes: Sequence[float] | None = None  # in the unit of length: one for all, or one a group
    shared_control: bool = False  # whether the groups are test gears that were fished against one control


class Group(NamedTuple):
    """Every model that was fitted to one gear, species or haul; or to a whole table."""

    name: str | None
    experiment: Experiment
    resampling: Resampling
    ranking: Ranking
    passed_over: list[str]  # the models with too many parameters for this catch, and why

    @property
    def catch(self) -> Catch:
        """With its empty rows."""
        return self.experiment.fished

    @property
    def best(self) -> CurveFit:
        """The fit that gives the answer."""
        return self.ranking.best


class Trial(NamedTuple):
    """All that `ttrawl fit` found."""

    groups: list[Group]
    differences: list[Difference]  # of each later group's best fit from the first's
    differences_by_aic: list[Difference]  # the same, between the fits with the lowest AIC
    warnings: list[str]
    shared_control: bool


def _fit_group(name: str | None, catch: Catch, plan: Plan, number: int) -> Group:
    """A model with too many parameters is passed over, unless all have."""
    experiment = prepare_experiment(catch, plan.preparation)
    resampling = plan.resampling._replace(group=number)
    fitter = Fitter(experiment)
    fits, refusals = [], []
    for choice in plan.choices:
        try:
            fits.append(fitter.fit(choice, resampling))
        except TooFewClasses as error:
            refusals.append(f"{choice.name}: " + message_of(error))
    if not fits:
        raise InputError(refusals[0])
    ranking = rank(fits, experiment.classes)
    return Group(name, experiment, resampling._replace(progress=None), ranking, refusals)


def _bears_on_the_answer(fit: CurveFit, ranking: Ranking) -> bool:
    """A fit that lost matters only if it has no maximum, and yet comes far closer to the catch."""
    is_reported = fit is ranking.best or fit is ranking.by_aic[0]
    return is_reported or not ranking.best.has_maximum or ranking.behind(fit) < -WELL_FITTING


def _warnings(group: Group) -> list[str]:
    """Fits that fail for one reason share one warning."""
    names: dict[str, list[str]] = {}
    for fit in group.ranking.fits:
        if _bears_on_the_answer(fit, group.ranking):
            for warning in fit.warnings:
                names.setdefault(warning, []).append(fit.choice.name)
    warnings = [f"{'; '.join(each)}: " + warning for warning, each in names.items()]
    return [about(group.name, each) for each in warnings + diagnosis.doubts_of_the_best(group.best)]


def _mesh_sizes(names: Sequence[str | None], given: Sequence[float] | None) -> dict[str | None, float]:
    if not given:
        return {}
    if len(given) not in (1, len(names)) or min(given) <= 0:
        wanted = "one size" + (f", or one for each of the {len(names)} groups" if len(names) > 1 else "")
        problem = "each above 0" if min(given) <= 0 else f"not {counted(len(given), 'size')}"
        raise InputError(option("--mesh-size") + f" takes {wanted}, {problem}")
    return {name: given[number % len(given)] for number, name in enumerate(names)}


def _with_extras(fit: CurveFit, plan: Plan, entered: Population | None, mesh_size: float | None) -> CurveFit:
    """Add what the plan asks for beside the curve."""
    if fit.curve is None:
        return fit
    curve = fit.curve
    if plan.at:
        band = curve.band(plan.at) if curve.replicates else None
        fit = fit._replace(at=AtLengths(list(plan.at), curve.retention(plan.at), band))
    if entered and plan.mls:
        fit = fit._replace(indicators=indicators(curve, entered, plan.mls))
    if mesh_size and (l50 := fit.estimate(L50)):
        fit = fit._replace(mesh_size=mesh_size, selection_factor=l50.over(mesh_size, SELECTION_FACTOR))
    return fit


def _differences(fits: Mapping[str | None, CurveFit], at: Sequence[float] | None) -> list[Difference]:
    fitted = [(str(name), fit) for name, fit in fits.items() if fit.has_maximum]
    return [difference((name, fitted[0][0]), fit, fitted[0][1], at) for name, fit in fitted[1:]]


def fit_trial(catches: Mapping[str | None, Catch], plan: Plan) -> Trial:
    """A group that cannot be fitted is left out, with a warning, unless all are."""
    mesh_sizes = _mesh_sizes(list(catches), plan.mesh_sizes)
    fitted, refusals = each_group(catches, lambda name, catch, number: _fit_group(name, catch, plan, number))
    with_fish = [group.experiment.catch for group in fitted.values()]
    entered = population(with_fish, [group.resampling for group in fitted.values()]) if plan.mls else None
    groups = []
    for name, group in fitted.items():
        fits = [_with_extras(fit, plan, entered, mesh_sizes.get(name)) for fit in group.ranking.by_aic]
        groups.append(group._replace(ranking=group.ranking._replace(by_aic=fits)))

    differences = by_aic = _differences({group.name: group.best for group in groups}, plan.at)
    if any(group.best is not group.ranking.by_aic[0] for group in groups):
        by_aic = _differences({group.name: group.ranking.by_aic[0] for group in groups}, plan.at)
    lengths = np.concatenate([catch.lengths for catch in with_fish])
    warnings = [warning for group in groups for warning in _warnings(group)] + refusals
    warnings += outside_the_catch(lengths, plan.at, plan.mls or None, "the curve there is an extrapolation")
    return Trial(groups, differences, by_aic, warnings, plan.shared_control)
