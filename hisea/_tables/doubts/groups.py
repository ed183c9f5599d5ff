"""Asks of each unused column whether the fish differ between its groups, whatever its header."""

from typing import NamedTuple

from fishcore.advice import joined, option, remedy
from fishcore.errors import listed, quoted
from fishcore.tables import spare
from fishcore.tables.columns.spare import spare_columns
from fishcore.tables.columns.table import Table
from fishcore.tables.spare import Grouping, Spares
from hisea._models.checks.grouping import FALSE_ALARM_RATE, GroupTest, numbered
from hisea._tables.doubts.repeats import FEWEST_FISH, doubt_repeated_fish
from hisea._tables.fish import Fish, FishRequest
from hisea._tables.roles import describes_the_sample
from hisea._tables.sample import Sample
from hisea._tables.variables.choice import as_bookkeeping

_LEAST_EXPLAINED = 0.02  # of the variance along an axis; a large sample can prove what is too small to matter


class Judged(NamedTuple):
    """A sample, with its unused labels and the test of them."""

    sample: Sample
    test: GroupTest
    spares: Spares

    def p_value(self, grouping: Grouping) -> float | None:
        """Raised, since the two tables and the model's own checks share one allowance for false alarms."""
        difference = self.test(grouping.codes)
        if difference is None:
            return None
        scale = spare.FALSE_ALARM_RATE / FALSE_ALARM_RATE
        return scale * difference.p_value if difference.explained > _LEAST_EXPLAINED else 1.0


def within_groups(fish: Fish) -> GroupTest:
    """The test of a label within the stocks or mixtures, and within any cohorts."""
    strata = [*zip(*filter(None, (fish.labels, fish.cohorts)))]
    return GroupTest(fish.values, numbered(strata) if strata else None)


def _label_columns(table: Table) -> list[int]:
    """The unused columns, less the measurements, which go with the variables wherever they tie."""
    return [
        column
        for column in table.free_columns()
        if column not in table.numeric or describes_the_sample(table, column) or as_bookkeeping(table, column)
    ]


def _judged(sample: Sample) -> Judged | None:
    """None if it has no labels; or if its rows are not fish, which would make every label seem to matter."""
    columns = _label_columns(sample.table)
    if not columns:
        return None
    test = within_groups(sample.fish)
    if sample.labels.fish is None and doubt_repeated_fish(sample, test, columns):
        return None
    spares = spare_columns(sample.table).at(sample.fish.lines)
    labels = [each for each in spares.groupings if each.columns[0].position in columns]
    return Judged(sample, test, spares._replace(groupings=labels))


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
    cause = f"the fish of a stock differ between {groups}, which were pooled; "
    return cause + joined("; ", filter(None, advice))


def doubt_groups(known: Sample, mixed: Sample | None, request: FishRequest) -> None:
    """Warn of each unused column whose groups differ within the stocks, or within the mixture."""
    named: set[str] = set()
    if baseline := _judged(known):
        for grouping in spare.telling_groupings(baseline.spares, baseline.p_value):
            cause = _baseline_cause(known, grouping, request, mixed and mixed.table)
            known.table.warnings.append(spare.unused_warning(known.table.name, grouping.columns, cause))
            named.add(grouping.columns[0].title)
    if mixed and (mixture := _judged(mixed)):
        mixed.table.warnings += spare.grouping_warnings(
            mixture.spares,
            lambda grouping: None if grouping.columns[0].title in named else mixture.p_value(grouping),
            differs="the mixture",
            by=request.by,
            also=lambda grouping: _averaging(grouping, request),
        )
