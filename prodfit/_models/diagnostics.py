"""The runs test and Mohn's rho, for both models that work through time."""

import math
from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats
from prodfit._models.status import Retrospective, Trajectory

TOO_FEW_RUNS = -1.645  # the one-sided 5% point


def runs_z(residuals: Floats) -> float:
    """Wald and Wolfowitz's z, which is negative if the residuals stay on one side for too long."""
    above = residuals[~np.isnan(residuals)] > 0
    count, positive = len(above), int(above.sum())
    if positive in (0, count):
        return math.nan
    runs = 1 + int(np.count_nonzero(above[1:] != above[:-1]))
    expected = 1.0 + 2.0 * positive * (count - positive) / count
    variance = (expected - 1.0) * (expected - 2.0) / (count - 1)
    return (runs - expected) / math.sqrt(variance) if variance > 0 else math.nan


def _mohn_rho(peels: Sequence[Floats], full: Floats) -> float:
    pairs = [(peel[-1], full[len(peel) - 1]) for peel in peels]
    excesses = [peeled / whole - 1.0 for peeled, whole in pairs if whole > 0]  # a year without catch has no F
    return float(np.mean(excesses)) if excesses else math.nan


def retrospective(full: Trajectory, peels: Sequence[Trajectory], asked: int) -> Retrospective:
    """Compare the fits that lack the last years with the full one."""
    return Retrospective(
        tuple(peels),
        failed=asked - len(peels),
        rho_b_bmsy=_mohn_rho([peel.b_bmsy.middle for peel in peels], full.b_bmsy.middle),
        rho_f_fmsy=_mohn_rho([peel.f_fmsy.middle for peel in peels], full.f_fmsy.middle),
    )
