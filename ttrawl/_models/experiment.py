"""From a catch to the length classes that are fitted."""

from typing import Literal, NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.errors import InputError
from ttrawl._models.catch import MAX_CLASSES, MAX_COUNT, Catch, raised
from ttrawl._models.likelihood import Classes

HaulPooling = Literal["stacked", "raised"]


class Preparation(NamedTuple):
    """How the classes are made. Each field that is not None is reported among a fit's options."""

    hauls: HaulPooling | None = None
    min_count: int | None = None  # classes with fewer fish are left out
    bin_width: float | None = None  # this and the meshes were applied when the catch was read
    meshes: list[float] | None = None


class Experiment(NamedTuple):
    """The classes to be fitted, shared by all the models that are tried on them."""

    catch: Catch  # the rows that hold fish
    preparation: Preparation
    kept: Mask  # which rows, or which lengths of the raised catch, have enough fish
    classes: Catch  # those rows or lengths
    data: Classes  # the same, as the likelihood takes them

    def class_counts(self, counts: Floats) -> Floats:
        """Treat resampled counts as the catch's were: from runs x compartments x rows, to classes."""
        if self.preparation.hauls == "raised":
            _, counts = raised(self.catch, counts)
        return counts[..., self.kept]


def prepare_experiment(catch: Catch, preparation: Preparation) -> Experiment:
    """Drop the empty rows, raise the hauls if asked to, and leave out the classes with too few fish."""
    catch = catch.rows(catch.counts.sum(axis=0) > 0)
    _check_usable(catch)
    pooled = catch
    if preparation.hauls == "raised":
        lengths, counts = raised(catch, catch.counts)
        pooled = catch._replace(lengths=lengths, counts=counts, fractions=np.ones(counts.shape), hauls=None)
    # A raised class can hold less than one fish, and the default of 1 must not drop it.
    min_count = preparation.min_count or 1
    kept = pooled.counts.sum(axis=0) >= (min_count if min_count > 1 else 0)
    classes = pooled.rows(kept)
    data = Classes(classes.lengths, list(classes.counts), list(np.log(classes.fractions)))
    return Experiment(catch, preparation, kept, classes, data)


def _check_usable(catch: Catch) -> None:
    if not len(catch.lengths):
        raise InputError("every count is 0")
    if len(catch.lengths) > MAX_CLASSES or catch.counts.max() > MAX_COUNT:
        raise InputError(f"more than the limit of {MAX_CLASSES:,} classes, or {MAX_COUNT:g} fish in one")
    if not catch.is_trawl and catch.lengths.min() <= 0:
        raise InputError("a length with fish must be above 0")
