"""The tail areas and quantiles that the summaries need."""

import math

NORMAL_95 = 1.959963984540054


def chi_square_tail(statistic: float, df: int) -> float:
    """P(X > statistic), by the finite series that whole degrees of freedom allow."""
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
    for _ in range(55):
        middle = (low + high) / 2.0
        low, high = (middle, high) if chi_square_tail(middle, df) > tail else (low, middle)
    return low


def student_95(df: int) -> float:
    """The t with 95% of Student's distribution between -t and t."""
    low, high = 0.0, math.pi / 2.0
    for _ in range(55):
        angle = (low + high) / 2.0
        low, high = (angle, high) if _central_area(angle, df) < 0.95 else (low, angle)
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
