"""Checks on the mixed fish."""

from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.errors import counted, listed, quoted
from fishcore.solvers.distributions import chi_square_quantile
from hisea._models.classifiers.base import Classifier
from hisea._models.result import Mixture

_FALSE_ALARM = 0.01  # the share of clean samples in which some fish is called far


def far_fish(classifier: Classifier, points: Floats) -> Indices:
    """The positions of the fish (axes x fish) that no stock would produce.

    At a squared distance D2 from a stock of n fish, a new fish has Hotelling's T2 = D2 n / (n + 1).
    On d axes, Bartlett's (df - d/2) ln(1 + T2/df) is close to chi-square with d degrees of freedom.
    """
    axes, fish = points.shape
    sizes = np.array(classifier.baseline.sizes)[:, None]
    df = classifier.df[0][:, None]
    hotelling = classifier.distances(points)[0] * sizes / (sizes + 1)
    bartlett = (df - axes / 2) * np.log1p(hotelling / df)
    limit = chi_square_quantile(_FALSE_ALARM / max(fish, 1), axes)
    return np.flatnonzero(bartlett.min(axis=0) > limit)


def far_fish_warnings(places: Sequence[str]) -> list[str]:
    """The warning about far fish, if there are any. `places` says where the user will find each."""
    if not places:
        return []
    subject = "1 mixed fish is" if len(places) == 1 else f"{len(places)} mixed fish are"
    remedy = "look for typing errors, other units, or a stock that the baseline lacks"
    return [f"{subject} far from every stock ({listed(list(places))}): {remedy}"]


def single_fish_warnings(mixtures: Sequence[Mixture]) -> list[str]:
    """Name the mixtures of one fish, where a sample was split into several."""
    alone = [quoted(mixture.name) for mixture in mixtures if mixture.fish == 1]
    if len(mixtures) == 1 or not alone:
        return []
    return [f"{counted(len(alone), 'mixture')} of only one fish: {listed(alone)}"]
