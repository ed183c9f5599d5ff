"""Clean synthetic tables for each command, as lists of rows, and a way to run a command on them."""

import csv
import io
from typing import NamedTuple

import numpy as np
import openpyxl

from fishcore.files.text import decode
from fishcore.tables.columns.opening import open_table, require_named_columns
from fishcore.tables.options import TableOptions

RNG = np.random.default_rng(7)
_CLEAN_RUNS = {}


class Example(NamedTuple):
    command: list  # the table is t.csv
    rows: list
    others: dict = {}


def as_csv(rows):
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(rows)
    return stream.getvalue()


def _covered():
    yield ["haul", "length", "codend", "cover", "q_codend", "q_cover"]
    for haul, q in zip("1234", (0.5, 0.25, 1, 0.8)):
        for length in range(20, 42, 3):
            kept = 1 / (1 + 9 ** ((30 - length) / 6))
            yield [haul, length, 1 + RNG.poisson(90 * kept * q), 1 + RNG.poisson(45 * (1 - kept)), q, 0.5]


def _gillnet():
    yield ["length", "40", "50", "60"]
    for length in range(16, 37, 2):
        yield [
            length,
            *(1 + RNG.poisson(80 * np.exp(-(np.log(2 * length / m) ** 2) / 0.08)) for m in (40, 50, 60)),
        ]


def _production():
    yield ["year", "catch", "effort"]
    for year, effort in enumerate(range(20, 140, 10), 1995):
        yield [year, round(effort * (10 - effort / 20) * RNG.lognormal(0, 0.03), 1), effort]


def _fish(header, labels, means):
    rows = [[*label, *RNG.normal(mean, 1, 2).round(2) + 10] for label, mean in zip(labels, means)]
    return [header, *([f"{cell:.2f}" if isinstance(cell, float) else cell for cell in row] for row in rows)]


BASELINE = _fish(["stock", "SrCa", "BaCa"], [["East"]] * 15 + [["West"]] * 15, [0] * 15 + [2] * 15)
MIXED_MEANS = [*map(int, "02202202022202022002")]  # in no order, so that a date says nothing of them
MIXTURE = _fish(["id", "SrCa", "BaCa"], [[f"M{n}"] for n in range(20)], MIXED_MEANS)
QUICK = ["--bootstrap", "0"]
EXAMPLES = {
    "covered": Example(["ttrawl", "fit", "t.csv", "--curve", "logit"], [*_covered()]),
    "gillnet": Example(["ttrawl", "fit", "t.csv", "--curve", "normal"], [*_gillnet()]),
    "production": Example(["prodfit", "fit", "t.csv", "--m", "2"], [*_production()]),
    "baseline": Example(["hisea", "fit", "t.csv", "m.csv", *QUICK], BASELINE, {"m.csv": as_csv(MIXTURE)}),
    "mixture": Example(["hisea", "fit", "b.csv", "t.csv", *QUICK], MIXTURE, {"b.csv": as_csv(BASELINE)}),
}


def fit(run, name, table=None, *options):
    """Run an example's command on its own table, or on other rows, text or bytes."""
    example = EXAMPLES[name]
    if table is None and not options:
        if name not in _CLEAN_RUNS:
            _CLEAN_RUNS[name] = fit(run, name, example.rows)
        return _CLEAN_RUNS[name]
    table = example.rows if table is None else table
    files = {"t.csv": as_csv(table) if isinstance(table, list) else table, **example.others}
    return run(*example.command, "--json", *options, files=files)


def opened(text, **options):
    """The table in some text, as a program's reader gets it."""
    table = open_table(decode(text.encode(), "t.csv"), lambda _: False, TableOptions(**options))
    require_named_columns([table])
    return table


def followed(follow, name, table, *options, **finding):
    """As `fit`, but follow the advice in one of the messages."""
    example = EXAMPLES[name]
    files = {"t.csv": as_csv(table) if isinstance(table, list) else table, **example.others}
    return follow(*example.command, "--json", *options, files=files, **finding)


def answer(result):
    """The headline numbers."""
    document = result.json
    if "mixtures" in document:
        return sorted(document["mixtures"][0]["estimates"]["maximum_likelihood"].values())
    values = document["fits"][0]["values"]
    return [values[name] for name in ("l50", "sr", "k", "sigma", "msy", "fopt") if name in values]


def with_column(rows, header, cell, position=None):
    """`cell` gives the text for a row's index."""
    position = len(rows[0]) if position is None else position
    added = [header, *map(cell, range(len(rows) - 1))]
    return [[*row[:position], each, *row[position:]] for row, each in zip(rows, added)]


def with_cell(rows, row, column, text):
    return [*rows[:row], [*rows[row][:column], text, *rows[row][column + 1 :]], *rows[row + 1 :]]


def each_cell(rows, column, written):
    return [rows[0], *([*row[:column], written(row[column]), *row[column + 1 :]] for row in rows[1:])]


def workbook(**sheets):
    """The bytes of an .xlsx file, from each sheet's rows."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()
