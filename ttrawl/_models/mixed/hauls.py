"""Tells a trial's hauls apart, and gives each its value of every covariate."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats, Indices, Labels, Mask
from fishcore.errors import InputError, counted, listed, quoted
from ttrawl._models.catch import Catch
from ttrawl._models.names import Covariate


class Hauls(NamedTuple):
    """The hauls that can be fitted, in the order of the file."""

    catch: Catch  # the rows with fish, with each haul's rows together
    first_rows: Indices  # of each haul
    covariates: tuple[Covariate, ...]  # with a value a haul
    restart_in: list[str]  # the text covariates in whose levels the haul numbers restart
    empty: int  # the hauls that were left out for having no fish
    warnings: list[str]
    header: str  # of the hauls' column; empty unless one named column holds them

    @property
    def labels(self) -> list[str]:
        """As in the file."""
        assert self.catch.hauls is not None
        return [str(each) for each in self.catch.hauls[self.first_rows]]


def is_text(covariate: Covariate) -> bool:
    """Whether it has levels, and no numbers."""
    return covariate.values.dtype.kind == "U"


def _numbered(*columns: Floats | Labels | Indices) -> Indices:
    """A number for each distinct combination of the columns' values, in order of first appearance."""
    numbers: dict[tuple[object, ...], int] = {}
    rows = zip(*(column.tolist() for column in columns))
    return np.array([numbers.setdefault(row, len(numbers)) for row in rows], np.intp)


def _distinct_within(outer: Indices, inner: Indices) -> Indices:
    """How many values `inner` takes for each value of `outer`."""
    _, rows = np.unique(_numbered(outer, inner), return_index=True)
    return np.bincount(outer[rows])


def _restarts(haul: Indices, level: Indices, lengths: Floats) -> bool:
    """Two hauls of one number mostly have some length in common. A slip of the pen in one row does not."""
    cell = _numbered(haul, lengths)
    shared = haul[_distinct_within(cell, level)[cell] > 1]
    spanning = int(np.count_nonzero(_distinct_within(haul, level) > 1))
    return bool(spanning) and 2 * len(set(shared.tolist())) >= spanning


def _check_constant(covariate: Covariate, haul: Indices, labels: Labels) -> None:
    varying = np.flatnonzero(_distinct_within(haul, _numbered(covariate.values)) > 1)
    if varying.size:
        rows = haul == varying[0]
        values = dict.fromkeys(covariate.values[rows].tolist())
        shown = listed([quoted(each) if isinstance(each, str) else f"{each:.15g}" for each in values], 3)
        raise InputError(
            f"{quoted(covariate.name)} varies within haul {quoted(str(labels[rows][0]))} ({shown}), but a "
            + "covariate must have one value a haul. If these are different hauls with the same number, "
            + "join the two columns with "
            + option("--column", "haul=A+B")
        )


def _has_both_gears(catch: Catch) -> Mask:
    is_whole = np.asarray(catch.fractions.all(axis=0))
    assert catch.hauls is not None
    test, control = (set(catch.hauls[is_whole & (counts > 0)].tolist()) for counts in catch.counts)
    are_alternate = catch.design == "paired" and test and control and not test & control
    if are_alternate or not is_whole.any():
        raise InputError(
            "no haul has fish in both gears, so none has a curve; for alternate hauls, use 'ttrawl fit'"
        )
    return is_whole


def arrange(catch: Catch, covariates: Sequence[Covariate], header: str) -> Hauls:
    """Raises InputError unless these are a trawl's hauls, each with one value of every covariate."""
    if not catch.is_trawl:
        raise InputError("these are the catches of meshes, and not of a covered codend or a paired gear")
    if catch.hauls is None:
        raise InputError(
            "no column names the hauls; give its header with " + option("--column", "haul=HEADER")
        )
    haul, restart_in = _numbered(catch.hauls), []
    for covariate in filter(is_text, covariates):
        if _restarts(haul, _numbered(covariate.values), catch.lengths):
            haul = _numbered(haul, covariate.values)
            restart_in.append(covariate.name)
    for covariate in covariates:
        _check_constant(covariate, haul, catch.hauls)

    has_fish, is_whole = catch.counts.any(axis=0), _has_both_gears(catch)
    warnings = []
    if lone := [*map(quoted, dict.fromkeys(catch.hauls[has_fish & ~is_whole].tolist()))]:
        warnings.append(f"left out {counted(len(lone), 'haul')} with only one gear: {listed(lone)}")
    kept = np.flatnonzero(has_fish & is_whole)
    kept = kept[np.argsort(haul[kept], kind="stable")]
    first_rows = np.flatnonzero(np.diff(haul[kept], prepend=-1))
    by_haul = tuple(each._replace(values=each.values[kept[first_rows]]) for each in covariates)
    empty = int(np.count_nonzero(np.bincount(haul, has_fish) == 0))
    return Hauls(catch.rows(kept), first_rows, by_haul, restart_in, empty, warnings, header)
