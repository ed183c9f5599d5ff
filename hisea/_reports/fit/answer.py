"""The sentences that open the summary of `hisea fit`."""

import math
from collections.abc import Sequence

from fishcore.advice import option
from fishcore.reports.formatting import fixed, p_value, percent, shortened
from hisea._models.result import Mixture, Unsampled
from hisea._reports.baseline import in_words
from hisea._reports.fit.shares import Share, leading_shares

_MOST_NAMED = 5
_NAME_WIDTH = 40
_USELESS_WIDTH = 0.8  # of an interval


def _limits(share: Share, is_first: bool) -> str:
    if not math.isfinite(share.lower + share.upper):
        return ""
    return f" ({'95% interval ' * is_first}{fixed(100 * share.lower, 0)} to {percent(share.upper)})"


def _one_mixture(mixture: Mixture) -> str:
    shares = [share for share in leading_shares(mixture) if math.isfinite(share.value)]
    shares.sort(key=lambda share: -share.value)
    named = shares if len(shares) <= _MOST_NAMED else shares[: _MOST_NAMED - 1]
    parts = [
        f"{percent(share.value)} {shortened(share.name, _NAME_WIDTH)}{_limits(share, share is named[0])}"
        for share in named
    ]
    if others := shares[len(named) :]:
        parts.append(f"{percent(sum(share.value for share in others))} from the other {len(others)}")
    if named[0].upper - named[0].lower > _USELESS_WIDTH:
        return f"These data cannot settle the composition. The best estimate is {in_words(parts)}."
    return f"The mixture is {in_words(parts)}."


def _several_mixtures(mixtures: Sequence[Mixture]) -> str:
    """The range of the stock that is largest over them all."""
    series = [
        [(share, mixture) for share, mixture in zip(shares, mixtures) if math.isfinite(share.value)]
        for shares in zip(*map(leading_shares, mixtures))
    ]
    largest = max(series, key=lambda pairs: sum(share.value for share, _ in pairs))
    ends = [extreme(largest, key=lambda pair: pair[0].value) for extreme in (min, max)]
    least, most = (
        f"{percent(share.value)}{_limits(share, is_first)} in {shortened(mixture.name, _NAME_WIDTH)}"
        for (share, mixture), is_first in zip(ends, (True, False))
    )
    name = shortened(largest[0][0].name, _NAME_WIDTH)
    return f"Over the {len(mixtures)} mixtures, {name} has the largest share. It runs from {least} to {most}."


def _unsampled_in_one(extra: Unsampled) -> str:
    test = p_value(extra.p_value)
    if not extra.is_found:
        return f"There is no clear sign of a stock that the baseline lacks ({test})."
    found = f"About {percent(extra.share)} of the mixture seems to be from a stock that the baseline lacks"
    return f"{found} ({test}). The shares that follow count those fish among the known stocks."


def _unsampled_in_several(mixtures: Sequence[Mixture]) -> str:
    found = [shortened(each.name) for each in mixtures if each.unsampled and each.unsampled.is_found]
    if not found:
        return "No mixture shows a clear sign of a stock that the baseline lacks."
    chance = "One mixture in 20 may do so by chance."
    return f"There are signs of a stock that the baseline lacks in {in_words(found)}. {chance}"


def answer(mixtures: Sequence[Mixture]) -> list[str]:
    """The composition. A stock that the baseline lacks comes first, since it makes that wrong."""
    first, is_alone = mixtures[0], len(mixtures) == 1
    composition = _one_mixture(first) if is_alone else _several_mixtures(mixtures)
    if not first.unsampled:
        return [composition]
    test = _unsampled_in_one(first.unsampled) if is_alone else _unsampled_in_several(mixtures)
    return [test, composition] if is_alone and first.unsampled.is_found else [composition, test]


def doubts(mixtures: Sequence[Mixture]) -> list[str]:
    """What a reader of the answer alone must also know."""
    found = []
    if any(each.is_outside for each in mixtures):
        subject = "The mixture is" if len(mixtures) == 1 else "At least one mixture is"
        found.append(f"{subject} unlike any blend of the baseline's stocks, so the shares may be far out.")
    if any(each.unsampled and not each.unsampled.is_reliable for each in mixtures):
        found.append("The baseline is skewed or long-tailed, so the test finds an unsampled stock too often.")
    if not all(each.boot_replicates for each in mixtures):
        found.append(
            "Without a bootstrap, the intervals leave out the sampling of the baseline, and may be too "
            "narrow. See " + option("--bootstrap") + "."
        )
    return found
