"""Whether BLAS's rounding could have changed a digit that the listing prints.

Only maximum likelihood's estimates are reached by it. Each printed number is given an error from the
sizes of its own terms, so a covariance that nearly cancels is judged by what cancelled.

The two allowances are measured, not proved. On 244 jobs made both ways, no mean or covariance used more
than a third of the error that they give it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines.blas import RELATIVE_ERROR
from fishcore.routines.estimators import MAXIMUM_LIKELIHOOD
from hisea._legacy.computing.job import Job
from hisea._legacy.computing.totals import Summary
from hisea._legacy.listing.results import results_text

# EM's leaps magnify rounding, and can leave a small share with the error of the larger one that it was.
_SEARCH_ERROR = 1e-10  # of a share's square root
_RULE_ERROR = 2e-14  # of a share's SD over the runs, for each unit of the rule's amplification
_LEAST_SHARE = 1e-200  # a smaller one counts as this, so that its error does not underflow


class RoughRuns(NamedTuple):
    """Some runs as BLAS made them."""

    shares: Floats  # ML's estimates: runs x stocks
    amplification: Floats  # how many times each run's rule magnifies rounding


def are_safe(job: Job, summary: Summary, parts: Sequence[RoughRuns]) -> bool:
    """Whether the results print alike at both ends of their errors."""
    if np.isnan(summary.means[MAXIMUM_LIKELIHOOD]).all():  # an overflow has left no digit to sway
        return True
    errors = _errors(summary, RoughRuns._make(np.concatenate(arrays) for arrays in zip(*parts)))
    if not all(np.isfinite(each).all() for each in errors):  # a variance might be 0, or below
        return False
    lowest = Summary._make(values - error for values, error in zip(summary, errors))
    highest = Summary._make(values + error for values, error in zip(summary, errors))
    return results_text(job.edition, job.control, lowest) == results_text(job.edition, job.control, highest)


def _errors(summary: Summary, rough: RoughRuns) -> Summary:
    """How far each of the summary's numbers may be from the Fortran's."""
    shares, runs = rough.shares, len(rough.shares)
    each_run = _SEARCH_ERROR * np.sqrt(np.maximum(shares, _LEAST_SHARE))
    each_run += _RULE_ERROR * rough.amplification[:, None] * shares.std(axis=0)

    # The runs' errors are independent, so they add as squares. The sums' own rounding comes on top.
    one_way = np.sqrt((each_run**2).T @ (shares - shares.mean(axis=0)) ** 2)
    covariance = (one_way + one_way.T + RELATIVE_ERROR * shares.T @ shares) / (runs - 1)
    variances = np.diagonal(summary.covariance)
    deviations = np.sqrt(variances) - np.sqrt(variances - np.diagonal(covariance))
    relative = deviations / np.sqrt(variances)
    correlation = covariance / np.sqrt(np.outer(variances, variances))
    correlation += np.abs(summary.correlation) * (relative[:, None] + relative)
    means = each_run.mean(axis=0)

    def of_likelihood(errors: Floats) -> Floats:
        table = np.zeros(summary.means.shape)
        table[MAXIMUM_LIKELIHOOD] = errors
        return table

    return Summary(
        means=of_likelihood(means),
        deviations=of_likelihood(deviations),
        root_mean_squared_errors=of_likelihood(means + deviations),
        covariance=covariance,
        correlation=correlation,
        mean_squared_errors=of_likelihood(2 * means),
        mean_differences=means,
    )
