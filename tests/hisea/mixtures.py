"""Synthetic stocks and mixtures, and the way from their arrays to the models."""

import numpy as np

from hisea._models.analysis import FitPlan, analyse
from hisea._models.checks.places import Places
from hisea._models.choices import CLASSIFIERS, Method
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.measurements import Measurements
from hisea._models.stocks import mixture_rows, sort_stocks


def even_means(stocks, variables, apart):
    """Every pair is so many SDs apart."""
    return np.eye(stocks, variables) * apart / 2**0.5


def evidence_of(standards, mixture=None, classifier="lda", regions=None):
    """The stocks are S0, S1, ..., and `regions` has a name for each."""
    origin = np.repeat(range(len(standards)), [len(own) for own in standards])
    stocks = sort_stocks(
        [f"S{each}" for each in origin], regions=regions and [regions[each] for each in origin]
    )
    known = np.vstack(standards)
    names = [f"x{column}" for column in range(known.shape[1])]
    mixed = known[:0] if mixture is None else mixture
    return Discriminant(Measurements(stocks, known, mixed, names), Method(CLASSIFIERS[classifier]))


def analysed(evidence, replicates=None, seed=1, unsampled=False, by=None):
    groups = mixture_rows(by, len(evidence.measurements.mixed))
    return analyse(evidence, groups, FitPlan(replicates, seed, unsampled), Places())


def as_files(standards, mixture):
    """b.csv and m.csv."""
    header = ",".join(f"x{column}" for column in range(mixture.shape[1]))
    known = [
        f"S{stock},{','.join(map(str, fish))}" for stock, own in enumerate(standards) for fish in own.round(4)
    ]
    mixed = [",".join(map(str, fish)) for fish in mixture.round(4)]
    return {"b.csv": "\n".join([f"stock,{header}", *known]), "m.csv": "\n".join([header, *mixed])}
