"""A mixture's maximum-likelihood shares as the reports show them, for stocks and regions alike."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hisea._models.result import BEST, Mixture


class Share(NamedTuple):
    """NaN stands for a value that does not exist."""

    name: str
    value: float
    se: float
    lower: float
    upper: float


def stock_shares(mixture: Mixture) -> list[Share]:
    """In the order of the stocks."""
    errors = (mixture.boot_se or mixture.sd)[BEST]
    return [
        Share(stock, share, errors[stock], mixture.lower[stock], mixture.upper[stock])
        for stock, share in mixture.estimates[BEST].items()
    ]


def region_shares(mixture: Mixture) -> list[Share]:
    """Empty unless regions were given."""
    regions = (mixture.groups or {}).items()
    return [Share(name, each.share, each.se, each.lower, each.upper) for name, each in regions]


def leading_shares(mixtures: Sequence[Mixture]) -> tuple[str, list[list[Share]]]:
    """What answers the user's question, "region" or "stock", and each mixture's shares of those."""
    regions = [*map(region_shares, mixtures)]
    if any(math.isfinite(share.value) for shares in regions for share in shares):
        return "region", regions
    return "stock", [*map(stock_shares, mixtures)]
