"""A long table has a row for each gear or mesh and length, or for each fish. This gathers its rows."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Labels, Mask
from ttrawl._models.screening.groups import Tallies
from ttrawl._tables.values.fished import Fished
from ttrawl._tables.values.labels import Keys, numbered


class Long(NamedTuple):
    """Each array has an entry for each row."""

    lines: Indices  # 0 for a row that we added, to say that a gear caught nothing
    lengths: Floats
    compartments: Indices
    counts: Floats  # NaN for a mesh that was not fished
    fractions: Floats
    effort: Floats
    keys: Keys

    def only(self, rows: Mask | Indices) -> "Long":
        """These rows."""
        arrays = self.lines, self.lengths, self.compartments, self.counts, self.fractions, self.effort
        lines, lengths, compartments, counts, fractions, effort = arrays
        return Long(
            lines[rows],
            lengths[rows],
            compartments[rows],
            counts[rows],
            fractions[rows],
            effort[rows],
            self.keys.only(rows),
        )


def models_for(empty: Fished, keys: Keys) -> tuple[Indices, Mask]:
    """For each empty catch, a row of its group to copy a length from; and whether that is of its own haul."""
    rows = max(len(each) for each in (keys.hauls, keys.groups, [0]) if each is not None)
    hauls = ["all"] * rows if keys.hauls is None else keys.hauls.tolist()
    groups = [None] * rows if keys.groups is None else keys.groups.tolist()
    of_haul, of_group = dict(zip(zip(groups, hauls), range(rows))), dict(zip(groups, range(rows)))
    wanted = [
        *zip(
            [None] * len(empty.hauls) if empty.groups is None else empty.groups.tolist(), empty.hauls.tolist()
        )
    ]
    models = [of_haul.get(each, of_group[each[0]]) for each in wanted]
    return np.array(models, np.intp), np.array([each in of_haul for each in wanted], bool)


def with_empty_catches(long: Long, empty: Fished, whole_hauls: bool) -> Long:
    """Add a count of 0 for each. A haul in which the group has no row comes only with `whole_hauls`."""
    models, has_haul = models_for(empty, long.keys)
    added = has_haul | whole_hauls
    old = len(long.lines)
    long = long.only(np.concatenate([np.arange(old), models[added]]))
    long.lines[old:], long.fractions[old:] = 0, 1.0
    long.compartments[old:], long.effort[old:] = empty.compartments[added], empty.effort[added]
    long.counts[old:] = np.where(empty.effort[added] > 0, 0.0, np.nan)
    hauls = None if long.keys.hauls is None else np.concatenate([long.keys.hauls[:old], empty.hauls[added]])
    return long._replace(keys=long.keys._replace(hauls=hauls))


class Cells(NamedTuple):
    """Where the rows of a long table fall, in a table with a row for each group, haul and length."""

    row: Indices  # one for each row of the long table
    sample: Indices  # likewise: which combination of group and haul it is in
    first: Indices  # one for each new row: a row of the long table that falls in it


def gather(lengths: Floats, *keys: Labels | Floats | Indices | None) -> Cells:
    """`keys` are such as groups and hauls. The new rows are in their order, and then in that of length."""
    sample = numbered(len(lengths), *keys)
    distinct, length_index = np.unique(lengths, return_inverse=True)
    _, first, row = np.unique(sample * len(distinct) + length_index, return_index=True, return_inverse=True)
    return Cells(row, sample, first)


def summed(values: Floats, compartment: Indices, compartments: int, cells: Cells) -> Floats:
    """A long table's values, added up as compartments x new rows."""
    width = len(cells.first)
    return (
        np.bincount(compartment * width + cells.row, values, compartments * width)
        .reshape(-1, width)
        .astype(float)
    )


def long_tallies(long: Long, cells: Cells) -> Tallies:
    """What each of the table's own rows adds to the catch."""
    tallies = Tallies(long.lines, cells.row, long.compartments, np.nan_to_num(long.counts))
    return tallies.only(np.flatnonzero(long.lines))
