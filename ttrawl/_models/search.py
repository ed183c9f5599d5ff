"""Builds the chosen model, and searches for the highest point of its likelihood."""

import functools
import math
from typing import NamedTuple

import numpy as np

from fishcore.errors import InputError
from fishcore.solvers.newton import Maximum, highest, maximise
from ttrawl._models.catch import Catch, sum_by_length
from ttrawl._models.choices import MESH_CURVES, ModelChoice
from ttrawl._models.curves.log_linear import LogLinearCurve
from ttrawl._models.curves.trawl import TRAWL_CURVES, Contact
from ttrawl._models.designs.contact import ContactModel
from ttrawl._models.designs.mesh import LogLinearMeshModel, SearchedMeshModel
from ttrawl._models.designs.trawl import TrawlModel
from ttrawl._models.experiment import Experiment
from ttrawl._models.likelihood import Classes, Model, log_likelihood

# Lengths that differ by no more than rounding error, relative or absolute, count as one class.
_SAME_LENGTH_RELATIVE = 1e-9
_SAME_LENGTH_ABSOLUTE = 1e-50
_LEAST_CLASSES = 2  # one length says nothing of a curve, however many meshes caught it


class TooFewClasses(InputError):
    """The data have fewer lengths than this model needs; a simpler one may do."""


class Search(NamedTuple):
    """Where the climbs up one model's likelihood began and ended."""

    model: Model
    starts: list[list[float]]
    best: Maximum  # the highest end, which may be on the way to a boundary
    peaks: list[Maximum]  # the finite maxima, local ones included


def search(experiment: Experiment, choice: ModelChoice) -> Search:
    """Climb from each of the model's starts. Raises TooFewClasses if the data cannot identify it."""
    _check_enough_classes(experiment.classes, choice)
    model = _build_model(experiment, choice)
    starts = model.starts([experiment.data])
    objective = functools.partial(log_likelihood, model, [experiment.data])
    ends = [maximise(objective, start) for start in starts]
    if isinstance(model, SearchedMeshModel):
        broad = [end for end in ends if not model.is_spike(end.point)]
        ends = broad if any(end.finite for end in broad) else ends
    return Search(model, starts, highest(ends), [end for end in ends if end.finite])


def _check_enough_classes(classes: Catch, choice: ModelChoice) -> None:
    curve = TRAWL_CURVES[choice.curve] if classes.is_trawl else MESH_CURVES[choice.curve]
    parameters = curve.parameter_count
    if "estimated" in (choice.split, choice.power):
        parameters += 1
    free_shares_in_a_class = len(classes.counts) - 1
    needed = max(_LEAST_CLASSES, math.ceil(parameters / free_shares_in_a_class))
    distinct = _count_distinct_lengths(classes)
    if distinct < needed:
        raise TooFewClasses(f"this fit needs fish in {needed} length classes, not {distinct}")


def _count_distinct_lengths(classes: Catch) -> int:
    if not len(classes.lengths):
        return 0
    least_gap = _SAME_LENGTH_RELATIVE * classes.lengths.max() + _SAME_LENGTH_ABSOLUTE
    return 1 + int(np.count_nonzero(np.diff(np.sort(classes.lengths)) > least_gap))


def _build_model(experiment: Experiment, choice: ModelChoice) -> Model:
    classes = experiment.classes
    if classes.is_trawl:
        lengths, counts = sum_by_length(classes.lengths, classes.counts)
        rows = [Classes(length, row, ()) for length, row in zip(lengths.tolist(), counts.T.tolist())]
        kind = ContactModel if choice.curve == Contact.name else TrawlModel
        return kind(TRAWL_CURVES[choice.curve], choice.split, rows)
    curve = MESH_CURVES[choice.curve]
    if isinstance(curve, LogLinearCurve):
        return LogLinearMeshModel(curve, classes.meshes, choice.power, experiment.data)
    return SearchedMeshModel(curve, classes.meshes, choice.power, experiment.data)
