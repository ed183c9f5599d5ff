"""Tells paired hauls from alternate ones, and sets each of several test gears beside its control."""

from collections.abc import Sequence

import numpy as np

from fishcore.advice import remedy
from fishcore.arrays import Labels
from fishcore.errors import InputError, counted, quoted
from fishcore.tables.columns.table import JOINER, Table
from ttrawl._models.catch import Catch
from ttrawl._models.screening.groups import Tallies
from ttrawl._tables.request import CatchRequest, Rows
from ttrawl._tables.values.labels import numbered


def is_unpaired(catch: Catch) -> bool:
    """Whether no row was fished by both gears."""
    return not catch.fractions.all(axis=0).any()


def _with_idle_gears(catch: Catch) -> Catch | None:
    """The catch as alternate hauls, if each has fish in one gear at most, and a fraction of 0 in the other.

    A haul without fish whose fractions do not tell its gear gets 0 for both.
    """
    rows = len(catch.lengths)
    hauls = np.arange(rows) if catch.hauls is None else numbered(rows, catch.hauls)
    caught, marked_idle = (
        np.array([np.bincount(hauls, own)[hauls] > 0 for own in each])
        for each in (catch.counts, catch.fractions == 0)
    )
    if catch.counts[:, catch.fractions.all(axis=0)].any() or caught.all(axis=0).any() or not caught.any():
        return None
    fished = np.where(caught.any(axis=0), caught, ~marked_idle & marked_idle[::-1])
    return catch._replace(fractions=np.where(catch.fractions > 0, catch.fractions, 1.0) * fished)


def settle_zero_fractions(catch: Catch, comparing: bool) -> Catch:
    """A fraction of 0 marks the idle gear of alternate hauls. Otherwise it spoils a fit's row with fish."""
    if (alternate := _with_idle_gears(catch)) and not (comparing and catch.hauls is None):
        return alternate
    is_harmless = (catch.fractions == 0) & (comparing | ~catch.counts.any(axis=0))
    return catch._replace(fractions=np.where(is_harmless, 1.0, catch.fractions))


def unequal_hauls(catch: Catch) -> str | None:
    """Why the split of alternate hauls is not even, if their numbers differ."""
    hauls = np.zeros(len(catch.lengths)) if catch.hauls is None else catch.hauls
    first, second = (len(set(hauls[own > 0].tolist())) for own in catch.fractions)
    if first == second:
        return None
    cause = f"the test gear has {counted(first, 'haul')} and the control {second}"
    return f"{cause}, so the split is not 0.5; use " + remedy("--split", "estimated")


def _alternate(table: Table, rows: Rows, request: CatchRequest) -> Rows:
    """Each haul has one gear, so the gears are compared by their sums over hauls."""
    catch = rows.catch
    rows = rows.only(np.asarray(catch.fractions.any(axis=0)))
    if request.comparing:
        return rows
    for name, own in zip(catch.compartments, catch.fractions):
        if not own.any():
            raise InputError(f"{table.name}: no row is for the {name}, or its sampling fraction is always 0")
    if catch.design == "covered":
        raise InputError(f"{table.name}: no haul has both a codend and a cover; give both the same haul")
    if not request.split_is_estimated and (doubt := unequal_hauls(catch)):
        table.warn_once(doubt, f"{table.name}: " + doubt)
    return rows._replace(sums_hauls=True)


def _group_names(part: Rows) -> Labels:
    gear = np.full(len(part.catch.lengths), part.gears[0])
    return gear if part.groups is None else np.char.add(np.char.add(part.groups, JOINER), gear)


def _as_groups(parts: Sequence[Rows]) -> Rows:
    """One catch, with a group for each test gear."""
    catches = [part.catch for part in parts]
    catch = catches[0]._replace(
        lengths=np.concatenate([each.lengths for each in catches]),
        counts=np.hstack([each.counts for each in catches]),
        fractions=np.hstack([each.fractions for each in catches]),
        hauls=None
        if catches[0].hauls is None
        else np.concatenate([np.asarray(each.hauls) for each in catches]),
    )
    starts = np.cumsum([0, *(len(each.lengths) for each in catches)])
    moved = [part.tallies._replace(row=part.tallies.row + start) for part, start in zip(parts, starts)]
    tallies = Tallies(*map(np.concatenate, zip(*moved)))
    control_lines = tallies.line[tallies.compartment == 1]
    covariates = zip(*(part.covariates for part in parts))
    return parts[0]._replace(
        catch=catch,
        tallies=tallies,
        groups=np.concatenate([*map(_group_names, parts)]),
        covariates=tuple(
            each[0]._replace(values=np.concatenate([own.values for own in each])) for each in covariates
        ),
        gears=(catch.compartments[0], parts[0].gears[1]),
        sums_hauls=any(part.sums_hauls for part in parts),
        per_effort=any(part.per_effort for part in parts),
        shared_control=len(np.unique(control_lines)) < len(control_lines),
        test_gears={name: part.gears[0] for part in parts for name in set(_group_names(part).tolist())},
    )


def _warn_of_lost_groups(table: Table, before: Rows, after: Rows, reason: str) -> None:
    if before.groups is not None and after.groups is not None:
        for group in sorted(set(before.groups.tolist()) - set(after.groups.tolist())):
            table.warnings.append(f"{quoted(group)} is not fitted: in each of its rows, {reason}")


def pair_up(table: Table, parts: Sequence[Rows], request: CatchRequest, reason: str) -> Rows:
    """The rows that can be fitted, from a part for each test gear. `reason` is why a row lacks a gear."""
    kept = [
        _alternate(table, part, request)
        if is_unpaired(part.catch)
        else part.only(np.asarray(part.catch.fractions.all(axis=0)))
        for part in parts
    ]
    offered, used = (np.concatenate([part.tallies.line for part in each]) for each in (parts, kept))
    table.leave_out_lines(np.setdiff1d(offered, used).tolist(), reason)
    for before, after in zip(parts, kept):
        _warn_of_lost_groups(table, before, after, reason)
    return kept[0] if len(kept) == 1 else _as_groups(kept)
