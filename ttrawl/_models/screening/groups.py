"""Tests whether labelled parts of a catch have different curves, without fitting any of them.

A fish's residual is its compartment's position less the mean position at its length, in the rough
fit. If the parts share a curve, neither the residuals' level nor their slope on length differs
between them. A label that is given to whole hauls is judged against the variation between hauls.
"""

import functools
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices
from fishcore.solvers.distributions import chi_square_tail, f_tail
from ttrawl._models.catch import Catch
from ttrawl._models.screening.rough import rough_fit

_SHARES_OF_CHANCE = (0.75, 0.25)  # for the level and the slope: curves differ most often in position
_SHRINKAGE = 0.25  # of the mean haul's information, added to each so that a few fish cannot weigh much
# So few hauls hardly show how hauls vary. The usual SD of their levels is that of an L50 whose SD is SR / 4.
_TOO_FEW_HAULS, _USUAL_SD = 4, 0.4
_MOST_TALLIES, _MOST_LABELS = 4000, 24  # more would slow the test within hauls, and add little to it
_GOLDEN_RATIO = 0.6180339887498949  # its multiples fall evenly, whatever pattern the rows have
_LEAST_INFORMATION = 1.0  # of a few fish; with less, a haul's score is far from normal
_NEGLIGIBLE = 1e-9


class Tallies(NamedTuple):
    """The counts that a catch was added up from. Each array has an entry for each."""

    line: Indices  # of its table
    row: Indices  # of the catch
    compartment: Indices
    fish: Floats

    def only(self, chosen: Indices) -> "Tallies":
        """Those at these positions."""
        return Tallies(self.line[chosen], self.row[chosen], self.compartment[chosen], self.fish[chosen])


def is_constant_within(values: Indices | Floats, sets: Indices) -> bool:
    """Whether entries of one set always have one value. The sets are numbered from 0."""
    one_each = np.zeros(sets.max(initial=0) + 1, values.dtype)
    one_each[sets] = values
    return bool((one_each[sets] == values).all())


def _either(p_values: list[float]) -> float:
    """One p-value from those of the level and the slope, by Bonferroni's rule."""
    return min(1.0, *(p / share for p, share in zip(p_values, _SHARES_OF_CHANCE)))


def _sums_of_squares(values: Floats, labels: Indices) -> tuple[float, float]:
    """Between the labels, and within them. The values have a mean of 0."""
    between = float((np.bincount(labels, values) ** 2 / np.bincount(labels)).sum())
    return between, max(float(values @ values) - between, 0.0) + _NEGLIGIBLE


def _analysis_of_variance(values: Floats, labels: Indices, df: int) -> float:
    """The p-value of the F test."""
    between, within = _sums_of_squares(values, labels)
    contrasts = int(labels.max())
    return f_tail(between / contrasts / (within / df), contrasts, df)


def _against_usual_variation(levels: Floats, labels: Indices, df: int, sampling_variance: float) -> float:
    """The p-value, if the hauls vary at least as much as hauls usually do."""
    between, within = _sums_of_squares(levels, labels)
    variance = max(_USUAL_SD**2 + sampling_variance, within / max(df, 1))
    return chi_square_tail(between / variance, int(labels.max()))


def _centred(values: Floats, sets: Indices, weights: Floats) -> Floats:
    """Each value less the weighted mean of its set."""
    means = np.bincount(sets, weights * values) / (np.bincount(sets, weights) + _NEGLIGIBLE)
    return np.asarray(values - means[sets])


class GroupTest:
    """The tests for one catch. Labels and hauls are whole numbers from 0, one for each tally."""

    def __init__(self, catch: Catch, tallies: Tallies) -> None:
        self._tallies = tallies
        self._is_unpaired = catch.is_trawl and not catch.fractions.all(axis=0).any()
        self._fractions = catch.fractions[tallies.compartment, tallies.row]
        fit = rough_fit(catch._replace(fractions=np.ones(catch.counts.shape)) if self._is_unpaired else catch)
        offsets = fit.positions[:, None] - fit.positions @ fit.shares
        self._residuals = tallies.fish * offsets[tallies.compartment, tallies.row]
        self._variances = tallies.fish * (fit.shares * offsets**2).sum(axis=0)[tallies.row]
        self._powers = fit.powers[:, tallies.row]

    def _departures(self, hauls: Indices) -> list[Floats]:
        """How far each haul's level and slope are from the rough fit's."""
        length = self._powers[1]
        if self._is_unpaired:
            return self._departures_from_gear(hauls, length)
        departures = []
        for direction in (self._powers[0], _centred(length, hauls, self._variances)):
            information = np.bincount(hauls, self._variances * direction**2)
            information += _SHRINKAGE * information.mean() + _NEGLIGIBLE
            steps = np.bincount(hauls, self._residuals * direction) / information
            departures.append(steps - steps.mean())
        return departures

    def _departures_from_gear(self, hauls: Indices, length: Floats) -> list[Floats]:
        """A haul of one gear has only its catch and its mean length. More in the control is a lower ratio."""
        gear = np.zeros(hauls.max() + 1, np.intp)
        gear[hauls] = self._tallies.compartment
        raised = self._tallies.fish / self._fractions
        caught = np.bincount(hauls, raised)
        measures = np.log(caught), np.bincount(hauls, raised * length) / caught
        return [(1 - 2 * gear) * _centred(each, gear, np.ones(len(gear))) for each in measures]

    def between_hauls(self, labels: Indices, hauls: Indices) -> float | None:
        """The p-value, if each haul has one label. None if too few hauls share a label to tell."""
        of_haul = np.zeros(hauls.max() + 1, np.intp)
        of_haul[hauls] = labels
        of_haul = np.unique(of_haul, return_inverse=True)[1]
        if not of_haul.any():
            return None
        df = len(of_haul) - int(of_haul.max()) - 1 - self._is_unpaired
        departures = self._departures(hauls)
        found = [_either([_analysis_of_variance(each, of_haul, df) for each in departures])] if df > 0 else []
        if len(of_haul) <= _TOO_FEW_HAULS and not self._is_unpaired:
            sampling = float(np.mean(1.0 / (np.bincount(hauls, self._variances) + _NEGLIGIBLE)))
            found.append(_against_usual_variation(departures[0], of_haul, df, sampling))
        return min(found, default=None)

    def hauls_differ(self, hauls: Indices) -> float | None:
        """The p-value, if the labels are themselves hauls: any excess over the sampling of fish counts."""
        information = np.bincount(hauls, self._variances)
        is_telling = information > _LEAST_INFORMATION
        scores = np.bincount(hauls, self._residuals)[is_telling]
        statistic = float((scores**2 / information[is_telling]).sum())
        return chi_square_tail(statistic, len(scores) - 1) if len(scores) > 1 else None

    @functools.cached_property
    def _sample(self) -> "_Sample":
        """The counts of one row of the catch go together, but single fish stand alone."""
        tallies = self._tallies
        clusters = np.arange(len(tallies.row)) if (tallies.fish == 1).all() else tallies.row
        chosen = np.flatnonzero(clusters * _GOLDEN_RATIO % 1 < _MOST_TALLIES / len(clusters))
        chosen = chosen[np.argsort(clusters[chosen], kind="stable")]
        powers, variances = self._powers[:, chosen], self._variances[chosen]
        regression = np.linalg.pinv(powers * variances @ powers.T) @ (powers * variances)
        starts = np.flatnonzero(np.diff(clusters[chosen], prepend=-1))
        return _Sample(chosen, starts, self._residuals[chosen], variances, powers, regression)

    def within_hauls(self, labels: Indices) -> float | None:
        """The p-value, if the labels are those of rows or of fish."""
        sample = self._sample
        labels = labels[sample.chosen] % _MOST_LABELS
        present = np.flatnonzero(np.bincount(labels))
        if len(present) < 2:
            return None
        members = (labels == present[:, None]).astype(float)
        slopes = members * _centred(sample.powers[1], labels, sample.variances)
        others = 1.0 - members @ sample.variances / (sample.variances.sum() + _NEGLIGIBLE)
        statistics = (float(others @ sample.score_statistics(each)) for each in (members, slopes))
        return _either([chi_square_tail(each, len(present) - 1) for each in statistics])


class _Sample(NamedTuple):
    """Some or all of the tallies, in the order of their clusters."""

    chosen: Indices
    starts: Indices  # of the clusters
    residuals: Floats
    variances: Floats
    powers: Floats
    regression: Floats  # gives the coefficients of a weighted regression on the powers

    def score_statistics(self, terms: Floats) -> Floats:
        """For each term that might be added to the rough fit, a chi-square on 1 df.

        It is the lesser of two: one trusts the multinomial variance, which overdispersion exceeds, and
        one measures the scatter of the clusters, which a few fish understate.
        """
        terms = terms - terms @ self.regression.T @ self.powers
        scores = np.add.reduceat(terms * self.residuals, self.starts, axis=1)
        squared, clusters = scores.sum(axis=1) ** 2, len(self.starts)
        explained = squared / (clusters * (scores**2).sum(axis=1) + _NEGLIGIBLE)
        by_scatter = -max(clusters - len(self.powers), 0) * np.log1p(-np.minimum(explained, 1 - _NEGLIGIBLE))
        return np.asarray(np.minimum(by_scatter, squared / (terms**2 @ self.variances + _NEGLIGIBLE)))
