"""Reads a baseline and a mixed sample on the same variables, from two tables or from one."""

import numpy as np

from fishcore.advice import command, option, remedy
from fishcore.arrays import Mask
from fishcore.errors import InputError, listed, quoted
from fishcore.tables.cells.grid import Grid
from fishcore.tables.cells.source import Source, TableSource, path_of, read_source, refuse_early
from fishcore.tables.columns.closing import close_tables
from fishcore.tables.columns.opening import require_named_columns
from fishcore.tables.columns.sparing import read_sparing_groups
from fishcore.tables.columns.table import Table
from fishcore.tables.numbers import BLANKS
from fishcore.tables.options import TableOptions
from hisea._tables.baseline import BaselineTable
from hisea._tables.doubts.given import self_fit_warnings
from hisea._tables.doubts.groups import doubt_averaged_groups, doubt_groups, within_groups
from hisea._tables.doubts.losses import doubt_lost_mixtures
from hisea._tables.doubts.repeats import doubt_averaged_fish
from hisea._tables.fish import Fish, FishRequest, Reading
from hisea._tables.labels import RowLabels, read_labelled, read_row_labels, spelt_alike, stock_regions
from hisea._tables.limits import settled
from hisea._tables.roles import UNKNOWN_LABELS
from hisea._tables.sample import Sample, take_sample
from hisea._tables.sources import open_mixture
from hisea._tables.variables import matching
from hisea._tables.variables.choice import doubt_annotated, doubt_passed_over, doubt_variables, mostly_text
from hisea._tables.variables.values import Values, read_values

_ROWS_THAT_SHOW_TOO_MANY_STOCKS = 100_000


def _open_baseline(source: Source, request: FishRequest, options: TableOptions) -> BaselineTable:
    refuse_early(
        source, _ROWS_THAT_SHOW_TOO_MANY_STOCKS, lambda start: BaselineTable(start, request, options)
    )
    return BaselineTable(source, request, options)


def _finish(baseline: BaselineTable, *samples: Sample) -> tuple[Reading, Fish]:
    """The steps that need the baseline and any mixture together. The fish are those of the last sample."""
    table, request, logged = baseline.table, baseline.request, baseline.logged()
    if request.average is not None and not any(sample.labels.fish for sample in samples):
        table.require(request.average)
    for sample in samples:
        if sample.owners is not None:
            test = within_groups(sample.fish)
            doubt_averaged_fish(sample, test)
            doubt_averaged_groups(sample, test)
    known, *others = settled(samples, logged, may_fill=request.below_limit is not None)
    mixed = others[0] if others else None
    regions = (
        stock_regions(table, baseline.stocks, baseline.regions, known.fish) if baseline.regions else None
    )
    if not request.variables:
        doubt_variables(table, baseline.variables)
        doubt_passed_over(table, baseline.variables, baseline.known, mixed and mixed.table)
        doubt_annotated(table, baseline.known)
    doubt_groups(known, mixed, request)
    accounts = close_tables([*dict.fromkeys(sample.table for sample in samples)], [mostly_text])
    reading = Reading(known.fish, baseline.names, baseline.opened.control, accounts, logged, regions)
    return reading, spelt_alike((mixed or known).fish, known.fish)


def read_baseline(source: TableSource, request: FishRequest, options: TableOptions) -> Reading:
    """A baseline alone."""
    baseline = _open_baseline(read_source(source, options, "<baseline>"), request, options)
    require_named_columns([baseline.table])
    reading, _ = _finish(baseline, baseline.known_fish(baseline.values()))
    return reading


def _mixed_fish(values: Values, rows: Mask, labels: RowLabels, request: FishRequest) -> Sample:
    by = read_labelled(values.table, request.by, "--by")
    is_cohort = by and labels.cohort and by.column == labels.cohort.column  # each is a mixture already
    labels = labels._replace(group=None if is_cohort else by)
    mixed = take_sample(values, rows, labels, is_mixture=True, keep_incomplete=request.keep_incomplete)
    doubt_lost_mixtures(mixed, values, rows, can_ignore=not request.variables)
    return mixed


def _unknown_rows(baseline: BaselineTable) -> Mask:
    """Those that --unknown names, or else those without a stock."""
    return ~baseline.known.rows if baseline.request.unknown is None else baseline.is_unknown


def _no_mixture(baseline: BaselineTable) -> InputError:
    table, stocks = baseline.table, dict.fromkeys(filter(None, baseline.stocks.names))
    cause = f"{table.name}: every fish has a stock, so there is no mixture. "
    if label := next(
        (stock for stock in stocks if stock == "NA" or stock.casefold() in UNKNOWN_LABELS), None
    ):
        return InputError(
            f"{cause}If {quoted(label)} marks the mixed fish, give " + remedy("--unknown", label)
        )
    ways = "You can give a MIXTURE table, or leave the mixed fish's stock blank, or name it with "
    if table.grid.other_sheets:
        cause += (
            "If it is on another sheet, give " + option("--sheet") + " twice, with the baseline's first. "
        )
    stock = ["--stock", baseline.request.stock] if baseline.request.stock else []
    alone = command(["hisea", "baseline", table.grid.file, *stock, *table.options.as_words()])
    return InputError(
        cause + ways + option("--unknown", "LABEL") + ". To check the baseline alone, run: " + alone
    )


def _read_one_table(baseline: BaselineTable) -> tuple[Reading, Fish]:
    table, request = baseline.table, baseline.request
    require_named_columns([table])
    rows = _unknown_rows(baseline)
    if not rows.any():
        raise _no_mixture(baseline)
    marks = {table.cells(baseline.stocks.column)[row] for row in np.flatnonzero(rows)} - BLANKS
    if marks and request.unknown is None:
        guess = f"{table.name}: fish whose stock is {quoted(min(marks))} were taken to be the mixture; "
        table.warnings.append(guess + remedy("--unknown", min(marks)) + " confirms it")
    values = baseline.values()
    mixed = _mixed_fish(values, rows, baseline.labels, request)
    return _finish(baseline, baseline.known_fish(values, rows), mixed)


def _read_mixture(baseline: BaselineTable, table: Table, is_named: bool) -> tuple[list[int], Sample]:
    """The baseline's variables that the mixture has too, and its fish."""
    known, request = baseline.table, baseline.request
    require_named_columns([known, table])
    labels = read_row_labels(table, request)
    if request.by is not None:
        table.roles.setdefault(table.require(request.by), "mixture")  # so that it is no variable
    if is_named and baseline.opened.is_named:
        is_chosen = bool(request.variables)
        matched = matching.match_by_name(known, baseline.variables.columns, table, baseline.named, is_chosen)
    else:
        matched = matching.match_by_position(known, baseline.variables.columns, table)
        if len(matched) > 1 and (is_named or baseline.opened.is_named):
            guess = "only one of the two files names its variables, so they were paired by position"
            table.warnings.append(f"{table.name}: {guess}; give both the same headers")
    names = dict(zip(baseline.variables.columns, baseline.names))
    roles = [
        "variable" if table.headers[other] == names[column] else f"variable {names[column]}"
        for column, other in matched.items()
    ]
    values = read_values(table, [*matched.values()], roles)
    return [*matched], _mixed_fish(values, np.ones(len(table), bool), labels, request)


def _read_two_tables(baseline: BaselineTable, source: Source, options: TableOptions) -> tuple[Reading, Fish]:
    request = baseline.request
    opened = open_mixture(source, baseline.opened, request, options)
    unread = [opened.table]  # a bad group makes it open the table again
    shared, mixed = read_sparing_groups(
        lambda: unread.pop() if unread else open_mixture(source, baseline.opened, request, options).table,
        request.by or request.match,
        lambda table: _read_mixture(baseline, table, opened.is_named),
    )
    baseline.variables = baseline.variables._replace(columns=shared)
    known = baseline.known_fish(baseline.values())
    for warning in self_fit_warnings(known.fish.values, mixed.fish.values):
        mixed.table.warnings.append(f"{mixed.table.name}: {warning}")
    return _finish(baseline, known, mixed)


def read_fish(
    known: TableSource, mixed: TableSource | None, request: FishRequest, options: TableOptions
) -> tuple[Reading, Fish]:
    """A baseline and a mixture: from two tables, from two sheets of one file, or from one table."""
    path = path_of(known)
    if path == path_of(mixed) == "-":
        raise InputError("only one of the two tables can come from standard input")
    options = options._replace(has_two_tables=mixed is not None or len(options.sheets) > 1)
    source = read_source(known, options.for_first_of_two(), "<baseline>")
    baseline = _open_baseline(source, request, options)
    if mixed is None and (len(options.sheets) < 2 or path in (None, "-")):
        return _read_one_table(baseline)
    other = read_source(known if mixed is None else mixed, options, "<mixture>")
    if other.lines == source.lines:
        if _unknown_rows(baseline).any():
            return _read_one_table(baseline)
        if isinstance(source, Grid) and source.other_sheets:
            others = f"; the other sheets are {listed([*map(quoted, source.other_sheets)])}"
            advice = "give " + option("--sheet") + " twice, for the baseline and then the mixture" + others
            raise InputError(f"{source.name}: this sheet would be fitted against itself; " + advice)
    return _read_two_tables(baseline, other, options)
