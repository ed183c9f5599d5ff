"""Turns a history into the input of a dynamic fit."""

import numpy as np

from fishcore.errors import InputError
from prodfit._models.dynamic.stock import Stock, checked_stock, index_from_effort
from prodfit._tables.history import History

_FROM_EFFORT = "catch / effort"


def stock_of(history: History) -> Stock:
    """Raises InputError, with the line, for what the dynamic model cannot take."""
    if history.already_averaged:
        cause = "this file holds CPUE and averaged effort (NDP is 1), and the dynamic model needs the catches"
        raise InputError(f"{history.places[0]}: {cause}")
    catch, indices = history.catch, history.indices
    if catch is None:
        assert history.effort is not None
        if len(indices) > 1:
            raise InputError(
                f"{history.places[0]}: with several indices, the catch needs a column of its own"
            )
        catch = np.where(history.effort == 0, 0.0, history.effort * next(iter(indices.values())))
    elif not indices:
        assert history.effort is not None
        indices = {_FROM_EFFORT: index_from_effort(catch, history.effort)}
    # In a table of several stocks, each has only some of the indices.
    own = {name: values for name, values in indices.items() if not np.isnan(values).all()}
    return checked_stock(history.year, catch, own if own and history.group else indices, history.places)


def effortless_years(history: History) -> list[str]:
    """A warning, if a year has a catch that no effort accounts for."""
    if history.indices or history.catch is None or history.effort is None:
        return []
    rows = np.flatnonzero((history.catch > 0) & (history.effort == 0))
    return [
        f"{history.places[row]}: there is a catch but no effort, so this year has no index"
        for row in rows[:3]
    ]
