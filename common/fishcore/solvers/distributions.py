"""The tail areas and quantiles that the summaries need."""

import math

NORMAL_95 = 1.959963984540054  # 95% of the standard normal distribution lies within this of zero
_CONFIDENCE = 0.95
_BISECTIONS = 55  # one for each of the 53 bits of a double, and two to spare


def chi_square_tail(statistic: float, df: int) -> float:
    """P(X > statistic), by the finite series that whole degrees of freedom allow.

    With h = statistic / 2, it is the sum of h^k e^-h / Gamma(k + 1) for k = df/2 - 1, df/2 - 2, ...
    down to 0 or 1/2, plus erfc(sqrt(h)) if df is odd.
    """
    half = statistic / 2.0
    if half <= 0.0:
        return 1.0
    total = math.erfc(math.sqrt(half)) if df % 2 else 0.0
    for index in range(df // 2):
        order = index + df % 2 / 2.0
        total += math.exp(order * math.log(half) - half - math.lgamma(order + 1.0))
    return min(total, 1.0)


def chi_square_quantile(tail: float, df: int) -> float:
    """The statistic that is exceeded with probability `tail`."""
    low, high = 0.0, 2.0 * df - 4.0 * math.log(tail)
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2.0
        if chi_square_tail(middle, df) > tail:
            low = middle
        else:
            high = middle
    return low


def student_95(df: int) -> float:
    """The t with 95% of Student's distribution between -t and t."""
    low, high = 0.0, math.pi / 2.0  # t = sqrt(df) tan(angle), so these bracket every t
    for _ in range(_BISECTIONS):
        angle = (low + high) / 2.0
        if _central_area(angle, df) < _CONFIDENCE:
            low = angle
        else:
            high = angle
    return math.sqrt(df) * math.tan(low)


def _central_area(angle: float, df: int) -> float:
    """P(|T| < sqrt(df) tan(angle)), by the finite series in cos(angle)."""
    cosine = math.cos(angle)
    term, total = (cosine if df % 2 else 1.0), 0.0
    for order in range(df % 2, df - 1, 2):
        total += term
        term *= cosine * cosine * (order + 1) / (order + 2)
    area = math.sin(angle) * total
    return (angle + area) * 2.0 / math.pi if df % 2 else area
