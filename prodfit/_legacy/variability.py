"""COVAR, and the main program's "variability indices": the approximate covariance of a, b and m."""

from collections.abc import Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import divide, log, power, single
from prodfit._legacy.averaging import Point
from prodfit._legacy.curve import Curve
from prodfit._legacy.data_set import DataSet

Matrix = Sequence[Sequence[float]]  # 3 by 3, in the order a, b, m

_ZEROS: Matrix = ((0.0, 0.0, 0.0), (0.0, 0.0, 0.0), (0.0, 0.0, 0.0))
# COVAR takes m as fixed when XS is above this, where the search needs an XS of 1.
_FIXED_ABOVE = 0.5


class Variability(NamedTuple):
    """Zero at first. A data set with no degrees of freedom prints the previous set's."""

    matrix: Matrix = _ZEROS  # Z
    a: float = 0.0  # VA, VB and VM: the variances
    b: float = 0.0
    m: float = 0.0
    residual: float = 0.0  # RV, the residual variance
    fit_index: float = 0.0  # CC, the share of the variation in CPUE that the curve explains
    slope_by_m: float = 0.0  # COVAR's X2, which a negative base leaves as it was
    negative_base: bool = False  # a + b f was not above zero, so there are no variances


class _Products(NamedTuple):
    """The upper triangle of J'WJ, where J holds each point's slopes of U by a, b and m."""

    aa: float
    ab: float
    am: float
    bb: float
    bm: float
    mm: float


def variability(
    data: DataSet, points: Sequence[Point], curve: Curve, ssq: float, df: float, previous: Variability
) -> Variability:
    """The main program from label 81: COVAR's matrix times the residual variance, S / df."""
    inverse, slope_by_m = unscaled_covariance(data, points, curve, previous.slope_by_m)
    matrix = [[single(each * ssq / df) for each in row] for row in inverse or _ZEROS]
    variance_a, variance_b, variance_m = (row[index] for index, row in enumerate(matrix))
    total_ssq = _total_sum_of_squares(data, points)
    return Variability(
        matrix=matrix,
        a=variance_a,
        b=variance_b,
        m=single(variance_m * (1.0 - data.m_fixed)),
        residual=single(ssq / df),
        fit_index=single(divide(total_ssq - ssq, total_ssq)),
        slope_by_m=slope_by_m,
        negative_base=inverse is None,
    )


def unscaled_covariance(
    data: DataSet, points: Sequence[Point], curve: Curve, slope_by_m: float
) -> tuple[Matrix | None, float]:
    """COVAR: the inverse of J'WJ, and the last slope by m. With x = a + b f, the slopes in J are

        dU/da = x^((2-m)/(m-1)) / (m-1)      dU/db = f dU/da      dU/dm = -U ln x / (m-1)^2

    and W is as in equation 4. There is no matrix if m is free and some x is not above zero.
    Kept on purpose: the sums are in single precision, so the variances can come out negative.
    """
    a, b, m = curve
    m_free = 1.0 - data.m_fixed
    aa = ab = am = bb = bm = mm = 0.0
    for _, effort in points:
        base = single(a + b * effort)
        if base <= 0:
            if data.m_fixed <= 0:
                return None, slope_by_m
            slope_by_a = 1.0
        else:
            slope_by_a = single(divide(1.0, m - 1.0) * power(base, divide(2.0 - m, m - 1.0)))
            fitted = power(base, divide(1.0, m - 1.0))
            slope_by_m = single(-divide(fitted * log(base), (m - 1.0) * (m - 1.0)))
        slope_by_b = effort * slope_by_a
        weight = single(power(base, divide(2.0, 1.0 - m))) if data.weighted > 0 else 1.0
        aa = single(aa + weight * (slope_by_a * slope_by_a))
        ab = single(ab + weight * effort * (slope_by_a * slope_by_a))
        am = single(am + weight * slope_by_a * slope_by_m * m_free)
        bb = single(bb + weight * (slope_by_b * slope_by_b))
        bm = single(bm + weight * effort * slope_by_a * slope_by_m * m_free)
        mm = single(mm + weight * (slope_by_m * slope_by_m) * m_free)
    products = _Products(aa, ab, am, bb, bm, mm)
    if data.m_fixed > _FIXED_ABOVE:
        return _inverse_for_a_and_b(products), slope_by_m
    return _inverse_by_cofactors(products), slope_by_m


def _inverse_for_a_and_b(products: _Products) -> Matrix:
    """COVAR's label 4: only the corner for a and b is inverted, and m's column stays as it was summed."""
    aa, ab, am, bb, bm, mm = products
    determinant = aa * bb - ab * ab
    cross = single(divide(-ab, determinant))
    return [
        [single(divide(bb, determinant)), cross, am],
        [cross, single(divide(aa, determinant)), bm],
        [0.0, 0.0, mm],
    ]


def _inverse_by_cofactors(products: _Products) -> Matrix:
    """COVAR's label 5. The cofactors and the determinant are the program's only doubles."""
    aa, ab, am, bb, bm, mm = products
    c11 = bb * mm - bm * bm
    c21 = -(ab * mm) + am * bm
    c31 = ab * bm - am * bb
    c22 = aa * mm - am * am
    c32 = -(aa * bm) + am * ab
    c33 = aa * bb - ab * ab
    determinant = aa * c11 + ab * c21 + am * c31
    cofactors = [[c11, c21, c31], [c21, c22, c32], [c31, c32, c33]]
    return [[single(divide(each, determinant)) for each in row] for row in cofactors]


def _total_sum_of_squares(data: DataSet, points: Sequence[Point]) -> float:
    """PO, labels 95 to 98: the sum of squares about the mean CPUE, in relative terms if weighted."""
    total = squares = 0.0
    for point in points:
        total = single(point.cpue + total)
    if data.weighted == 0:
        for point in points:
            squares = single(squares + point.cpue * point.cpue)
        return single(squares - total * total / len(points))
    for point in points:
        deviation = divide(point.cpue, total / len(points)) - 1.0
        squares = single(squares + deviation * deviation)
    return squares
