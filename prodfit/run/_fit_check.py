"""Checks an equilibrium fit against the dynamic model, read and fitted as `prodfit dynamic` would."""

import contextlib
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fishcore.errors import InputError
from fishcore.reports.formatting import number
from fishcore.tables.cells.source import Source
from fishcore.tables.columns.roles import role_name
from fishcore.tables.options import TableOptions
from prodfit._models.dynamic.choices import M_RANGE, Model
from prodfit._models.dynamic.fitting import MsyRange, msy_range
from prodfit._models.dynamic.stock import Stock, TooShort
from prodfit._models.equilibrium.fitting import EquilibriumFit
from prodfit._models.shape import ESTIMATED, Shape
from prodfit._reports.equilibrium.stock_fits import above_the_dynamic
from prodfit._reports.names import interval_words, shape_name
from prodfit._tables.history import HistoryRequest
from prodfit._tables.reader import read_history
from prodfit._tables.stocks import stock_of


class Rival(NamedTuple):
    """One stock as a model through time takes it, and the options that read it so."""

    stock: Stock
    options: TableOptions


def _stocks(
    sources: Sequence[Source], request: HistoryRequest, options: TableOptions
) -> Iterator[tuple[str | None, Stock]]:
    with contextlib.suppress(InputError):
        for history in read_history(sources, request, options).histories:
            with contextlib.suppress(InputError):
                yield history.group, stock_of(history, "", {})


def rivals(
    sources: Sequence[Source], request: HistoryRequest, table: TableOptions, stocks: int
) -> dict[str | None, Rival]:
    """By group, those of the file's `stocks` that the dynamic model can take."""
    request = request._replace(year_classes=None, through_time=True, judges_unused=False)
    columns = [each for each in table.columns if role_name(each.partition("=")[0].strip()) != "year_classes"]
    table = table._replace(columns=columns)
    found: dict[str | None, Rival] = {}
    # The equilibrium fit takes an index of 0 for a year without one, and the dynamic fit must be told so.
    for options in (table, table._replace(missing=(*table.missing, "0"))):
        if len(found) < stocks:
            for group, stock in _stocks(sources, request, options):
                found.setdefault(group, Rival(stock, options))
    return found


def dynamic_ranges(stock: Stock, fits: Sequence[EquilibriumFit]) -> dict[Shape, MsyRange]:
    """The dynamic MSY for each shape that both models have."""
    ranges = {}
    for fit in fits:
        m = fit.choices.m
        if fit.curve is not None and (m == ESTIMATED or M_RANGE[0] <= float(m) <= M_RANGE[1]):
            with contextlib.suppress(TooShort):
                ranges[m] = msy_range(stock, Model(m))
    return ranges


def overestimate(fits: Sequence[EquilibriumFit], ranges: dict[Shape, MsyRange]) -> str | None:
    """One warning for all the shapes whose MSY lies above the dynamic interval."""
    above = above_the_dynamic(fits, ranges)
    if not above:
        return None
    first, *others = above
    m, (msy, lower, upper) = first.choices.m, ranges[first.choices.m]
    limits = f"95% interval: {interval_words(lower, upper, 4)}"
    dynamic = f"upper 95% limit of {number(upper, 4)}" if math.isnan(msy) else f"{number(msy)} ({limits})"
    fault = f"MSY {number(first.estimates.msy.value)} is above the dynamic model's {dynamic}"
    also = " and ".join(shape_name(fit.choices.m) for fit in others)
    warning = f"{shape_name(m)}: {fault}; the stock is not at equilibrium, so this MSY is likely too high"
    return f"{warning}. The same holds with {also}" if others else warning
