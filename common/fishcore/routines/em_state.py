"""What EM and ACCEL share, and the map from the listing's names to ours.

| Fortran | Here | Is |
|---|---|---|
| X(G,K) | likelihoods | the likelihood of row G under stock K. A row is a fish, or a class of fish |
| Y(G), N | weights, fish | how many fish each row stands for, and how many there are in all |
| THETA(K) | shares | the current estimate |
| LAMBDA(G) | density | the row's likelihood under the mixture: the sum over K of X(G,K) THETA(K) |
| DIFF1, DIFF2 | step, earlier_step | what the last EM step added to the shares, and the one before it |
| AA | movement | the largest change of a share in the last step or leap |
| LAG | next_leap | LAG counts down to ACCEL's next call; we hold that call's iteration |
| FLAG | just_leapt | ACCEL took its leap in the last iteration |
| HOOD, OHOOD | from density, earlier_density | log-likelihoods, worked out only when ACCEL needs them |
| POINTR, TOTG | | the rows of weight above 0, which the caller picks out |
"""

from dataclasses import dataclass

from fishcore.arrays import Floats, Indices, Mask
from fishcore.routines.precision import Arithmetic


@dataclass
class State:
    """The variables of many searches that advance side by side. The first axis of each counts the runs."""

    likelihoods: Floats  # runs x stocks x rows
    weights: Floats  # runs x rows
    shares: Floats  # runs x stocks
    step: Floats  # runs x stocks
    earlier_step: Floats
    density: Floats  # runs x rows, at the shares from which `step` was taken
    earlier_density: Floats  # likewise for `earlier_step`
    movement: Floats
    next_leap: Indices
    just_leapt: Mask
    searching: Mask  # the run has not stopped yet
    number: Indices  # the run's place among those that EM was given


def mixture_density(shares: Floats, likelihoods: Floats, arithmetic: Arithmetic) -> Floats:
    """LAMBDA, as runs x rows: density[g] = sum over stocks k of shares[k] likelihoods[k, g]."""
    return arithmetic.matmul(shares[:, None, :], likelihoods)[:, 0]


def log_likelihood(weights: Floats, density: Floats, arithmetic: Arithmetic) -> Floats:
    """HOOD, a value a run: the sum over rows g of weights[g] log(density[g])."""
    return arithmetic.matmul(weights[:, None, :], arithmetic.log(density)[:, :, None])[:, 0, 0]
