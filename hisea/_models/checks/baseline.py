"""Checks on the baseline: variables that add nothing, and stocks that cannot be told apart."""

from collections.abc import Sequence

import numpy as np

from fishcore.advice import option
from fishcore.arrays import Floats
from fishcore.errors import counted, listed, quoted
from hisea._models.baseline import Baseline
from hisea._models.stocks import Regions

# With less than this share of its variance its own, a variable adds little but the data's rounding.
_NEARLY_COLLINEAR = 1e-4
_CHANCE = 0.5  # of putting a fish in the right one of two stocks
# However many fish there are, a pair sorted worse than the first is too alike to be of use; however
# few, a pair sorted as well as the second passes.
_LEAST_SUCCESS_NEEDED, _MOST_SUCCESS_NEEDED = 0.6, 0.9


def variable_warnings(baseline: Baseline, variables: Sequence[str]) -> list[str]:
    """Name the variables that were left out, and the one that came nearest to it."""

    def left_out(columns: list[int], cause: str) -> str:
        names = listed([variables[column] for column in columns])
        return f"{counted(len(columns), 'variable')} left out, being {cause}: {names}"

    warnings = []
    if baseline.constant:
        warnings.append(left_out(baseline.constant, "constant within every stock"))
    if baseline.collinear:
        warnings.append(left_out(baseline.collinear, "collinear with earlier ones"))
    weakest = min(baseline.used, key=lambda column: baseline.new_variance[column])
    if baseline.new_variance[weakest] < _NEARLY_COLLINEAR:
        fault = f"variable {variables[weakest]} is nearly collinear with earlier ones"
        warnings.append(f"{fault}, so rounding in the data may sway the classifier")
    return warnings


def _pairwise_success(sizes: list[int], log_likelihoods: Floats) -> Floats:
    """Stocks x stocks: how often a fish of either stock is likelier in its own. A tie counts half."""
    wins = np.empty((len(sizes), len(sizes)))
    for stock, its_fish in enumerate(np.split(log_likelihoods, np.cumsum(sizes)[:-1], axis=1)):
        own = its_fish[stock]
        wins[stock] = ((own > its_fish) + 0.5 * (own == its_fish)).mean(axis=1)
    return (wins + wins.T) / 2


def overlap_warnings(
    stocks: Sequence[str], sizes: list[int], log_likelihoods: Floats, regions: Regions | None = None
) -> list[str]:
    """Name the pairs of stocks whose fish go to the right one of the two hardly more often than by chance.

    `log_likelihoods` is stocks x baseline fish. By chance alone, the success for stocks of n and m fish
    has a standard error of sqrt(1/n + 1/m) / 4, and a pair must beat chance by two of those. Stocks of one
    region need not be told apart.
    """
    success = _pairwise_success(sizes, log_likelihoods)
    reciprocal = 1.0 / np.array(sizes)
    standard_error = np.sqrt(reciprocal + reciprocal[:, None]) / 4
    needed = np.clip(_CHANCE + 2 * standard_error, _LEAST_SUCCESS_NEEDED, _MOST_SUCCESS_NEEDED)
    is_alike = success < needed
    if regions:
        is_alike &= regions.of_stock != regions.of_stock[:, None]
    pairs = [
        f"{quoted(stocks[first])} and {quoted(stocks[second])} ({success[first, second]:.0%} correct)"
        for first, second in np.argwhere(np.triu(is_alike, 1))
    ]
    if not pairs:
        return []
    fault = f"these stocks cannot be told apart, so trust only the sum of their shares: {listed(pairs)}"
    advice = (
        ". To get that sum with its interval, put them in one region in a column of the baseline, and give "
    )
    return [fault + advice + option("--report-by", "COLUMN")]
