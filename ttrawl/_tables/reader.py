"""Works out an experiment's design and catch from a table or a TTRAWL data file."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Array
from fishcore.errors import InputError, counted, listed
from fishcore.files.text import Text
from fishcore.fortran.list_input import plain_digits
from fishcore.tables.grid import Grid
from fishcore.tables.headers import Role, key, parse_mapping
from fishcore.tables.numbers import is_number
from fishcore.tables.options import TableOptions
from fishcore.tables.source import read_source
from fishcore.tables.table import Table
from ttrawl._legacy.data import read_data
from ttrawl._models.catch import COMPARTMENTS, Catch, class_midpoints, cross_tabulate, mesh_catch


def _fraction(name: str) -> Role:
    return Role(
        [f"{word}{name}" for word in ("q", "fraction", "sf")] + [f"{name}{w}" for w in ("q", "fraction")]
    )


_ROLES = {
    "length": Role(
        ["length", "lengths", "lengthclass", "lenclass", "len", "lgth", "l", "fl", "tl", "size"], True
    ),
    **{f"q_{name}": _fraction(name) for names in COMPARTMENTS.values() for name in names},
    "codend": Role(["codend", "ncodend"], True),
    "cover": Role(["cover", "ncover"], True),
    "test": Role(["test", "ntest", "testcodend", "experimental", "nwide", "wide"], True),
    "control": Role(["control", "ncontrol", "controlcodend", "ctrl", "nfine", "fine"], True),
    "haul": Role(["haul", "haulid", "haulnr", "tow", "towid", "set"]),
    "mesh": Role(["mesh", "meshsize"]),
    "count": Role(["count", "n", "number", "frequency", "freq", "catch"]),
}


class Request(NamedTuple):
    design: str | None = None
    meshes: list[float] | None = None
    bin_width: float | None = None
    fractions: list[float] | None = None
    columns: Sequence[str] = ()


class Reading(NamedTuple):
    name: str
    catch: Catch
    bin_width: float | None
    warnings: list[str]
    columns: str = ""  # where each quantity came from, if the headers do not say so themselves


def _mesh_size(header: str) -> float | None:
    found = re.findall(r"[0-9]+(?:[.,][0-9]+)?(?:[eE]\+[0-9]{1,2})?", plain_digits(header))
    return float(found[0].replace(",", ".")) if len(found) == 1 else None


class _TableReader:
    def __init__(self, table: Table, request: Request) -> None:
        self._table, self._request = table, request
        self._columns = table.assign(parse_mapping(request.columns, _ROLES))
        self._used: dict[str, int] = {}

    def _column(self, name: str) -> int:
        if name not in self._columns:
            raise self._table.lacks(name, f"the {name}" + ("s" if name == "length" else " catch"))
        self._used[name] = self._columns[name]
        return self._columns[name]

    def _hauls(self) -> Array | None:
        if "haul" not in self._columns:
            return None
        labels = self._table.labels(self._column("haul"))
        self._table.refuse(
            np.array([label is None for label in labels]), self._columns["haul"], "names no haul"
        )
        return np.array(labels)

    def _trawl_design(self) -> str | None:
        design, columns = self._request.design, self._columns
        if design is not None or self._request.meshes:
            return design if design in COMPARTMENTS else None
        if "cover" in columns and "control" in columns:
            raise InputError(
                f"{self._table.name}: the table has both cover and control; choose with --design"
            )
        if "cover" in columns:
            return "covered"
        if "control" in columns or "test" in columns:
            return "paired"
        return "covered" if "codend" in columns else None

    def _trawl(self, design: str) -> Catch:
        table, columns, names = self._table, self._columns, COMPARTMENTS[design]
        other = {"codend": "test", "test": "codend"}[names[0]]
        for prefix in ("", "q_"):  # either word may head the selective gear
            if prefix + other in columns:
                columns.setdefault(prefix + names[0], columns[prefix + other])
        if len(table.headers) == 3 and not self._request.columns and not set(names) & set(columns):
            columns.update(zip(("length", *names), range(3)))
            if table.has_header:
                table.warnings.append(
                    f"{table.name}: the columns were taken to be length, {' and '.join(names)}"
                )
        lengths = table.numbers(self._column("length"))
        counts = np.array([table.numbers(self._column(name)) for name in names])
        fractions = np.ones(counts.shape)
        for index, name in enumerate(names):
            if f"q_{name}" in columns:
                column = self._column(f"q_{name}")
                fractions[index] = q = table.numbers(column, allow_missing=True)
                has_fish = counts.any(axis=0)
                table.refuse(has_fish & np.isnan(q), column, "leaves the sampling fraction missing")
                table.refuse(
                    has_fish & ((q == 0) | (q > 1)), column, "is not a fraction above 0 and at most 1"
                )
        return Catch(design, lengths, counts, fractions, self._hauls())

    def _by_fish(self) -> tuple[Catch, float | None]:
        table = self._table
        lengths, column = table.numbers(self._column("length")), self._column("mesh")
        if column in table.numeric:
            meshes = table.numbers(column)
        else:
            meshes = np.array([_mesh_size(cell) or 0.0 for cell in table.cells(column)])
        table.refuse(meshes == 0, column, "is not a mesh size")
        table.refuse(lengths == 0, self._columns["length"], "is not a length")
        counted_rows = "count" in self._columns
        counts = table.numbers(self._column("count")) if counted_rows else np.ones(len(table))
        width = self._request.bin_width
        width = 1.0 if width is None and not counted_rows else width
        lengths = lengths if width is None else class_midpoints(lengths, width)
        return mesh_catch(self._request.design, *cross_tabulate(lengths, meshes, counts)), width

    def _by_mesh(self) -> Catch:
        table, meshes = self._table, self._request.meshes
        if not table.headers[0] and not (table.has_header and table.cells(0)[0] in ("0", "1")):
            self._columns.setdefault("length", 0)
        lengths = table.numbers(self._column("length"))
        taken = {self._columns["length"], self._columns.get("haul")}
        columns = [
            column
            for column, header in enumerate(table.headers)
            if column not in taken
            and not table.is_row_names(column)
            and key(header) not in ("total", "sum", "n")
            and (_mesh_size(header) is not None or (meshes and column in table.numeric))
        ]
        if meshes is None:
            meshes = [_mesh_size(table.headers[column]) or 0.0 for column in columns]
            if len(meshes) < 2 or (meshes[:2] == [1, 2] and not any(map(is_number, table.headers))):
                raise InputError(
                    f"{table.name}: the design is not clear: {table.described()}. Expected codend and "
                    "cover, test "
                    "and control, or mesh sizes; use --column NAME=HEADER, --meshes or --design"
                )
        elif len(meshes) != len(columns):
            raise InputError(
                f"{table.name}: --meshes gives {counted(len(meshes), 'size')} for "
                f"{counted(len(columns), 'column')} of counts ({listed([table.title(c) for c in columns])})"
            )
        counts = np.array([table.numbers(column) for column in columns])
        table.refuse((lengths == 0) & counts.any(axis=0), self._columns["length"], "is not a length")
        if self._request.bin_width is None:
            return mesh_catch(self._request.design, lengths, counts, np.array(meshes), self._hauls())
        midpoints = np.tile(class_midpoints(lengths, self._request.bin_width), len(meshes))
        return mesh_catch(
            self._request.design, *cross_tabulate(midpoints, np.repeat(meshes, len(table)), counts.ravel())
        )

    def read(self) -> Reading:
        table, width = self._table, self._request.bin_width
        if design := self._trawl_design():
            catch = self._trawl(design)
        elif "mesh" in self._columns and not self._request.meshes:
            catch, width = self._by_fish()
        elif len(table.headers) == 3 and not (
            table.has_header or self._request.design or self._request.meshes
        ):
            catch = self._trawl("paired")
        else:
            catch = self._by_mesh()
        return Reading(table.name, catch, width, table.warnings, table.renamed(self._used))


def _legacy_file(source: Text | Grid, request: Request) -> Reading | None:
    """The file as TTRAWL reads it, if that is beyond doubt."""
    if (
        isinstance(source, Grid)
        or request.meshes
        or request.columns
        or request.design not in (None, *COMPARTMENTS)
    ):
        return None
    rows = [re.split(r"[\s,;]+", line.strip()) for line in source.lines if line.strip()]
    wide = sum(len(row) > 3 and all(map(is_number, row[:4])) for row in rows)
    names = {each for name, role in _ROLES.items() if name != "length" for each in role.keys}
    headed = any(
        len(row) > 2 and key(word) in names for row in rows[:20] if not is_number(row[0]) for word in row
    )
    if headed or (
        request.design is None and (2 * wide > len(rows) or not rows or not rows[0][0][:1].isdigit())
    ):
        return None
    try:
        data = read_data(source)
    except InputError:
        return None
    table = np.array(data.classes).reshape(-1, 3)
    if data.faults or not len(table) or table.min() < 0 or table.max() > 1e100:
        return None
    catch = Catch(request.design or "paired", table[:, 0], table[:, 1:].T, np.ones((2, len(table))))
    return Reading(source.name, catch, request.bin_width, data.guesses)


def read_catch(path: str, request: Request, options: TableOptions) -> Reading:
    source = read_source(path, options)
    try:
        reading = _TableReader(Table(source, _ROLES, options.decimal), request).read()
    except InputError as error:
        legacy = _legacy_file(source, request)
        if legacy is None:
            named = str(error).startswith((source.name, "--"))
            raise InputError(str(error) if named else f"{source.name}: {error}") from None
        reading = legacy
    catch = reading.catch
    if catch.design in COMPARTMENTS and (request.bin_width is not None or request.meshes):
        raise InputError(f"--bin-width and --meshes are for meshes, and this design is {catch.design}")
    if request.fractions is None:
        return reading
    if catch.design not in COMPARTMENTS or (catch.fractions != 1).any():
        raise InputError("--fractions is for a covered or paired table without q columns")
    if len(request.fractions) != 2 or not all(0 < each <= 1 for each in request.fractions):
        raise InputError(
            f"--fractions takes two numbers above 0 and at most 1: {', '.join(catch.compartments)}"
        )
    return reading._replace(
        catch=catch._replace(fractions=catch.fractions * np.array(request.fractions)[:, None])
    )
