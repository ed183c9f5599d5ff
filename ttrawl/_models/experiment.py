"""From a catch to the length classes that are fitted."""

from typing import Literal, NamedTuple

import numpy as np

from fishcore.arrays import Floats, Mask
from fishcore.errors import InputError
from ttrawl._models.catch import MAX_CLASSES, MAX_COUNT, Catch, raised
from ttrawl._models.likelihood import Classes

HaulPooling = Literal["stacked", "raised"]
# Gives a mesh that was not fished a share of exactly 0, without the NaN that 0 fish times ln 0 would be.
_LOG_OF_UNFISHED = -1e30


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
    if not catch.fractions.all():
        _check_pooling(catch, preparation)
    if preparation.hauls == "raised":
        lengths, counts = raised(catch, catch.counts)
        pooled = catch._replace(lengths=lengths, counts=counts, fractions=np.ones(counts.shape), hauls=None)
    # A raised class can hold less than one fish, and the default of 1 must not drop it.
    min_count = preparation.min_count or 1
    kept = pooled.counts.sum(axis=0) >= (min_count if min_count > 1 else 0)
    classes = pooled.rows(kept)
    if len(classes.lengths) > MAX_CLASSES:
        raise InputError(f"more than the limit of {MAX_CLASSES:,} classes")
    data = Classes(classes.lengths, list(classes.counts), list(_log_fractions(classes.fractions)))
    return Experiment(catch, preparation, kept, classes, data)


def _check_pooling(catch: Catch, preparation: Preparation) -> None:
    """For a catch in which some gear or mesh did not fish some row."""
    if catch.is_trawl and preparation.hauls != "raised":
        raise InputError("each haul has one gear, so the hauls cannot be stacked; use --hauls raised")
    if not catch.is_trawl and preparation.hauls == "raised":
        raise InputError("hauls that fished different meshes cannot be summed; use --hauls stacked")


def _log_fractions(fractions: Floats) -> Floats:
    return np.log(fractions, out=np.full(fractions.shape, _LOG_OF_UNFISHED), where=fractions > 0)


def _check_usable(catch: Catch) -> None:
    if not len(catch.lengths):
        raise InputError("every count is 0")
    if catch.counts.max() > MAX_COUNT:
        raise InputError(f"more than the limit of {MAX_COUNT:g} fish in one class")
    if not catch.is_trawl and catch.lengths.min() <= 0:
        raise InputError("a length with fish must be above 0")
