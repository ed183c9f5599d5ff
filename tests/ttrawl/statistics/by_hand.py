"""Textbook calculations that share no code with ttrawl."""

import numpy as np
from scipy import special, stats

from ttrawl._models.catch import Catch
from ttrawl._models.inference.resampling import Resampler, Resampling

Z = stats.norm.ppf(0.975)
LOG_9 = np.log(9)


def logistic_regression(lengths, successes, failures):
    """The intercept and slope, and their covariance, by iteratively reweighted least squares."""
    design, trials = np.column_stack([np.ones(len(lengths)), lengths]), successes + failures
    line = np.zeros(2)
    for _ in range(15):
        share = special.expit(design @ line)
        covariance = np.linalg.inv(design.T * trials * share * (1 - share) @ design)
        line = line + covariance @ design.T @ (successes - trials * share)
    return line, covariance


def share_at(line, lengths):
    return special.expit(line[0] + line[1] * np.asarray(lengths))


def l50_and_sr(lengths, codend, cover):
    """The two estimates, and their errors by the delta method."""
    (a, b), covariance = logistic_regression(lengths, codend, cover)
    slopes = np.array([[-1 / b, a / b**2], [0, -LOG_9 / b**2]])
    return np.array([-a / b, LOG_9 / b]), np.sqrt(np.diag(slopes @ covariance @ slopes.T))


def redrawn(design, lengths, first, second, haul, replicates, group=0):
    """The counts that the bootstrap draws from the usual seed. Their distribution has a test of its own."""
    counts = np.array([first, second], float)
    catch = Catch(design, lengths, counts, np.ones(counts.shape), haul.astype(str))
    catch = catch.rows(counts.any(axis=0))
    return catch.lengths, Resampler(catch, Resampling(replicates, group=group)).draw(replicates)


def middle_95(replicates):
    return np.percentile(replicates, [2.5, 97.5], axis=0)


def limits(values, name, prefix=""):
    return np.array([values[f"{prefix}lower_{name}"], values[f"{prefix}upper_{name}"]])
