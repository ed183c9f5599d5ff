"""Each haul's binomial likelihood, as a function of that haul's own curve.

A curve is (L50, ln SR), with the logit of the split after them if that is estimated. Lengths are
standardised, so all are of order one. The derivatives are written out, since jets would take several
times as long in the innermost loop.
"""

import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from ttrawl._models.comparison import binomial

LN_9 = math.log(9.0)


class Derivatives(NamedTuple):
    """Each has the hauls on its first axis."""

    loglik: Floats
    gradient: Floats
    observed: Floats  # information: minus the Hessian
    expected: Floats  # its mean, which is never indefinite


class HaulRows(NamedTuple):
    """The rows of a catch, with each haul's together."""

    haul: Indices  # numbered from 0
    length: Floats
    kept: Floats  # in the codend or the test gear
    fish: Floats
    offset: Floats  # to the log odds: the ratio of the sampling fractions, and any fixed split
    is_paired: bool

    def of_hauls(self, chosen: Indices) -> "HaulRows":
        """Only these hauls, which must be in order, numbered afresh."""
        rows = np.isin(self.haul, chosen)
        haul = np.searchsorted(chosen, self.haul[rows])
        return HaulRows(
            haul, self.length[rows], self.kept[rows], self.fish[rows], self.offset[rows], self.is_paired
        )

    def _link(self, curves: Floats) -> tuple[Floats, Floats, Floats]:
        """For each row: the curve's slope; eta, the logit of retention; and the log odds of being kept."""
        l50, log_sr, *split_logit = curves.T
        slope = (LN_9 * np.exp(-log_sr))[self.haul]
        eta = slope * (self.length - l50[self.haul])
        log_odds = self.offset + (-np.logaddexp(0.0, -eta) if self.is_paired else eta)
        return slope, eta, log_odds + split_logit[0][self.haul] if split_logit else log_odds

    def log_odds(self, curves: Floats) -> Floats:
        """That a row's measured fish is in the codend or the test gear. `curves` has a row a haul."""
        return self._link(curves)[2]

    def derivatives(self, curves: Floats) -> Derivatives:
        """`curves` has a row a haul."""
        slope, eta, log_odds = self._link(curves)
        loglik, residual, curvature = binomial.terms(log_odds, self.kept, self.fish)
        # The log odds' first and second derivatives in eta, and eta's first in L50 and ln SR.
        rise = binomial.share_of(-eta) if self.is_paired else np.ones(len(eta))
        bend = rise * (rise - 1.0)
        eta_slopes = np.array([-slope, -eta])
        slopes = np.ones((curves.shape[1], len(eta)))  # the split adds itself to the log odds
        slopes[:2] = rise * eta_slopes
        eta_bends = np.array([[np.zeros(len(eta)), slope], [slope, eta]])
        bends = bend * eta_slopes[:, None] * eta_slopes + rise * eta_bends

        first_rows = np.searchsorted(self.haul, np.arange(len(curves)))

        def by_haul(values: Floats) -> Floats:
            return np.asarray(np.add.reduceat(values, first_rows, axis=-1).T)

        expected = by_haul(-curvature * slopes[:, None] * slopes)
        observed = expected.copy()
        observed[:, :2, :2] -= by_haul(residual * bends)
        return Derivatives(by_haul(loglik), by_haul(residual * slopes), observed, expected)
