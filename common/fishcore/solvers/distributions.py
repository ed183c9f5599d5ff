"""The tail areas and quantiles that the summaries need."""

import math

NORMAL_95 = 1.959963984540054  # 95% of the standard normal distribution lies within this of zero
_CONFIDENCE = 0.95
_BISECTIONS = 55  # one for each of the 53 bits of a double, and two to spare
_CLOSE_AREA = 1e-11
_MOST_TERMS, _LAST_TERM = 10_000, 1e-14  # a continued fraction needs about the root of a + b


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


def _log_beta(a: float, b: float) -> float:
    return math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)


def beta_area(x: float, a: float, b: float) -> float:
    """P(X < x) in a beta distribution, by Lentz's method for its continued fraction."""
    if not 0.0 < x < 1.0:
        return float(x >= 1.0)
    if x > (a + 1.0) / (a + b + 2.0):  # the fraction converges quickly only below about the mean
        return 1.0 - beta_area(1.0 - x, b, a)
    above, below = 1.0, 1.0 / (1.0 - (a + b) * x / (a + 1.0))
    fraction = below
    for m in range(1, _MOST_TERMS):
        even = m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m))
        odd = -(a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1))
        for term in (even, odd):
            above, below = 1.0 + term / above, 1.0 / (1.0 + term * below)
            fraction *= above * below
        if abs(above * below - 1.0) < _LAST_TERM:
            break
    return math.exp(a * math.log(x) + b * math.log1p(-x) - _log_beta(a, b)) * fraction / a


def beta_quantile(area: float, a: float, b: float) -> float:
    """The x with P(X < x) = area: Newton's method, with a bisection wherever it would leave the bracket."""
    low, high, x = 0.0, 1.0, a / (a + b)
    for _ in range(_BISECTIONS):
        excess = beta_area(x, a, b) - area
        low, high = (x, high) if excess < 0 else (low, x)
        if abs(excess) < _CLOSE_AREA:
            break
        density = math.exp((a - 1.0) * math.log(x) + (b - 1.0) * math.log1p(-x) - _log_beta(a, b))
        step = x - excess / density if density else low
        x = step if low < step < high else (low + high) / 2.0
    return x


def f_tail(statistic: float, df_above: int, df_below: int) -> float:
    """P(F > statistic)."""
    return beta_area(df_below / (df_below + df_above * statistic), df_below / 2.0, df_above / 2.0)
