"""Asks of each unused column whether the fish differ between its groups, whatever its header."""

import operator
from typing import NamedTuple

import numpy as np

from fishcore.advice import joined, option, remedy
from fishcore.errors import listed, quoted
from fishcore.tables import spare
from fishcore.tables.columns.spare import spare_columns
from fishcore.tables.columns.table import Table
from fishcore.tables.columns.values import peek_numbers
from fishcore.tables.spare import Grouping, Spares
from hisea._models.checks.grouping import FALSE_ALARM_RATE, GroupTest, numbered
from hisea._tables.doubts.repeats import FEWEST_FISH, doubt_numbered_parts, doubt_repeated_fish
from hisea._tables.fish import Fish, FishRequest
from hisea._tables.roles import describes_the_sample
from hisea._tables.sample import Sample
from hisea._tables.variables.choice import as_bookkeeping

_LEAST_EXPLAINED = 0.02  # of the variance along an axis; a large sample can prove what is too small to matter
# A long table is judged on this many runs of rows. Runs keep the rows of a fish together.
_RUNS, _ROWS_A_RUN = 100, 20


class Judged(NamedTuple):
    """A sample's unused labels that matter, and the test of them."""

    test: GroupTest
    spares: Spares

    def p_value(self, grouping: Grouping) -> float | None:
        """None for a label that splits no stock."""
        difference = self.test(grouping.codes)
        return None if difference is None else difference.p_value


def within_groups(fish: Fish) -> GroupTest:
    """The test of a label within the stocks or mixtures, and within any cohorts."""
    strata = [*zip(*filter(None, (fish.labels, fish.cohorts)))]
    return GroupTest(fish.values, numbered(strata) if strata else None)


def _thinned(fish: Fish) -> Fish:
    if len(fish.lines) <= _RUNS * _ROWS_A_RUN:
        return fish
    starts = np.arange(_RUNS) * (len(fish.lines) - _ROWS_A_RUN) // (_RUNS - 1)
    return fish.only((starts[:, None] + np.arange(_ROWS_A_RUN)).ravel().tolist())


def _is_label(table: Table, column: int) -> bool:
    """An unused measurement is not, though it goes with the variables wherever its values tie."""
    if column not in table.numeric or describes_the_sample(table, column):
        return True
    return as_bookkeeping(table, column, peek_numbers(table, column)) is not None


def _telling_columns(sample: Sample, test: GroupTest) -> list[int]:
    """The unused labels whose groups differ beyond chance, allowing for how many are tried."""
    table, columns = sample.table, sample.table.free_columns()
    picked = operator.itemgetter(*np.searchsorted(table.lines, sample.fish.lines).tolist())
    tested = {column: found for column in columns if (found := test(numbered(picked(table.cells(column)))))}
    return [
        column
        for column, found in tested.items()
        if found.p_value * len(tested) < FALSE_ALARM_RATE and found.explained > _LEAST_EXPLAINED
        if _is_label(table, column)
    ]


def _judged(sample: Sample) -> Judged | None:
    """None if no label matters; or if the rows are not fish, which makes every label seem to."""
    if not sample.table.free_columns() or len(sample.fish.lines) < 2:
        return None
    part = sample._replace(fish=_thinned(sample.fish))
    part_test = within_groups(part.fish)
    columns = _telling_columns(part, part_test)
    test = within_groups(sample.fish) if columns and part.fish is not sample.fish else part_test
    if sample.labels.fish is None and (
        doubt_repeated_fish(sample, test, columns) or doubt_numbered_parts(part, part_test)
    ):
        return None
    if not columns:
        return None
    spares = spare_columns(sample.table).at(sample.fish.lines)
    labels = [each for each in spares.groupings if any(column.position in columns for column in each.columns)]
    return Judged(test, spares._replace(groupings=labels))


def _averaging(grouping: Grouping, request: FishRequest) -> str | None:
    if request.average or len(grouping.levels) < FEWEST_FISH:
        return None
    return "if each group is one fish, give " + option("--average", grouping.columns[0].word)


def _holds_the_stocks(known: Fish, grouping: Grouping) -> bool:
    """Whether the supposed stocks do not differ within its groups."""
    stocks = GroupTest(known.values, numbered(grouping.codes.tolist()))(numbered(known.labels or []))
    return stocks is not None and stocks.p_value > FALSE_ALARM_RATE


def _baseline_cause(known: Sample, grouping: Grouping, request: FishRequest, mixture: Table | None) -> str:
    lead, levels, table = grouping.columns[0], grouping.levels, known.table
    names = listed([quoted(level) if level else "blank" for level in levels], 4)
    whose = "its groups" if len(grouping.columns) == 1 else f"the groups of {lead.title}"
    groups = f"{whose} ({names})"
    if request.stock is None and known.labels.group and _holds_the_stocks(known.fish, grouping):
        supposed = f"those of column {table.title(known.labels.group.column)}, which was taken for the stocks"
        cause = f"the fish differ between {groups}, and not between {supposed}; "
        return cause + remedy("--stock", lead.word) + " mends that"
    advice: list[str | None] = []
    if mixture is not None and mixture.has_header and table.headers[lead.position] in mixture.headers:
        earlier = request.match
        matching = option("--match", f"{earlier}+{lead.word}") if earlier else remedy("--match", lead.word)
        advice.append(matching + " fits each group of the mixture against its own baseline")
    advice += [spare.keep_one(lead.word, levels[0], levels) + " keeps one", _averaging(grouping, request)]
    if len(known.columns) == 1:
        advice.append("if they are variables, give each a column of its own")
    cause = f"the fish of a stock differ between {groups}, which were pooled; "
    return cause + joined("; ", filter(None, advice))


def doubt_averaged_groups(sample: Sample, test: GroupTest) -> None:
    """Before they are averaged: a fish's rows may be of different kinds, such as its core and its edge."""
    table = sample.table
    if sample.owners is None or not table.free_columns():
        return
    spares = spare_columns(table).at(sample.fish.lines)
    owners = sample.owners.tolist()
    fish = len(set(owners))
    kinds = [
        each
        for each in spares.groupings
        if len(each.levels) < FEWEST_FISH and len(set(zip(owners, each.codes.tolist()))) > 1.5 * fish
    ]  # those of which most fish have more than one
    judged = Judged(test, spares._replace(groupings=kinds))
    for grouping in spare.telling_groupings(judged.spares, judged.p_value):
        levels, word = grouping.levels, grouping.columns[0].word
        names = listed([*map(quoted, levels)])
        cause = f"a fish's rows differ between its groups ({names}), which were averaged; "
        advice = spare.keep_one(word, levels[0], levels) + " keeps one"
        table.warnings.append(spare.unused_warning(table.name, grouping.columns, cause + advice))
        table.ignored.update(column.position for column in grouping.columns)


def doubt_groups(known: Sample, mixed: Sample | None, request: FishRequest) -> None:
    """Warn of each unused column whose groups differ within the stocks, or within the mixture."""
    named: set[str] = set()
    # In one table, the column that splits the mixture has no part in the baseline, where it may matter.
    splitting = mixed.labels.group if mixed and mixed.table is known.table else None
    role = known.table.roles.pop(splitting.column, None) if splitting else None
    baseline = _judged(known)
    if splitting and role:
        known.table.roles[splitting.column] = role
    if baseline:
        for grouping in spare.telling_groupings(baseline.spares, baseline.p_value):
            cause = _baseline_cause(known, grouping, request, mixed and mixed.table)
            warning = spare.unused_warning(known.table.name, grouping.columns, cause)
            if splitting and splitting.column in [each.position for each in grouping.columns]:
                warning = f"{known.table.name}: " + option("--by") + " splits only the mixture, but " + cause
            known.table.warnings.append(warning)
            named.add(grouping.columns[0].title)
    if mixed and (mixture := _judged(mixed)):
        mixed.table.warnings += spare.grouping_warnings(
            mixture.spares,
            lambda grouping: None if grouping.columns[0].title in named else mixture.p_value(grouping),
            differs="the mixture",
            by=request.by,
            also=lambda grouping: _averaging(grouping, request),
        )
