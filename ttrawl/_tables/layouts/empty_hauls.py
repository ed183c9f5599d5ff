"""Puts back the hauls that had none of the chosen fish, in a table with a column a gear."""

from collections.abc import Sequence

import numpy as np

from fishcore.arrays import Floats
from fishcore.tables.columns.table import Table
from ttrawl._tables.layouts.long import models_for
from ttrawl._tables.request import Rows
from ttrawl._tables.values.fished import Roster, has_unfitted_rows, without_rows
from ttrawl._tables.values.labels import Keys


def with_empty_hauls(table: Table, rows: Rows, whole_counts: Sequence[Floats], by: str | None) -> Rows:
    """A row of zeros for each. Where the hauls are unpaired, a haul's other fish tell its gear."""
    catch = rows.catch
    if catch.hauls is None or not has_unfitted_rows(table, by, table.in_use()):
        return rows
    roster = Roster(table, by, np.zeros(len(table.whole), np.intp))
    gear_of = roster.gears_of_alternate_hauls(whole_counts)
    keys = Keys(catch.hauls, rows.groups)
    empty = without_rows(
        roster.fished(np.ones(len(table.whole)), bool(gear_of)), keys, np.zeros(len(catch.hauls), np.intp)
    )
    old = len(catch.hauls)
    order = np.concatenate([np.arange(old), models_for(empty, keys)[0]])
    hauls = np.concatenate([catch.hauls, empty.hauls])
    catch = catch.rows(order)._replace(hauls=hauls)
    catch.counts[:, old:], catch.fractions[:, old:] = 0.0, 1.0
    if gear_of:
        gears = np.array([gear_of.get(haul, -1) for haul in hauls.tolist()])
        catch.fractions[(gears != np.arange(2)[:, None]) & ((gears >= 0) | catch.fractions.all(axis=0))] = 0.0
    return rows._replace(catch=catch, groups=None if rows.groups is None else rows.groups[order])
