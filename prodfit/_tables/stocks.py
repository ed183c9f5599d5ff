"""Turns a history into the input of a model through time."""

from collections.abc import Mapping, Sequence

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError
from prodfit._models.dynamic.stock import FROM_EFFORT, Stock, checked_stock, index_from_effort
from prodfit._tables.history import History, HistoryRequest, Index, Reading
from prodfit._tables.timing import given_timings

_MOST_YEARS_NAMED = 3


def timings_asked(reading: Reading, request: HistoryRequest) -> dict[str, float]:
    """What --timing says of each index. A name that no stock has is an error."""
    names = {name: None for history in reading.histories for name in history.indices or [FROM_EFFORT]}
    return given_timings(request.timing, names) if names else {}


def _catch_and_indices(history: History) -> tuple[Floats, dict[str, Index]]:
    catch, effort, indices = history.catch, history.effort, history.indices
    if effort is None:
        assert catch is not None
        return catch, indices
    if catch is not None:
        return catch, {FROM_EFFORT: effort._replace(values=index_from_effort(catch, effort.values))}
    if len(indices) > 1:
        raise InputError(f"{history.places[0]}: with several indices, the catch needs a column of its own")
    (index,) = indices.values()
    return np.where(effort.values == 0, 0.0, effort.values * index.values), indices


def stock_of(history: History, catch_unit: str, timings: Mapping[str, float]) -> Stock:
    """Raises InputError, with the line, for what the model cannot take. `timings` override the table's."""
    if history.already_averaged:
        cause = "this file holds CPUE and averaged effort (NDP is 1), and the dynamic model needs the catches"
        raise InputError(f"{history.places[0]}: {cause}")
    catch, indices = _catch_and_indices(history)
    asked = {name: np.full(len(catch), timings[name]) for name in indices if name in timings}
    return checked_stock(
        history.year,
        catch,
        {name: index.values for name, index in indices.items()},
        history.places,
        cvs={name: index.cv for name, index in indices.items()},
        timings={name: index.timing for name, index in indices.items()} | asked,
        catch_unit=catch_unit,
    )


def effortless_years(catch: Floats, effort: Floats, places: Sequence[str]) -> list[str]:
    """A warning, if a year has a catch that no effort accounts for."""
    rows = np.flatnonzero((catch > 0) & (effort == 0))[:_MOST_YEARS_NAMED]
    return [f"{places[row]}: there is a catch but no effort, so this year has no index" for row in rows]
