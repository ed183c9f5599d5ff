"""The summary that `hisea fit` prints. It leads with the maximum-likelihood shares."""

from collections.abc import Sequence

from fishcore.reports.formatting import fixed, interval, paragraph, short_names, shortened, text_table
from fishcore.routines.estimators import ESTIMATORS
from hisea._models.result import Fit, Mixture
from hisea._reports.baseline import BaselineAccount, baseline_lines, described
from hisea._reports.tables import SHARE_DECIMALS, classification_table, share_table
from hisea._tables.fish import Fish

_BEST = "maximum_likelihood"
_STOCKS_ACROSS = 4  # with their intervals, as many as fit a terminal


def _one_mixture(mixture: Mixture) -> str:
    errors = mixture.boot_se or mixture.sd
    rows = [
        [
            name,
            fixed(share, SHARE_DECIMALS),
            interval(mixture.lower[stock], mixture.upper[stock], lambda limit: fixed(limit, 3)),
            fixed(errors[_BEST][stock], 3),
        ]
        for name, (stock, share) in zip(short_names([*mixture.lower], 56), mixture.estimates[_BEST].items())
    ]
    return text_table(["Maximum likelihood", "share", "95% interval", "SE"], rows)


def _several_mixtures(by: str, stocks: Sequence[str], mixtures: Sequence[Mixture]) -> list[str]:
    """A row a mixture, in as many tables as the stocks need."""
    tables, headers, names = [], short_names(stocks, 15), short_names([each.name for each in mixtures], 11)
    for first in range(0, len(stocks), _STOCKS_ACROSS):
        shown = stocks[first : first + _STOCKS_ACROSS]
        rows = [
            [name, str(each.fish)]
            + [
                f"{each.estimates[_BEST][stock]:.3f} ({each.lower[stock]:.2f}-{each.upper[stock]:.2f})"
                for stock in shown
            ]
            for name, each in zip(names, mixtures)
        ]
        tables.append(text_table([shortened(by, 9), "fish", *headers[first : first + _STOCKS_ACROSS]], rows))
    tables[0] = f"Maximum-likelihood shares, with 95% intervals\n{tables[0]}"
    return tables


def _interval_note(mixture: Mixture) -> str:
    if mixture.boot_replicates:
        counts = f"{mixture.boot_replicates} replicates, {mixture.boot_failed} failed"
        return f"Bootstrap of baseline and mixture: {counts}."
    return "These intervals allow for sampling the mixture alone; --bootstrap 1000 adds the baseline."


def fit_summary(baseline: BaselineAccount, sizes: list[int], mixed: Fish, by: str | None, fit: Fit) -> str:
    """The shares; then the other estimators, and how well the stocks (of these sizes) are told apart."""
    first = fit.mixtures[0]
    if by:
        *shares, last = _several_mixtures(by, fit.stocks, fit.mixtures)
        others = "--json has the other four estimators."
    else:
        shares, last = [], _one_mixture(first)
        others = share_table(
            "Other estimators", first.estimates, [each for each in ESTIMATORS if each != _BEST]
        )
        others += "\nRaw is biased, and the rest usually have larger errors. --json has their SDs."
    matrix = classification_table(fit.stocks, sizes, fit.classification_matrix)
    heading = paragraph(f"Stock composition: {described(mixed)}")
    return "\n\n".join(
        [
            heading,
            *shares,
            f"{last}\n{_interval_note(first)}",
            others,
            "\n".join([*baseline_lines(baseline), matrix]),
        ]
    )
