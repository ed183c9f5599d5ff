"""COOKLRD, MILLARC and ML: the paper's estimators (1) to (5)."""

import numpy as np

from fishcore.arrays import Floats
from fishcore.routines.em import Search, expectation_maximisation
from fishcore.routines.estimators import constrain
from fishcore.routines.precision import Arithmetic
from hisea._legacy.computing.job import Job, Mixtures


def classification_estimates(
    class_counts: Floats, fish: int, inverse: Floats, arithmetic: Arithmetic
) -> tuple[Floats, Floats, Floats]:
    """COOKLRD: estimators (1) to (3), each runs x stocks, like `class_counts` (Y).

    Raw is class_counts / fish. Cook & Lord's is inverse @ raw, with the inverse of each run's
    classification matrix (PHIINV). Cook's constrained estimate is that without negative shares.
    """
    raw = arithmetic.store(class_counts / fish)
    corrected = arithmetic.matmul(inverse, raw[:, :, None])[:, :, 0]
    return raw, corrected, constrain(corrected, arithmetic)


def millar_constrained(class_counts: Floats, fish: int, matrix: Floats, arithmetic: Arithmetic) -> Search:
    """MILLARC: estimator (4), the shares under which the class counts are most likely.

    It is EM with a row for each class. `matrix` (PHI) is runs x classes x stocks, and gives the
    likelihoods; `class_counts` is runs x classes.
    """
    # The listing skips an empty class. With weight 0 and likelihood 1, it adds nothing here either.
    occupied = class_counts[:, None, :] > 0
    likelihoods = np.where(occupied, matrix.swapaxes(1, 2), 1.0)
    return expectation_maximisation(likelihoods, class_counts, fish, arithmetic)


def maximum_likelihood(job: Job, likelihoods: Floats, mixtures: Mixtures, arithmetic: Arithmetic) -> Search:
    """ML: estimator (5), the shares under which the fish's own measurements are most likely.

    It is EM with a row for each fish. `likelihoods` (X) is runs x stocks x the rows of `mixtures`.
    Only the 1988 edition gives cautions, and they name a fish by its place in the file.
    """
    search = expectation_maximisation(
        likelihoods, mixtures.weights, job.mixture_size, arithmetic, cautious=not job.edition.is_pc
    )
    for index, cautions in enumerate(search.cautions):
        drawn = mixtures.weights[cautions.run, cautions.row] > 0
        fish = mixtures.fish[cautions.run, cautions.row].astype(np.int32)
        search.cautions[index] = cautions._replace(row=fish).where(drawn)
    return search
