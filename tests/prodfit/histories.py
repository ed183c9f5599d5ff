"""Synthetic catch histories with spare columns, for the tests and the study of unused columns."""

import numpy as np

from fishcore.tables.options import TableOptions
from prodfit._tables.history import HistoryRequest
from prodfit._tables.reader import open_sources, read_history
from tests.random_inputs import schaefer_stock

# What each command asks of the reader.
READINGS = {
    "fit": HistoryRequest(),
    "dynamic": HistoryRequest(through_time=True),
    "assess": HistoryRequest(through_time=True, with_cvs=True),
}


def as_csv(columns):
    cells = [["" if value != value else str(value) for value in column] for column in columns.values()]
    return "\n".join([",".join(columns), *map(",".join, zip(*cells))]) + "\n"


def history(rng, years=25):
    """A stock that is fished down and then eased off, as columns; and its biomass."""
    catch, biomass, _ = schaefer_stock(rng, years, noise=0)
    index = (5 * biomass * rng.lognormal(0, 0.15, years)).round(3)
    return {"year": np.arange(1990, 1990 + years), "catch": catch.round(1), "cpue": index}, 500 * biomass


def nonsense(rng):
    return "".join(rng.choice(list("bdgjqvwxz"), 7))


def harmless_column(rng, rows):
    """Labels, codes, notes, serial numbers or measurements, none of which has to do with the stock."""
    kinds = [
        lambda: rng.choice(["north", "south", "east"][: rng.integers(2, 4)], rows),
        lambda: rng.integers(1, rng.integers(3, 10), rows),
        lambda: rng.integers(1000, 9999, rows),
        lambda: rng.choice(["", "", "", "checked", "revised"], rows),
        lambda: np.cumsum(rng.integers(1, 9, rows)) + 100,
        lambda: rng.uniform(5, 50, rows).round(2),
        lambda: np.array(["early", "late"])[(np.arange(rows) > rng.integers(4, rows - 4)).astype(int)],
    ]
    return kinds[rng.integers(len(kinds))]()


def with_harmless(rng, columns, count):
    return columns | {nonsense(rng): harmless_column(rng, len(columns["year"])) for _ in range(count)}


def second_catch(rng, columns, biomass):
    return {}, (0.4 * columns["catch"] * rng.lognormal(0, 0.2, len(biomass))).round(1)


def second_index(rng, columns, biomass):
    return {}, (3 * biomass * rng.lognormal(0, 0.15, len(biomass))).round()


def gappy_survey(rng, columns, biomass):
    return {}, np.where(np.arange(len(biomass)) % 3, np.nan, second_index(rng, columns, biomass)[1])


def new_vessel(rng, columns, biomass):
    """From some year on, the index is three times as high."""
    is_new = np.arange(len(biomass)) > rng.integers(6, len(biomass) - 6)
    return {"cpue": (columns["cpue"] * (1 + 2 * is_new)).round(3)}, np.where(is_new, 2, 1)


def two_vessels(rng, columns, biomass):
    """Either of two does the survey, and one catches twice as much."""
    is_strong = rng.permutation(len(biomass)) % 2
    return {"cpue": (columns["cpue"] * (1 + is_strong)).round(3)}, np.where(is_strong, "Dana", "Thalassa")


TELLING = (second_catch, second_index, gappy_survey, new_vessel, two_vessels)


def with_telling(rng, make):
    """A history with one column that matters, and that column's header."""
    columns, biomass = history(rng)
    changed, values = make(rng, columns, biomass)
    header = nonsense(rng)
    return columns | changed | {header: values}, header


def reader_warnings(columns, command):
    options = TableOptions()
    reading = read_history(open_sources(columns, None, options), READINGS[command], options)
    return " ".join(reading.accounts[0].warnings)
