"""A TTRAWL data file that is no ordinary table, such as one whose rows run on over several lines."""

import re

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats
from fishcore.errors import InputError
from fishcore.files.text import Text
from fishcore.tables.account import Account
from fishcore.tables.names import key
from fishcore.tables.numbers import LARGEST, is_number
from ttrawl._legacy.data import Data, read_data
from ttrawl._models.catch import COMPARTMENTS, Catch
from ttrawl._tables.request import CatchRequest, Reading, Rows
from ttrawl._tables.roles import ROLES
from ttrawl._tables.values.counts import tallies_of

_TOP_LINES = 20


def _has_header(rows: list[list[str]]) -> bool:
    names = {
        each for name in ("codend", "cover", "test", "control", "haul", "mesh") for each in ROLES[name].names
    }
    worded = (row for row in rows[:_TOP_LINES] if len(row) > 2 and not is_number(row[0]))
    return any(key(word) in names for row in worded for word in row)


def _suits(request: CatchRequest) -> bool:
    """A TTRAWL data file holds one covered or paired trial, and nothing else."""
    return not (request.meshes or request.by or request.covariates) and request.design in (
        None,
        *COMPARTMENTS,
    )


def read_legacy_file(text: Text, request: CatchRequest) -> Reading | None:
    """The file as TTRAWL reads it, if that is beyond doubt."""
    if not _suits(request):
        return None
    rows = [re.split(r"[\s,;]+", line.strip()) for line in text.lines if line.strip()]
    wide = _wide_rows(rows)
    if not rows or _has_header(rows):
        return None
    if request.design is None and (2 * wide > len(rows) or not rows[0][0][:1].isdigit()):
        return None
    try:
        data = read_data(text)
    except InputError:
        return None
    if data.faults or not _is_usable(np.array(data.classes)):
        return None
    return _reading(text, data, request, has_surplus=wide > 0)


def read_as_ttrawl(text: Text, request: CatchRequest) -> Reading:
    """The file as TTRAWL reads it, whatever its headers say."""
    if not _suits(request):
        raise InputError(option("--legacy-input") + " reads one covered or paired trial")
    data = read_data(text)
    if not _is_usable(np.array(data.classes)):
        raise InputError(f"{text.name}: it has no rows, or a value that is negative or too large")
    rows = [re.split(r"[\s,;]+", line.strip()) for line in text.lines]
    return _reading(text, data, request, has_surplus=_wide_rows(rows) > 0)


def _wide_rows(rows: list[list[str]]) -> int:
    return sum(len(row) > 3 and all(map(is_number, row[:4])) for row in rows)


def _is_usable(values: Floats) -> bool:
    return len(values) > 0 and values.min() >= 0 and values.max() <= LARGEST


def _reading(text: Text, data: Data, request: CatchRequest, has_surplus: bool) -> Reading:
    values = np.array(data.classes)
    design = request.design or "paired"
    catch = Catch(design, values[:, 0], values[:, 1:].T, np.ones((2, len(values))))
    columns = {f"column {number}": role for number, role in enumerate(("length", *COMPARTMENTS[design]), 1)}
    surplus = (
        [f"{text.name}: as in TTRAWL, the numbers after the third on a line are not used"]
        if has_surplus
        else []
    )
    unused = ["column 4 onwards"] if has_surplus else []
    return Reading(
        Rows(catch, tallies_of(range(len(values)), catch.counts)),
        Account(text.name, columns, unused, len(values), [], data.guesses + data.faults + surplus),
    )
