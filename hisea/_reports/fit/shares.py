"""A mixture's maximum-likelihood shares as the reports show them, for stocks and regions alike."""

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


def leading_shares(mixture: Mixture) -> list[Share]:
    """Those that answer the user's question: the regions' if there are any."""
    return region_shares(mixture) or stock_shares(mixture)
