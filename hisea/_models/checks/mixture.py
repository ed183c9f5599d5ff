"""Checks on the mixed fish."""

from collections.abc import Sequence

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats, Indices, Mask
from fishcore.errors import counted, listed, quoted
from fishcore.solvers.distributions import chi_square_quantile
from hisea._models.checks.places import Places
from hisea._models.classifiers.base import Classifier
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.result import Mixture

_FALSE_ALARM = 0.01  # the share of clean samples in which some fish is called far


def _far_from_all(classifier: Classifier, points: Floats, among: int) -> Indices:
    """The positions of the fish (axes x fish) that no stock would produce, `among` so many.

    At a squared distance D2 from a stock of n fish, a new fish has Hotelling's T2 = D2 n / (n + 1).
    On d axes, Bartlett's (df - d/2) ln(1 + T2/df) is close to chi-square with d degrees of freedom.
    """
    axes = len(points)
    sizes = np.array(classifier.baseline.sizes)[:, None]
    df = classifier.df[0][:, None]
    hotelling = classifier.distances(points)[0] * sizes / (sizes + 1)
    bartlett = (df - axes / 2) * np.log1p(hotelling / df)
    limit = chi_square_quantile(_FALSE_ALARM / among, axes)
    return np.flatnonzero(bartlett.min(axis=0) > limit)


def far_fish(evidence: Discriminant) -> Mask:
    """Whether each mixed fish is far from every stock, on the variables that it has."""
    is_far = np.zeros(len(evidence.measurements.mixed), bool)
    for part in evidence.parts(np.arange(len(is_far))):
        found = _far_from_all(part.evidence.classifier, part.evidence.points[:, part.rows], len(is_far))
        is_far[np.flatnonzero(part.is_used)[found]] = True
    return is_far


def far_fish_warnings(is_far: Mask, mixtures: Sequence[Mixture], places: Places) -> list[str]:
    """Name the far fish, unless an unsampled stock that was found accounts for them."""
    is_far = is_far.copy()
    for mixture in mixtures:
        if mixture.unsampled and mixture.unsampled.members.sum() > 1:  # one alone may be a slip
            is_far[mixture.rows[mixture.unsampled.members]] = False
    rows = [places.mixed(row) for row in np.flatnonzero(is_far).tolist()]
    if not rows:
        return []
    subject = "1 mixed fish is" if len(rows) == 1 else f"{len(rows)} mixed fish are"
    advice = "look for typing errors, other units, or a stock that the baseline lacks"
    if not mixtures[0].unsampled:
        advice += ", which " + option("--unsampled") + " tests for"
    file = f"{places.mixture}: " if places.mixture else ""
    return [f"{file}{subject} far from every stock ({listed(rows)}): " + advice]


def single_fish_warnings(mixtures: Sequence[Mixture]) -> list[str]:
    """Name the mixtures of one fish, where a sample was split into several."""
    alone = [quoted(mixture.name) for mixture in mixtures if mixture.fish == 1]
    if len(mixtures) == 1 or not alone:
        return []
    return [f"{counted(len(alone), 'mixture')} of only one fish: {listed(alone)}"]
