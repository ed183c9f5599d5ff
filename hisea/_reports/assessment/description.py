"""The tables that a paper gives of its baseline: means and SDs, the MANOVA, and the discriminant axes."""

import math

import numpy as np

from fishcore.advice import option
from fishcore.reports.formatting import fixed, number, p_value, percent, short_names
from fishcore.reports.page import Block, Table
from hisea._reports.assessment.data import Assessed

MOST_VARIABLES_SHOWN = 15
_STOCKS_ACROSS, _MOST_AXES = 4, 6
_MOST_DECIMALS, _LARGEST_PLAIN = 6, 1e8


def others_note(shown: int, variables: int) -> list[str]:
    """For a table that leaves some variables out."""
    return [option("--json") + f" has the other {variables - shown} variables."] if shown < variables else []


def best_columns(assessed: Assessed, most: int) -> list[int]:
    """The variables that do best alone, in the file's order."""
    alone = np.nan_to_num(
        [assessed.result.values["balanced_alone"][name] for name in assessed.baseline.variables]
    )
    return sorted(np.argsort(-alone, kind="stable")[:most].tolist())


def _mean_and_sd(mean: float, sd: float, usual_sd: float) -> str:
    """To the place of the third figure of the variable's usual SD."""
    decimals = max(2 - math.floor(math.log10(usual_sd)), 0) if usual_sd > 0 else math.inf
    if decimals > _MOST_DECIMALS or max(abs(mean), sd) > _LARGEST_PLAIN:
        return f"{number(mean, 3)} ({number(sd, 2)})"
    return f"{fixed(mean, int(decimals))} ({fixed(sd, int(decimals))})"


def _means(assessed: Assessed, columns: list[int]) -> list[Table]:
    baseline, _, result = assessed
    means, sds = assessed.description.means, assessed.description.sds
    names, stocks = short_names([*map(baseline.titled, columns)], 20), short_names(result.stocks, 15)
    cells = [
        [_mean_and_sd(mean, sd, sds[:, column].mean()) for mean, sd in zip(means[:, column], sds[:, column])]
        for column in columns
    ]
    across = _STOCKS_ACROSS if max(len(cell) for row in cells for cell in row) <= 17 else _STOCKS_ACROSS - 1
    return [
        Table(
            ["Mean (SD)", *stocks[first : first + across]],
            [[name, *row[first : first + across]] for name, row in zip(names, cells)],
        )
        for first in range(0, len(stocks), across)
    ]


def _manova(assessed: Assessed) -> str:
    test = assessed.description.manova
    if test is None:
        return "There are too few fish for a MANOVA on this many variables."
    statistic = f"Pillai's trace = {test.pillai:.3f}, F({test.df[0]}, {test.df[1]}) = {number(test.f, 3)}"
    logs = " (with the logs)" if assessed.baseline.logged else ""
    return f"MANOVA of the stocks' means{logs}: {statistic}, {p_value(test.p_value)}."


def _loadings(assessed: Assessed, columns: list[int]) -> Table:
    baseline, axes = assessed.baseline, assessed.description.axes
    shares = axes.variance_shares[:_MOST_AXES]
    names = short_names(["ln " * (each in baseline.logged) + baseline.variables[each] for each in columns])
    rows = [["Share of variance", *(percent(share, 1) for share in shares)]]
    rows += [
        [name, *(fixed(each, 2) for each in own)]
        for name, own in zip(names, axes.loadings[columns, :_MOST_AXES])
    ]
    note = "A loading is a variable's correlation with a discriminant axis, within the stocks."
    if not baseline.method.classifier.needs_whitening:
        note += " The axes use the shrunken covariance."
    headers = ["Loadings", *(f"axis {each + 1}" for each in range(len(shares)))]
    return Table(headers, rows, notes=[note, *others_note(len(columns), len(baseline.variables))])


def description_blocks(assessed: Assessed) -> list[Block]:
    """With many variables, only those that do best alone."""
    columns = best_columns(assessed, MOST_VARIABLES_SHOWN)
    return [*_means(assessed, columns), _manova(assessed), _loadings(assessed, columns)]
