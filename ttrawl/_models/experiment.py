"""From a catch to the length classes that are fitted."""

from typing import Literal, NamedTuple

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Floats, Indices, Mask
from fishcore.errors import InputError
from ttrawl._models.catch import MAX_CLASSES, MAX_COUNT, Catch, raised, sum_by_length
from ttrawl._models.likelihood import Classes

HaulPooling = Literal["stacked", "raised"]
# Gives a mesh that was not fished a share of exactly 0, without the NaN that 0 fish times ln 0 would be.
_LOG_OF_UNFISHED = -1e30
CANNOT_STACK = "each haul has one gear, so the hauls cannot be stacked; use " + remedy("--hauls", "raised")


class Preparation(NamedTuple):
    """How the classes are made. Each field that is not None is reported among a fit's options."""

    hauls: HaulPooling | None = None
    min_count: int | None = None  # classes with fewer fish are left out
    bin_width: float | None = None  # this and the meshes were applied when the catch was read
    meshes: list[float] | None = None


class Experiment(NamedTuple):
    """The classes to be fitted, shared by all the models that are tried on them."""

    fished: Catch  # every row
    catch: Catch  # the rows that hold fish
    preparation: Preparation
    kept: Mask  # which rows, or which lengths of the raised catch, have enough fish
    classes: Catch  # those rows or lengths
    data: Classes  # as the likelihood takes them: in cells, which are classes or sums of like classes
    cell_of_class: Indices

    def in_cells(self, counts: Floats) -> Floats:
        """Sum an array whose last axis runs over the classes."""
        if len(self.data.length) == len(self.cell_of_class):
            return counts
        return sum_by_length(self.cell_of_class.astype(float), counts)[1]

    def cell_counts(self, counts: Floats) -> Floats:
        """Treat resampled counts as the catch's were: from runs x compartments x rows, to cells."""
        if self.preparation.hauls == "raised":
            counts = _pooled(self.catch, counts)[1]
        return self.in_cells(counts[..., self.kept])

    def contributions(self) -> tuple[Indices, Floats]:
        """Each row of the catch's cell, and what the row adds to that cell's counts."""
        catch, counts = self.catch, self.catch.counts
        pooled_row = np.arange(len(catch.lengths))
        if self.preparation.hauls == "raised":
            pooled_row = np.unique(catch.lengths, return_inverse=True)[1]
            if not _fished_alike(catch):
                counts = catch.over_fractions(counts)
                counts *= catch.counts.sum() / counts.sum()
        cell = np.zeros(len(self.kept), np.intp)
        cell[self.kept] = self.cell_of_class
        return cell[pooled_row], counts * self.kept[pooled_row]


def _fished_alike(catch: Catch) -> bool:
    """Whether these are meshes with the same effort in every row, which can be summed as they stand."""
    return not catch.is_trawl and bool((catch.fractions == catch.fractions[:, :1]).all())


def _pooled(catch: Catch, counts: Floats) -> tuple[Floats, Floats]:
    return sum_by_length(catch.lengths, counts) if _fished_alike(catch) else raised(catch, counts)


def like_rows(lengths: Floats, kinds: Floats | Mask) -> tuple[Indices, Indices]:
    """One row for each distinct length and column of `kinds`, and each row's place among those."""
    _, first, place = np.unique(np.vstack([lengths, kinds]), axis=1, return_index=True, return_inverse=True)
    return first, place.ravel()


def _cells(classes: Catch) -> tuple[Classes, Indices]:
    """Nets of one length and effort have the same shares, so they are fitted as their sum, for speed."""
    place = np.arange(len(classes.lengths))
    if not classes.is_trawl and len(set(classes.lengths.tolist())) < len(place):
        first, like = like_rows(classes.lengths, classes.fractions)
        if len(first) < len(place):
            counts = sum_by_length(like.astype(float), classes.counts)[1]
            classes, place = classes.rows(first)._replace(counts=counts), like
    return Classes(classes.lengths, list(classes.counts), list(_log_fractions(classes.fractions))), place


def prepare_experiment(fished: Catch, preparation: Preparation) -> Experiment:
    """Drop the empty rows, raise the hauls if asked to, and leave out the classes with too few fish."""
    catch = fished.rows(fished.counts.sum(axis=0) > 0)
    _check_usable(catch)
    pooled = catch
    if not catch.fractions.all():
        _check_pooling(catch, preparation)
    if preparation.hauls == "raised":
        lengths, counts = _pooled(catch, catch.counts)
        fractions = np.ones(counts.shape) * (catch.fractions[:, :1] if _fished_alike(catch) else 1.0)
        pooled = catch._replace(lengths=lengths, counts=counts, fractions=fractions, hauls=None)
    # A raised class can hold less than one fish, and the default of 1 must not drop it.
    min_count = preparation.min_count or 1
    kept = pooled.counts.sum(axis=0) >= (min_count if min_count > 1 else 0)
    classes = pooled.rows(kept)
    if len(classes.lengths) > MAX_CLASSES:
        raise InputError(f"more than the limit of {MAX_CLASSES:,} classes")
    return Experiment(fished, catch, preparation, kept, classes, *_cells(classes))


def _check_pooling(catch: Catch, preparation: Preparation) -> None:
    """For a catch in which some gear or mesh did not fish some row."""
    if catch.is_trawl and preparation.hauls != "raised":
        raise InputError(CANNOT_STACK)
    if not catch.is_trawl and preparation.hauls == "raised" and not _fished_alike(catch):
        raise InputError(
            "hauls that fished different meshes cannot be summed; use " + remedy("--hauls", "stacked")
        )


def _log_fractions(fractions: Floats) -> Floats:
    return np.log(fractions, out=np.full(fractions.shape, _LOG_OF_UNFISHED), where=fractions > 0)


def _check_usable(catch: Catch) -> None:
    if not len(catch.lengths):
        raise InputError("every count is 0")
    if catch.counts.max() > MAX_COUNT:
        raise InputError(f"more than the limit of {MAX_COUNT:g} fish in one class")
    if not catch.is_trawl and np.count_nonzero(catch.fractions, axis=0).max() < 2:
        raise InputError("no row has two meshes that were fished")
    if not catch.is_trawl and catch.lengths.min() <= 0:
        raise InputError("a length with fish must be above 0")
