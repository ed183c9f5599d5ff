"""Names a stock or a mixture that has lost all its fish, or that has too few to be one."""

import collections
import itertools

import numpy as np

from fishcore.advice import option, remedy
from fishcore.arrays import Mask
from fishcore.errors import InputError, capped, counted, listed, quoted
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import comparable
from fishcore.tables.numbers import is_missing
from hisea._models.stocks import LEAST_FISH_IN_A_STOCK, LEAST_STOCKS
from hisea._tables.labels import Labelled
from hisea._tables.roles import UNKNOWN_LABELS
from hisea._tables.sample import Sample
from hisea._tables.variables.values import Values


def _rows_by_name(labelled: Labelled, rows: Mask) -> dict[str, list[int]]:
    found = collections.defaultdict(list)
    for row in np.flatnonzero(rows).tolist():
        if name := labelled.names[row]:
            found[name].append(row)
    return found


def _lacked(values: Values, rows: list[int]) -> list[int]:
    """The columns that most of these rows lack, or else that any does."""
    share = np.isnan(values.numbers[rows]).mean(axis=0)
    return [values.columns[at] for at in np.flatnonzero(share > (0.5 if share.max() > 0.5 else 0)).tolist()]


def _why_lost(values: Values, rows: list[int], can_ignore: bool) -> str:
    table, lacked = values.table, _lacked(values, rows)
    if not lacked or len(lacked) == len(values.columns):
        return "as its rows lack values"
    cause = f"as its rows lack values in {listed([*map(table.title, lacked)])}; "
    if can_ignore:
        return cause + remedy("--ignore", table.word(*lacked)) + " keeps it"
    return cause + "to keep it, name only the others in " + option("--variables")


def doubt_unselected_stocks(table: Table, column: int) -> None:
    """Name the stocks that --where drops by the way, as it does one that was not sampled in that year."""
    if not table.selecting:
        return
    cells = table.whole.cells(column)
    folded = {cell: comparable(cell) for cell in dict.fromkeys(cells)}
    stocks = [folded[cell] for cell in cells]
    meant = {*map(comparable, table.cells(column)), *UNKNOWN_LABELS}
    for passes in table.selecting.values():
        kept, dropped = ({*itertools.compress(stocks, rows)} for rows in (passes, ~passes))
        if kept.isdisjoint(dropped):  # it chooses whole stocks, by their name or their region
            meant |= dropped
    lost = {name: cell for cell, name in folded.items() if name not in meant and not is_missing(cell)}
    for cell in lost.values():
        fault = f"{table.name}: stock {quoted(cell)} is lost from the baseline, as " + option("--where")
        effect = " keeps none of its fish, so any in a mixture would go to other stocks; "
        confirming = remedy("--where", f"{table.word(column)}!={cell}") + " confirms that"
        table.warnings.append(fault + effect + confirming)


def doubt_lost_stocks(known: Sample, values: Values, rows: Mask, can_ignore: bool) -> None:
    """Its fish in the mixture would be given to the other stocks. `rows` are those of known stock."""
    table, stocks, names = known.table, known.labels.group, known.fish.labels or []
    if stocks is None:
        return
    owners = range(len(names)) if known.owners is None else known.owners.tolist()
    sizes = collections.Counter(stock for stock, _ in set(zip(names, owners)))
    in_use = table.in_use()
    for stock, own in _rows_by_name(stocks, rows).items():
        if sizes[stock] >= LEAST_FISH_IN_A_STOCK or len(names) == 1:
            continue
        dropped = [row for row in own if not in_use[row]]
        if not sizes[stock]:
            lost = f"{table.name}: stock {quoted(stock)} is lost from the baseline, "
            table.warnings.append(lost + _why_lost(values, dropped, can_ignore))
            if len(sizes) < LEAST_STOCKS:
                raise InputError(table.warnings[-1])
            continue
        if max(sizes.values()) == 1 and None in stocks.names:
            cause = (
                f"{table.name}: each stock is named on only one row of column {table.title(stocks.column)}"
            )
            raise InputError(f"{cause}; if a name stands for the rows below it, copy it down to them")
        where = table.grid.place(known.fish.lines[names.index(stock)])
        fault = f"{where}: stock {quoted(stock)} has only this one fish, and needs two"
        if dropped:
            fault += f" ({counted(len(dropped), 'row')} had missing values)"
        leaving = remedy("--where", f"{table.word(stocks.column)}!={table.cells(stocks.column)[own[0]]}")
        can_leave = len(sizes) > LEAST_STOCKS and stocks.column not in table.parts
        raise InputError(f"{fault}; mend its name, or leave it out with " + leaving if can_leave else fault)


def doubt_lost_mixtures(mixed: Sample, values: Values, rows: Mask, can_ignore: bool) -> None:
    """Name each value of --by or --match that has no fish left. `rows` are those of mixed fish."""
    table, warnings = mixed.table, []
    in_use = table.in_use()
    for labelled in filter(None, (mixed.labels.group, mixed.labels.cohort)):
        for name, own in _rows_by_name(labelled, rows).items():
            if not in_use[own].any():
                lost = f"{table.name}: {quoted(name)} is not fitted, "
                warnings.append(lost + _why_lost(values, own, can_ignore))
    table.warnings += capped(warnings)
