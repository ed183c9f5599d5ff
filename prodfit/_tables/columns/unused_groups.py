"""Judges each unused column of labels: does the index step up or down between its groups?"""

import numpy as np

from fishcore.advice import joined, remedy
from fishcore.errors import listed, quoted
from fishcore.tables.columns.unused import is_headed
from fishcore.tables.spare import Grouping, Spares, keep_one, telling_groupings, unused_warning
from prodfit._models.resemblance import Trend
from prodfit._tables.columns.used import Used, with_role
from prodfit._tables.history import HistoryRequest

# Two stocks or surveys that follow one another are no one series, even if their indices are level.
_SERIES_WORDS = r" (stock|species|area|fleet|gear|survey) "
_LEAST_YEARS = 8  # for a trend and a step
_MOST_TRENDS = 50  # enough stocks and indices to show what a column means
_MOST_GROUPS_SHOWN = 4


def _trends(used: Used) -> list[Trend]:
    trends: list[Trend] = []
    effort = None if used.indices else used.effort
    for rows in np.split(np.arange(len(used.series)), np.flatnonzero(np.diff(used.series)) + 1):
        for index in used.cpues:
            known = rows[(index[rows] > 0) & np.isfinite(index[rows])]
            if len(known) >= _LEAST_YEARS and len(trends) < _MOST_TRENDS:
                trends.append(Trend(known, index, effort))
    return trends


def _changes(grouping: Grouping, used: Used) -> int:
    """How often the label changes from one year of a series to the next."""
    return int(np.count_nonzero(np.diff(grouping.codes)[np.diff(used.series) == 0]))


def _is_in_blocks(grouping: Grouping, used: Used) -> bool:
    return 0 < _changes(grouping, used) < len(grouping.levels)


def _cause(grouping: Grouping, used: Used, request: HistoryRequest) -> str:
    word, levels = grouping.columns[0].word, grouping.levels
    is_full = all(levels) and grouping.codes.min() >= 0
    # A model through time needs every year's catch, so it can take apart only years that follow in blocks.
    can_part = used.catch is None or not request.through_time or _is_in_blocks(grouping, used)
    remedies: list[str] = []
    if request.through_time and used.indices and is_full and not with_role(used.table, "fleet"):
        remedies.append(remedy("--column", f"fleet={word}") + " gives each an index of its own")
    if can_part and is_full and used.catch is not None and request.by is None:
        remedies.append(remedy("--by", word) + " fits each as a stock of its own")
    if can_part:
        remedies.append(keep_one(word, levels[0], levels) + " keeps one")
    names = listed([quoted(level) if level else "blank" for level in levels], _MOST_GROUPS_SHOWN)
    doubt = f"the index may not be one series across its {len(levels)} groups ({names})"
    return joined("; ", [doubt, *(remedies or ["give each group's index a column of its own"])])


def warnings_of_groups(spares: Spares, used: Used, request: HistoryRequest) -> list[str]:
    """A warning for each column whose groups may be different stocks, fleets or ways of measuring."""
    trends = _trends(used) if spares.groupings else []

    def p_value(grouping: Grouping) -> float | None:
        is_so_headed = any(is_headed(used.table, each.position, _SERIES_WORDS) for each in grouping.columns)
        if is_so_headed and _is_in_blocks(grouping, used):
            return 0.0
        tests = [p for trend in trends if (p := trend.chance_of_no_step(grouping.codes)) is not None]
        return min(tests) * len(tests) if tests else None

    telling = telling_groupings(spares, p_value)
    return [unused_warning(spares.file, each.columns, _cause(each, used, request)) for each in telling]
