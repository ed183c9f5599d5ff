"""The summary that `hisea fit` prints."""

from fishcore.command.formatting import fixed, interval, text_table
from fishcore.errors import printable
from fishcore.routines.estimators import ESTIMATORS, LABELS
from hisea._models.result import Fit, Mixture, Shares
from hisea._reports.baseline import BaselineAccount, baseline_lines, described
from hisea._reports.share_table import share_table
from hisea._tables.fish import Fish

_MOST_STOCKS_SHOWN = 12  # a wider classification matrix would wrap, so only its diagonal is shown


def _three_decimals(value: float | None) -> str:
    return fixed(value, 3)


def _classification_table(fit: Fit, sizes: list[int]) -> str:
    """A row for each true stock, saying where its fish were assigned."""
    is_whole = len(fit.stocks) <= _MOST_STOCKS_SHOWN
    headers = ["Baseline stock", "fish", "correct"]
    if is_whole:
        headers += [f"to {stock}" for stock in fit.stocks]
    rows = []
    for index, stock in enumerate(fit.stocks):
        assigned = fit.classification_matrix[:, index]
        row = [stock, str(sizes[index]), _three_decimals(assigned[index])]
        if is_whole:
            row += [_three_decimals(share) for share in assigned]
        rows.append(row)
    return text_table(headers, rows)


def _interval_table(lower: Shares, upper: Shares) -> str:
    rows = [
        [stock, *(interval(lower[name][stock], upper[name][stock], _three_decimals) for name in ESTIMATORS)]
        for stock in lower["raw"]
    ]
    return text_table(["Bootstrap 95%", *LABELS.values()], rows)


def _mixture_tables(mixture: Mixture) -> list[str]:
    tables = [share_table("Share", mixture.estimates), share_table("SD", mixture.sd)]
    if mixture.boot_se and mixture.boot_lower and mixture.boot_upper:
        tables.append(share_table("Bootstrap SE", mixture.boot_se))
        tables.append(_interval_table(mixture.boot_lower, mixture.boot_upper))
    return tables


def _notes(mixture: Mixture) -> str:
    lines = [
        "Maximum likelihood usually has the smallest error (Millar 1988); Raw is biased.",
        "Cook & Lord's SD allows for sampling both baseline and mixture; the others, the mixture alone.",
    ]
    replicates, failed = mixture.boot_replicates, mixture.boot_failed
    if replicates:
        lines.append(f"Bootstrap of baseline and mixture: {replicates} replicates, {failed} failed.")
    else:
        lines.append("--bootstrap 1000 gives intervals that allow for both.")
    return "\n".join(lines)


def fit_summary(baseline: BaselineAccount, sizes: list[int], mixed: Fish, by: str | None, fit: Fit) -> str:
    """What was read, how well the stocks (of these sizes) are told apart, and each mixture's estimates."""
    heading = [f"Stock composition: {described(mixed)}", *baseline_lines(baseline)]
    paragraphs = ["\n".join(heading), _classification_table(fit, sizes)]
    for mixture in fit.mixtures:
        if by:
            paragraphs.append(printable(f"== {by} {mixture.name}: {mixture.fish:,} fish =="))
        paragraphs += _mixture_tables(mixture)
    paragraphs.append(_notes(fit.mixtures[0]))
    return "\n\n".join(paragraphs)
