"""Splits a trial's catch into its groups: gears, species or hauls."""

import numpy as np

from fishcore.arrays import Labels
from fishcore.errors import InputError
from ttrawl._models.catch import Catch

MAX_GROUPS = 500  # more than the hauls of any one trial


def split_groups(catch: Catch, groups: Labels | None) -> dict[str | None, Catch]:
    """Each group's rows, in the order in which the groups first appear. `groups` has a label a row."""
    if groups is None:
        return {None: catch}
    names = list(dict.fromkeys(groups.tolist()))
    if len(names) > MAX_GROUPS:
        raise InputError(f"{len(names):,} groups are more than the limit of {MAX_GROUPS}")
    return {name: catch.rows(np.asarray(groups == name)) for name in names}
