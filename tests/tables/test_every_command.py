"""Each of the nine exact commands honours each table option, and reads a frame as it reads a file.

A clean table is spoilt in the way that an option mends. With the option, every number must be the clean one.
"""

import functools
import importlib
from typing import NamedTuple

import numpy as np
import pytest

from fishcore.errors import InputError
from fishcore.requests.request import TableRequest, settings
from tests.tables.clean import EXAMPLES, MIXTURE, as_csv, each_cell, with_cell, with_column, workbook

COVERED, BASELINE = EXAMPLES["covered"].rows, EXAMPLES["baseline"].rows
PAIRED = [["haul", "length", "test", "control", "q_test", "q_control"], *COVERED[1:]]


def _history():
    rng, biomass = np.random.default_rng(3), 1000.0
    yield ["year", "catch", "cpue"]
    for year, catch in enumerate([60, 120, 180, 200, 190, 150, 90, 50, 40, 40, 50, 70], 2001):
        yield [year, catch, round(biomass / 100 * rng.lognormal(0, 0.03), 2)]
        biomass += 0.5 * biomass * (1 - biomass / 1000) - catch


def as_columns(rows):
    return {header: cells for header, *cells in zip(*rows)}


class Command(NamedTuple):
    rows: list
    options: dict
    role: str  # of column `value`, which holds a count, a catch or a measurement
    value: int
    more_tables: tuple = ()


HISTORY = [*_history()]
COMMANDS = {
    "ttrawl fit": Command(COVERED, {"curve": "logit"}, "codend", 2),
    "ttrawl hauls": Command(COVERED, {}, "codend", 2),
    "ttrawl compare": Command(PAIRED, {"curve": "polynomial", "degree": 1, "bootstrap": 0}, "test", 2),
    "hisea fit": Command(BASELINE, {"bootstrap": 0}, "stock", 1, (as_columns(MIXTURE),)),
    "hisea baseline": Command(BASELINE, {}, "stock", 1),
    "hisea simulate": Command(BASELINE, {"runs": 3, "size": 20}, "stock", 1),
    "prodfit fit": Command(HISTORY, {"m": 2}, "catch", 1),
    "prodfit dynamic": Command(HISTORY, {"m": 2}, "catch", 1),
    "prodfit assess": Command(HISTORY, {}, "catch", 1),
}
each_command = pytest.mark.parametrize("name", COMMANDS)


def _numbers_in(part):
    if isinstance(part, dict):
        part = [value for key, value in part.items() if key not in ("inputs", "run")]
    if isinstance(part, list):
        return [number for each in part for number in _numbers_in(each)]
    return [part] if isinstance(part, int | float) else []


def numbers(name, source, **options):
    """Every number in the command's JSON."""
    program, subcommand = name.split()
    function = getattr(importlib.import_module(program).run, subcommand)
    command = COMMANDS[name]
    return _numbers_in(function(source, *command.more_tables, **command.options, **options).to_dict())


@functools.cache
def clean(name):
    return numbers(name, as_columns(COMMANDS[name].rows))


def saved(folder, table):
    table = as_csv(table) if isinstance(table, list) else table
    (path := folder / "table").write_bytes(table.encode() if isinstance(table, str) else table)
    return path


def spoilt_in_every_way(command):
    """Rows that need --where, --ignore, --missing and --column at once."""
    rows, value = command.rows, command.value
    named = rows[0].index(command.role)
    rows = with_column(rows, "grade", lambda row: 1 + row % 2)
    rows = [*rows, *([*row[:-1], grade] for row, grade in zip(rows[1:], (0, 3, 7)))]
    rows = with_column(rows, "Ёж", lambda row: "порван" if row == len(rows) - 4 else "цел")
    rows = with_column(rows, command.role, lambda row: rows[-1 - row][named])
    options = {
        "where": ["ёж!=порван", "grade<3"],
        # With two tables a number could mean a column of either, so there the header is given.
        "ignore": ["grade", command.role if command.more_tables else str(len(rows[0]))],
        "column": {command.role: "zq"},
    }
    rows = with_cell(rows, 0, named, "zq")
    if command.role == "catch":  # a year's catch cannot be left out, but its index can
        rows = with_cell(rows, len(rows) - 1, value, "lost")
    else:
        rows = [*rows, with_cell(rows, 1, value, "lost")[1]]
    return rows, options | {"missing": "lost"}


def test_no_table_option_is_untested():
    declared = {each.name for each in settings(TableRequest)}
    assert declared == {"column", "where", "ignore", "missing", "blank", "sheet", "decimal", "encoding"}


@each_command
def test_the_options_for_text_mend_a_spoilt_file(tmp_path, name):
    rows, options = spoilt_in_every_way(COMMANDS[name])
    text = "\n".join(";".join(str(cell).replace(".", ",") for cell in row) for row in rows)
    path = saved(tmp_path, text.encode("cp1251"))
    assert numbers(name, path, encoding="cp1251", decimal="comma", **options) == pytest.approx(clean(name))


@each_command
def test_a_sheet_is_chosen_and_columns_are_added(tmp_path, name):
    command = COMMANDS[name]
    rows, options = command.rows, {}
    if command.role != "stock":
        rows = with_column(each_cell(rows, command.value, lambda cell: cell - 1), "more", lambda row: 1)
        rows = with_cell(
            with_cell(rows, 2, command.value, ""), 2, len(rows[0]) - 1, rows[2][command.value] + 1
        )
        options = {"column": f"{command.role}={command.role}+more", "blank": "zero"}
    path = saved(tmp_path, workbook(First=command.rows[:-3], Second=rows))
    assert numbers(name, path, sheet="second", **options) == pytest.approx(clean(name))


@each_command
def test_a_frame_is_read_as_its_file_is(name):
    pd = pytest.importorskip("pandas")
    columns = as_columns(COMMANDS[name].rows)
    first, *others = columns
    frame = pd.DataFrame(columns).astype({first: "category"} | dict.fromkeys(others, float)).convert_dtypes()
    frame["entered"] = pd.Timestamp("2021-06-01")
    assert numbers(name, frame.set_index(first)) == pytest.approx(clean(name))


@each_command
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"where": "zq=1"}, "no column is headed 'zq'"),
        ({"where": "2~1"}, "write it as COLUMN=VALUE"),
        ({"where": "2>1e9"}, "leaves none"),
        ({"ignore": "zq"}, "no column is headed 'zq'"),
        ({"column": "zq=zq"}, "zq"),
        ({"sheet": ["First", "Second", "Third"]}, "no sheet is named|would not be read"),
        ({"encoding": "zq"}, "unknown encoding"),
    ],
)
def test_what_cannot_be_honoured_is_refused(tmp_path, name, options, cause):
    rows = COMMANDS[name].rows
    with pytest.raises(InputError, match=cause):
        numbers(name, saved(tmp_path, workbook(First=rows, Second=rows, Third=rows)), **options)


@each_command
def test_a_decimal_mark_that_the_file_contradicts_is_refused(tmp_path, name):
    with pytest.raises(InputError, match="its numbers have decimal points"):
        numbers(name, saved(tmp_path, COMMANDS[name].rows), decimal="comma")
