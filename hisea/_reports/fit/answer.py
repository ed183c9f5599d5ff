"""The sentences that open the summary of `hisea fit`."""

import math
from collections.abc import Sequence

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


def _named(name: str, kind: str) -> str:
    """A bare number says what it is: "52% stock 1"."""
    short = shortened(name, _NAME_WIDTH)
    return short if any(map(str.isalpha, name)) else f"{kind} {short}"


def _is_unlike_baseline(mixture: Mixture) -> bool:
    """Whether most fish are far from every stock, as when the tables' units differ."""
    return 2 * mixture.far_fish > mixture.fish


def _one_mixture(mixture: Mixture) -> str:
    kind, (shares,) = leading_shares([mixture])
    shares = sorted((each for each in shares if math.isfinite(each.value)), key=lambda each: -each.value)
    named = shares if len(shares) <= _MOST_NAMED else shares[: _MOST_NAMED - 1]
    parts = [
        f"{percent(share.value)} {_named(share.name, kind)}{_limits(share, share is named[0])}"
        for share in named
    ]
    if others := shares[len(named) :]:
        parts.append(f"{percent(sum(share.value for share in others))} from the other {len(others)} {kind}s")
    if _is_unlike_baseline(mixture):
        return f"The nearest blend of the stocks is {in_words(parts)}."
    if named[0].upper - named[0].lower > _USELESS_WIDTH:
        return f"These data cannot settle the composition. The best estimate is {in_words(parts)}."
    return f"The mixture is {in_words(parts)}."


def _several_mixtures(mixtures: Sequence[Mixture], split_by: str) -> str:
    """The largest stock of each. For many, the range of the stock that is largest on average."""
    kind, by_mixture = leading_shares(mixtures)
    if len(mixtures) <= _MOST_NAMED and all(
        math.isfinite(share.value) for each in by_mixture for share in each
    ):
        tops = [max(shares, key=lambda share: share.value) for shares in by_mixture]
        return " ".join(
            f"In {_named(mixture.name, split_by)}, the largest share is {percent(top.value)} "
            f"{_named(top.name, kind)}{_limits(top, mixture is mixtures[0])}."
            for mixture, top in zip(mixtures, tops)
        )
    series = [
        [(share, mixture) for share, mixture in zip(shares, mixtures) if math.isfinite(share.value)]
        for shares in zip(*by_mixture)
    ]
    largest = max(filter(None, series), key=lambda pairs: sum(share.value for share, _ in pairs))
    largest.sort(key=lambda pair: pair[0].value)
    ends = [
        f"{percent(share.value)}{_limits(share, place == 0)} in {_named(mixture.name, split_by)}"
        for place, (share, mixture) in enumerate(largest[:1] + largest[1:][-1:])
    ]
    lead = f"Over the {len(mixtures)} mixtures, {_named(largest[0][0].name, kind)} has the largest mean share"
    return f"{lead}. It {'runs from' if len(ends) > 1 else 'is'} {' to '.join(ends)}."


def _cannot_answer(mixtures: Sequence[Mixture]) -> list[str]:
    unlike = [each for each in mixtures if _is_unlike_baseline(each)]
    if not unlike:
        return []
    which = f" of {in_words([shortened(each.name) for each in unlike])}" * (len(unlike) < len(mixtures))
    far, fish = sum(each.far_fish for each in unlike), sum(each.fish for each in unlike)
    return [
        f"These data cannot give the composition{which}: {far:,} of the {fish:,} mixed fish are far from "
        "every stock. Check that both tables have the same units, and that the baseline lacks no stock."
    ]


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


def answer(mixtures: Sequence[Mixture], split_by: str) -> list[str]:
    """The composition. Whatever makes that wrong comes first."""
    first, is_alone = mixtures[0], len(mixtures) == 1
    found = [_one_mixture(first) if is_alone else _several_mixtures(mixtures, split_by)]
    if first.unsampled:
        test = _unsampled_in_one(first.unsampled) if is_alone else _unsampled_in_several(mixtures)
        found.insert(0 if is_alone and first.unsampled.is_found else 1, test)
    return [*_cannot_answer(mixtures), *found]


def doubts(mixtures: Sequence[Mixture]) -> list[str]:
    """What a reader of the answer alone must also know."""
    found = []
    if any(each.is_outside and not _is_unlike_baseline(each) for each in mixtures):
        subject = "The mixture is" if len(mixtures) == 1 else "At least one mixture is"
        found.append(f"{subject} unlike any blend of the baseline's stocks, so the shares may be far out.")
    if any(each.unsampled and not each.unsampled.is_reliable for each in mixtures):
        found.append("The baseline is skewed or long-tailed, so the test finds an unsampled stock too often.")
    if not all(each.boot_replicates for each in mixtures):
        found.append(
            "Without a bootstrap, the intervals leave out the sampling of the baseline, and may be too "
            "narrow."
        )
    return found
