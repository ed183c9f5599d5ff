"""When in its year an index was measured: from the table, or from --timing."""

import calendar
import datetime
import re
from collections.abc import Collection, Sequence

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats
from fishcore.errors import InputError, listed, quoted
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import read_numbers
from fishcore.tables.names import all_words, full_key, key
from fishcore.tables.numbers import is_missing, parse

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]


def decimal_year(cell: str) -> float | None:
    """A date such as 2005-10-01, as 2005.75."""
    match = re.fullmatch(r"([0-9]{4})[-/]([0-9]{1,2})[-/]([0-9]{1,2})([ T][0-9:]+)?", cell)
    if match is None:
        return None
    try:
        day = datetime.date(int(match[1]), int(match[2]), int(match[3]))
    except ValueError:
        return None
    return day.year + (day.timetuple().tm_yday - 0.5) / (365 + calendar.isleap(day.year))


def _month_number(cell: str) -> float | None:
    name = cell.casefold()[:3]
    return _MONTHS.index(name) + 1.0 if name in _MONTHS and cell.rstrip(".").isalpha() else None


def holds_timing(table: Table, column: int) -> bool:
    """Whether the values are months, or fractions of the year."""
    cells = [cell for cell in set(table.cells(column)) if not is_missing(cell)]
    values = [_month_number(cell) or parse(cell, table.decimal.mark or "point") for cell in cells]
    return bool(cells) and all(value is not None and 0 <= value <= len(_MONTHS) for value in values)


def read_timing(table: Table, column: int) -> Floats:
    """Fractions of the year, or months, each of which stands for its middle. NaN where there is none."""
    values = read_numbers(table, column, "timing", other_form=_month_number)
    is_month = "month" in all_words(table.headers[column]) or (values > 1).any()
    if not is_month:
        return values
    cause = "is neither a month from 1 to 12, nor among fractions of the year from 0 to 1"
    table.refuse((values < 1) | (values > len(_MONTHS)) | (values % 1 > 0), column, cause)
    return (values - 0.5) / len(_MONTHS)


def _fraction(typed: str, text: str) -> float:
    value = parse(text.strip().replace(",", "."), "point")
    if value is None or not 0 <= value <= 1:
        form = "write NAME=FRACTION, where 0 is the start of the year, 0.5 its middle and 1 its end"
        raise InputError(option("--timing") + f" {quoted(typed)}: {form}")
    return value


def matching_name(wanted: str, names: Collection[str], flag: str) -> str:
    """The index that an option names, give or take case and units."""
    for spelt in (str.strip, str.casefold, full_key, key):
        found = [name for name in names if spelt(name) == spelt(wanted.strip())]
        if len(found) == 1:
            return found[0]
    known = listed([*map(quoted, names)])
    raise InputError(option(flag) + f": no index is named {quoted(wanted)}; the indices are {known}")


def given_timings(typed: Sequence[str], names: Collection[str]) -> dict[str, float]:
    """The fraction that --timing gives each index. One without a name serves those that are not named."""
    given: dict[str | None, float] = {}
    for each in typed:
        for part in each.split(",") if each.count("=") > 1 else [each]:
            wanted, equals, text = part.rpartition("=")
            name, fraction = (
                matching_name(wanted, names, "--timing") if equals else None,
                _fraction(part, text),
            )
            if given.setdefault(name, fraction) != fraction:
                subject = "the indices" if name is None else quoted(name)
                raise InputError(option("--timing") + f" gives {subject} two different times")
    timings = {name: given.get(name, given.get(None, np.nan)) for name in names}
    return {name: fraction for name, fraction in timings.items() if not np.isnan(fraction)}
