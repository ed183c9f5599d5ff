"""How many replicates the default bootstrap gets.

The number follows from the size of the job, never from the clock, so a run gives the same answer anywhere.
"""

from typing import NamedTuple

from fishcore.advice import remedy
from hisea._models.bootstrap import Bootstrap
from hisea._models.classifiers.base import SECOND
from hisea._models.evidence.base import Evidence
from hisea._models.resampling import block_size


class _Offer(NamedTuple):
    replicates: int
    has_matrix: bool
    most_seconds: float


# The first that is quick enough is taken. Leaving out each fish of each replicate can be most of the work,
# and maximum likelihood does not need it.
_OFFERS = (
    _Offer(1000, True, 0.3),
    _Offer(500, True, 1.0),
    _Offer(200, True, 1.5),
    _Offer(500, False, 1.0),
    _Offer(200, True, 3.0),
    _Offer(200, False, 3.0),
    _Offer(100, False, 5.0),
)
_SEARCH_OVERHEAD = 3_000_000  # of finding the shares of one mixture in one block of replicates

TOO_LARGE = (
    "this job is too large to bootstrap in a few seconds, so its intervals leave out the sampling of the "
    "baseline and may be too narrow; " + remedy("--bootstrap", "200") + " takes the time to include it"
)


def default_bootstrap(evidence: Evidence, mixtures: int, fish: int, seed: int, jobs: int) -> Bootstrap:
    """With no replicates if the job is too large. `jobs` such jobs share the time."""
    stocks, work = len(evidence.names), evidence.work()
    searches = fish * stocks * (120 + 3 * stocks) + mixtures * (30_000 + 300 * stocks**2)
    searches += mixtures * _SEARCH_OVERHEAD // block_size(evidence)
    for replicates, has_matrix, most_seconds in _OFFERS:
        each = searches + work.refit + work.leave_out * has_matrix
        if jobs * replicates * each <= most_seconds * SECOND:
            return Bootstrap(replicates, seed, is_default=True, has_matrix=has_matrix)
    return Bootstrap(0, seed)
