"""The main program's "management implications", labels 44 to 47, with their delta-method variances."""

from typing import NamedTuple

from fishcore.fortran.arithmetic import divide, log, power, single, sqrt
from prodfit._legacy.curve import Curve, maxima_of
from prodfit._legacy.variability import Variability


class Quantity(NamedTuple):
    """One row of the listing's table. It is all zeros for a quantity that the curve lacks."""

    value: float = 0.0
    variance: float = 0.0
    error_index: float = 0.0  # the standard error, as a percentage of the value


class Management(NamedTuple):
    """In the listing's order."""

    umax: Quantity
    uopt: Quantity
    fopt: Quantity
    msy: Quantity  # Ymax


def management(curve: Curve, m_free: float, spread: Variability) -> Management:
    """The quantities that equation 2 implies. `m_free` is 1 - XS, which removes a fixed m's slopes.

        Umax = a^(1/(m-1))    Uopt = Umax m^(1/(1-m))    fopt = (a/b) (1/m - 1)    Ymax = Uopt fopt

    At m = 0 the yield only approaches Ymax = 1/b, so there is no Uopt or fopt. The slopes `by_a`, `by_b`
    and `by_m` are the Fortran's PA, PB and PM.
    """
    a, b, m = curve
    excess = m - 1.0
    excess_squared = excess * excess

    umax = maxima_of(curve).umax
    umax_variance = _variance_from_a_and_m(
        spread,
        by_a=single(divide(power(umax, 2.0 - m), excess)),
        by_m=single(-divide(umax * log(a), excess_squared) * m_free),
    )
    if m <= 0:
        limit = _quantity(single(divide(1.0, b)), divide(1.0, (b * b) * (b * b)) * spread.b)
        return Management(_quantity(umax, umax_variance), uopt=Quantity(), fopt=Quantity(), msy=limit)

    uopt = single(umax * power(m, divide(1.0, 1.0 - m)))
    uopt_variance = _variance_from_a_and_m(
        spread,
        by_a=single(divide(uopt, a * excess)),
        by_m=single(-divide(uopt * (m * log(a / m) + m - 1.0), m * excess_squared) * m_free),
    )

    shape_factor = 1.0 / m - 1.0
    fopt = single(divide(a, b) * shape_factor)
    fopt_variance = _variance_from_all(
        spread,
        by_a=single(divide(shape_factor, b)),
        by_b=single(-divide(a, b * b) * shape_factor),
        by_m=single(-divide(a, b) / (m * m) * m_free),
    )

    ymax = single(uopt * fopt)
    ymax_variance = _variance_from_all(
        spread,
        by_a=single(divide(ymax * divide(m, excess), a)),
        by_b=single(-divide(ymax, b)),
        by_m=single(divide(ymax * log(divide(m, a)), excess_squared) * m_free),
    )
    return Management(
        umax=_quantity(umax, umax_variance),
        uopt=_quantity(uopt, uopt_variance),
        fopt=_quantity(fopt, fopt_variance),
        msy=_quantity(ymax, ymax_variance),
    )


def _variance_from_a_and_m(spread: Variability, by_a: float, by_m: float) -> float:
    """Not `_variance_from_all` with a slope of 0, which would turn an infinite variance of b into NaN."""
    (_, _, a_with_m), _, _ = spread.matrix
    return by_a * by_a * spread.a + by_m * by_m * spread.m + 2.0 * by_a * by_m * a_with_m


def _variance_from_all(spread: Variability, by_a: float, by_b: float, by_m: float) -> float:
    (_, a_with_b, a_with_m), (_, _, b_with_m), _ = spread.matrix
    return (
        by_a * by_a * spread.a
        + by_b * by_b * spread.b
        + by_m * by_m * spread.m
        + 2.0 * by_a * by_b * a_with_b
        + 2.0 * by_a * by_m * a_with_m
        + 2.0 * by_b * by_m * b_with_m
    )


def _quantity(value: float, variance: float) -> Quantity:
    variance = single(variance)
    return Quantity(value, variance, error_index=single(divide(100.0 * sqrt(variance), value)))
