"""Errors that allow for variation between hauls: the sandwich estimate, with a haul as the unit.

    covariance = I^-1 (sum over hauls of s s') I^-1 H / (H - 1)

I is the information, s a haul's summed score, and H the number of hauls. Alternate hauls are centred
and counted within each gear.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.solvers.jets import Jet, variables
from ttrawl._models.experiment import Experiment
from ttrawl._models.inference.resampling import haul_numbers, haul_strata
from ttrawl._models.likelihood import Model, log_shares

FEW_HAULS = 8  # with fewer, an error is itself very uncertain, and a bootstrap band is too narrow


class HaulCovariance(NamedTuple):
    """Of theta."""

    matrix: Floats
    df: int

    def error(self, quantity: Jet) -> float:
        """The standard error of a function of theta."""
        slopes = np.array(quantity.gradient, float)
        return float(np.sqrt(np.abs(slopes @ self.matrix @ slopes)))


def haul_count(experiment: Experiment) -> int:
    """The hauls that caught fish; 0 if none are named."""
    hauls = experiment.catch.hauls
    return 0 if hauls is None else len(set(hauls.tolist()))


def _scores(experiment: Experiment, model: Model, point: Sequence[float]) -> Floats:
    """Hauls x parameters."""
    data = experiment.data
    weights = model.log_weights(variables(point))(data.length)
    shares = np.exp(log_shares(weights, data))  # compartments x cells
    slopes = np.zeros((len(point), *shares.shape))
    for compartment, weight in enumerate(weights):
        for parameter, slope in enumerate(getattr(weight, "gradient", ())):  # a fixed split has none
            slopes[parameter, compartment] = slope
    slopes -= (slopes * shares).sum(axis=1, keepdims=True)  # now those of ln(share)
    cell_of_row, counts = experiment.contributions()
    by_row = (slopes[:, :, cell_of_row] * counts).sum(axis=1)
    return np.transpose([np.bincount(haul_numbers(experiment.catch), each) for each in by_row])


def haul_covariance(
    experiment: Experiment, model: Model, point: Sequence[float], plain: Floats
) -> HaulCovariance | None:
    """`plain` is the inverse of the information. None without two hauls of each gear."""
    strata = haul_strata(experiment.catch)
    if min(map(len, strata)) < 2:
        return None
    scores = _scores(experiment, model, point)
    scatter = np.zeros(plain.shape)
    for hauls in strata:
        centred = scores[hauls] - scores[hauls].mean(axis=0)
        scatter += centred.T @ centred * len(hauls) / (len(hauls) - 1)
    return HaulCovariance(plain @ scatter @ plain, df=len(scores) - len(strata))
