"""Checks an equilibrium fit against the dynamic model, read and fitted as `prodfit dynamic` would."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fishcore.errors import InputError
from fishcore.shell import command_line
from fishcore.tables.cells.source import Source
from fishcore.tables.options import TableOptions
from prodfit._commands.history_options import subject
from prodfit._models.dynamic.choices import M_RANGE, Model
from prodfit._models.dynamic.fitting import MsyRange, msy_range
from prodfit._models.dynamic.stock import Stock, TooShort
from prodfit._models.equilibrium.fitting import EquilibriumFit
from prodfit._models.shape import ESTIMATED, Shape
from prodfit._reports.names import interval_words, shape_name
from prodfit._tables.history import HistoryRequest
from prodfit._tables.reader import read_history
from prodfit._tables.stocks import stock_of


class Rival(NamedTuple):
    """One stock as the dynamic model takes it, and the command that reads it so."""

    stock: Stock
    words: list[str]


def _command(paths: Sequence[str], request: HistoryRequest, table: TableOptions) -> list[str]:
    words = ["prodfit", "dynamic", *paths, *table.as_words()]
    for flag, value in (("--by", request.by), ("--data-set", request.data_set)):
        if value is not None:
            words += [flag, str(value)]
    return words + ["--legacy-input"] * request.legacy_input


def rivals(
    paths: Sequence[str], sources: Sequence[Source], request: HistoryRequest, table: TableOptions
) -> dict[str | None, Rival]:
    """By group, the stocks that the dynamic model can take."""
    request = request._replace(year_classes=None, every_index=True)
    # The equilibrium fit takes an index of 0 for a year without one, and the dynamic fit must be told so.
    for options in (table, table._replace(missing=(*table.missing, "0"))):
        found = {}
        try:
            histories = read_history(sources, request, options).histories
        except InputError:
            break
        for history in histories:
            try:
                found[history.group] = Rival(stock_of(history), _command(paths, request, options))
            except InputError:
                continue
        if found:
            return found
    return {}


def dynamic_ranges(stock: Stock, fits: Sequence[EquilibriumFit]) -> dict[Shape, MsyRange]:
    """The dynamic MSY for each shape that both models have."""
    ranges = {}
    for fit in fits:
        m = fit.choices.m
        if fit.curve is not None and (m == ESTIMATED or M_RANGE[0] <= float(m) <= M_RANGE[1]):
            try:
                ranges[m] = msy_range(stock, Model(m))
            except TooShort:
                continue
    return ranges


def overestimate(
    group: str | None, fits: Sequence[EquilibriumFit], ranges: dict[Shape, MsyRange], words: list[str]
) -> list[str]:
    """One warning for all the shapes whose MSY lies above the dynamic interval."""
    above = [
        fit
        for fit in fits
        if fit.choices.m in ranges and fit.estimates.msy.value > ranges[fit.choices.m].upper
    ]
    if not above:
        return []
    first, *others = above
    m, (msy, lower, upper) = first.choices.m, ranges[first.choices.m]
    limits = f"95% interval: {interval_words(lower, upper, 4)}"
    dynamic = f"upper 95% limit of {upper:.4g}" if math.isnan(msy) else f"{msy:.5g} ({limits})"
    also = f", as it is with {' and '.join(shape_name(fit.choices.m) for fit in others)}" if others else ""
    fault = f"MSY {first.estimates.msy.value:.5g} is above the dynamic model's {dynamic}{also}"
    cause = "the stock is not at equilibrium, so this MSY is likely too high"
    return [f"{subject(group, m)}: {fault}; {cause}. Run: {command_line([*words, '--m', str(m)])}"]
