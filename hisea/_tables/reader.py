"""Reads a baseline and a mixed sample on the same variables, from two tables or from one."""

import numpy as np

from fishcore.arrays import Mask
from fishcore.errors import InputError, quoted
from fishcore.shell import command_line
from fishcore.tables.cells.grid import Grid
from fishcore.tables.cells.source import Source, read_source, refuse_early
from fishcore.tables.columns.labels import read_labels
from fishcore.tables.columns.opening import require_named_columns
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.unused import close
from fishcore.tables.numbers import BLANKS
from fishcore.tables.options import TableOptions
from hisea._tables import matching
from hisea._tables.baseline import UNKNOWN_LABELS, BaselineTable
from hisea._tables.fish import Fish, FishRequest, Reading
from hisea._tables.limits import Sample, settle_limits
from hisea._tables.measurements import chosen_fish, read_measurements
from hisea._tables.repeats import doubt_repeated_fish
from hisea._tables.roles import SUSPICIONS
from hisea._tables.sources import Opened, open_mixture

_ROWS_THAT_SHOW_TOO_MANY_STOCKS = 100_000


def _read_by(table: Table, header: str | None, rows: Mask) -> list[str | None] | None:
    """Each row's mixture. One of these `rows` without a name is left out."""
    if header is None:
        return None
    column = table.require(header)
    labels = read_labels(table, column, "mixture")
    table.leave_out(
        rows & np.array([label is None for label in labels]), f"column {table.title(column)} is missing"
    )
    return labels


def _open_baseline(source: Source, request: FishRequest, options: TableOptions) -> BaselineTable:
    refuse_early(
        source, _ROWS_THAT_SHOW_TOO_MANY_STOCKS, lambda start: BaselineTable(start, request, options)
    )
    return BaselineTable(source, request, options)


def _finish(baseline: BaselineTable, known: Fish, mixed: Sample | None = None) -> Reading:
    """The steps that need both samples, and then the account of each table."""
    samples = [Sample(known, baseline.table, baseline.variables), *filter(None, [mixed])]
    logged = baseline.logged()
    settle_limits(samples, logged, use_half=baseline.request.below_limit is not None)
    doubt_repeated_fish(baseline.table, known)
    accounts = [close(table, SUSPICIONS) for table in dict.fromkeys(sample.table for sample in samples)]
    return Reading(known, baseline.names, baseline.opened.control, accounts, logged)


def read_baseline(path: str, request: FishRequest, options: TableOptions) -> Reading:
    """A baseline alone."""
    baseline = _open_baseline(read_source(path, options), request, options)
    require_named_columns([baseline.table])
    return _finish(baseline, baseline.known_fish(baseline.measurements()))


def _unknown_rows(baseline: BaselineTable) -> Mask:
    """Those that --unknown names, or else those without a stock."""
    if baseline.request.unknown is not None:
        return baseline.is_unknown
    return np.array([stock is None for stock in baseline.stocks])


def _read_one_table(baseline: BaselineTable) -> tuple[Reading, Fish]:
    require_named_columns([baseline.table])
    mixed = _unknown_rows(baseline)
    if not mixed.any():
        label = next(
            (stock for stock in set(baseline.stocks) if stock and stock.casefold() in UNKNOWN_LABELS), "LABEL"
        )
        remedies = (
            f"Give a MIXTURE file, or leave the mixed fish's stock blank, or name it with --unknown {label}"
        )
        alone = (
            f"To check the baseline alone, run: {command_line(['hisea', 'baseline', baseline.table.name])}"
        )
        raise InputError(
            f"{baseline.table.name}: every fish has a stock, so there is no mixture. {remedies}. {alone}"
        )
    marks = {
        baseline.table.cells(baseline.opened.stock_column)[row] for row in np.flatnonzero(mixed)
    } - BLANKS
    if marks and baseline.request.unknown is None:
        guess = f"fish whose stock is {quoted(min(marks))} were taken to be the mixture"
        baseline.table.warnings.append(f"{baseline.table.name}: {guess}; --unknown {min(marks)} confirms it")
    values = baseline.measurements()
    mixture = chosen_fish(baseline.table, values, mixed, _read_by(baseline.table, baseline.request.by, mixed))
    return _finish(
        baseline, baseline.known_fish(values, mixed), Sample(mixture, baseline.table, baseline.variables)
    ), mixture


def _read_two_tables(baseline: BaselineTable, mixture: Opened) -> tuple[Reading, Fish]:
    table, request = mixture.table, baseline.request
    require_named_columns([baseline.table, table])
    every_row = np.ones(len(table), bool)
    labels = _read_by(table, request.by, every_row)
    if mixture.is_named and baseline.opened.is_named:
        is_chosen = request.variables is not None
        matched = matching.match_by_name(baseline.table, baseline.variables, table, baseline.named, is_chosen)
    else:
        matched = matching.match_by_position(baseline.table, baseline.variables, table)
        if len(matched) > 1 and (mixture.is_named or baseline.opened.is_named):
            guess = "only one of the two files names its variables, so they were paired by position"
            table.warnings.append(f"{table.name}: {guess}; give both the same headers")
    baseline.variables = list(matched)
    roles = [
        "variable" if table.headers[other] == name else f"variable {name}"
        for name, other in zip(baseline.names, matched.values())
    ]
    mixed = chosen_fish(table, read_measurements(table, list(matched.values()), roles), every_row, labels)
    known = baseline.known_fish(baseline.measurements())
    if len(mixed.values) >= len(known.values) and {*map(bytes, known.values)} <= {*map(bytes, mixed.values)}:
        cause = "it holds every fish of the baseline, so the baseline is fitted against itself"
        table.warnings.append(f"{table.name}: {cause}; give the mixed fish alone")
    return _finish(baseline, known, Sample(mixed, table, list(matched.values()))), mixed


def read_fish(
    path: str, mixture_path: str | None, request: FishRequest, options: TableOptions
) -> tuple[Reading, Fish]:
    """A baseline and a mixture: from two files, from two sheets of one, or from one table."""
    if path == mixture_path == "-":
        raise InputError("only one of the two tables can come from standard input")
    options = options._replace(has_two_tables=mixture_path is not None or len(options.sheets) > 1)
    source = read_source(path, options.for_first_of_two())
    baseline = _open_baseline(source, request, options)
    if mixture_path is None and (len(options.sheets) < 2 or path == "-"):
        return _read_one_table(baseline)
    other = read_source(mixture_path or path, options)
    if other.lines == source.lines:
        if _unknown_rows(baseline).any():
            return _read_one_table(baseline)
        if isinstance(source, Grid) and source.other_sheets:
            example = f'--sheet NAME --sheet "{source.other_sheets[0]}"'
            remedy = f"name the baseline's sheet and then the mixture's, as in {example}"
            raise InputError(f"{source.name}: this sheet would be fitted against itself; {remedy}")
    return _read_two_tables(baseline, open_mixture(other, baseline.opened, request, options))
