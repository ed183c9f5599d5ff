"""A TTRAWL data file that is no ordinary table, such as one whose rows run on over several lines."""

import re

import numpy as np

from fishcore.errors import InputError
from fishcore.files.text import Text
from fishcore.tables.account import Account
from fishcore.tables.names import key
from fishcore.tables.numbers import LARGEST, is_number
from ttrawl._legacy.data import read_data
from ttrawl._models.catch import COMPARTMENTS, Catch
from ttrawl._tables.request import CatchRequest, Reading, Rows
from ttrawl._tables.roles import ROLES

_TOP_LINES = 20


def _has_header(rows: list[list[str]]) -> bool:
    names = {
        each for name in ("codend", "cover", "test", "control", "haul", "mesh") for each in ROLES[name].names
    }
    worded = (row for row in rows[:_TOP_LINES] if len(row) > 2 and not is_number(row[0]))
    return any(key(word) in names for row in worded for word in row)


def read_legacy_file(text: Text, request: CatchRequest) -> Reading | None:
    """The file as TTRAWL reads it, if that is beyond doubt."""
    if request.meshes or request.by or request.design not in (None, *COMPARTMENTS):
        return None
    rows = [re.split(r"[\s,;]+", line.strip()) for line in text.lines if line.strip()]
    wide = sum(len(row) > 3 and all(map(is_number, row[:4])) for row in rows)
    if not rows or _has_header(rows):
        return None
    if request.design is None and (2 * wide > len(rows) or not rows[0][0][:1].isdigit()):
        return None
    try:
        data = read_data(text)
    except InputError:
        return None
    values = np.array(data.classes).reshape(-1, 3)
    if data.faults or not len(values) or values.min() < 0 or values.max() > LARGEST:
        return None
    design = request.design or "paired"
    catch = Catch(design, values[:, 0], values[:, 1:].T, np.ones((2, len(values))))
    columns = {f"column {number}": role for number, role in enumerate(("length", *COMPARTMENTS[design]), 1)}
    surplus = (
        [f"{text.name}: as in TTRAWL, the numbers after the third on a line are not used"] if wide else []
    )
    unused = ["column 4 onwards"] if wide else []
    return Reading(Rows(catch), Account(text.name, columns, unused, len(values), [], data.guesses + surplus))
