"""What PRODFIT derives from the fitted curve: COVAR, the management quantities, QHAT and CURV."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fishcore.fortran.arithmetic import divide, exp, integer, log, power, single, sqrt
from prodfit._legacy.reader import DataSet, Year
from prodfit._legacy.search import Curve, Point, yearly_cpue

Matrix = list[list[float]]


class Variability(NamedTuple):
    """Zero at first. A data set with no degrees of freedom prints the previous set's."""

    matrix: Sequence[Sequence[float]] = ((0.0,) * 3,) * 3
    a: float = 0.0
    b: float = 0.0
    m: float = 0.0
    residual: float = 0.0
    fit_index: float = 0.0
    shape_slope: float = 0.0  # COVAR's X2, which a negative base leaves as it was
    negative_base: bool = False


class Quantity(NamedTuple):
    value: float = 0.0
    variance: float = 0.0
    error_index: float = 0.0


class Management(NamedTuple):
    umax: Quantity
    uopt: Quantity
    fopt: Quantity
    msy: Quantity


class YearlyCatchability(NamedTuple):
    year: int
    value: float
    was_negative: bool


class Catchability(NamedTuple):
    yearly: list[YearlyCatchability]
    geometric: tuple[float, float]  # the mean and its variance
    arithmetic: tuple[float, float]


def _square(value: float) -> float:
    return value * value


def _cross_products(
    data: DataSet, points: Sequence[Point], curve: Curve, dm: float
) -> tuple[Matrix | None, float]:
    """The first half of COVAR, summed in single precision; None at a negative base when m is free."""
    a, b, m = curve
    free = 1.0 - data.m_fixed
    aa = ab = am = bb = bm = mm = 0.0
    for _, effort in points:
        base = single(a + b * effort)
        if base <= 0:
            if data.m_fixed <= 0:
                return None, dm
            da = 1.0
        else:
            da = single(divide(1.0, m - 1.0) * power(base, divide(2.0 - m, m - 1.0)))
            dm = single(-divide(power(base, divide(1.0, m - 1.0)) * log(base), _square(m - 1.0)))
        weight = single(power(base, divide(2.0, 1.0 - m))) if data.weighted > 0 else 1.0
        aa = single(aa + weight * (da * da))
        ab = single(ab + weight * effort * (da * da))
        am = single(am + weight * da * dm * free)
        bb = single(bb + weight * _square(effort * da))
        bm = single(bm + weight * effort * da * dm * free)
        mm = single(mm + weight * (dm * dm) * free)
    return [[aa, ab, am], [ab, bb, bm], [am, bm, mm]], dm


def _inverse(products: Matrix, m_fixed: bool) -> Matrix:
    """The second half of COVAR: the inverse by cofactors."""
    (aa, ab, am), (_, bb, bm), (_, _, mm) = products
    if m_fixed:
        determinant = aa * bb - ab * ab
        first, cross, second = (single(divide(each, determinant)) for each in (bb, -ab, aa))
        return [[first, cross, am], [cross, second, bm], [0.0, 0.0, mm]]
    c11, c21, c31 = bb * mm - bm * bm, -(ab * mm) + am * bm, ab * bm - am * bb
    c22, c32, c33 = aa * mm - am * am, -(aa * bm) + am * ab, aa * bb - ab * ab
    determinant = aa * c11 + ab * c21 + am * c31
    cofactors = [[c11, c21, c31], [c21, c22, c32], [c31, c32, c33]]
    return [[single(divide(each, determinant)) for each in row] for row in cofactors]


def variability(
    data: DataSet, points: Sequence[Point], curve: Curve, ssq: float, df: float, previous: Variability
) -> Variability:
    """COVAR, scaled by the residual variance, and the degree-of-fit index."""
    products, shape_slope = _cross_products(data, points, curve, previous.shape_slope)
    inverse = Variability().matrix if products is None else _inverse(products, data.m_fixed > 0.5)
    matrix = [[single(each * ssq / df) for each in row] for row in inverse]
    total = spread = 0.0
    for cpue, _ in points:
        total = single(cpue + total)
    for cpue, _ in points:
        term = cpue if data.weighted == 0 else divide(cpue, total / len(points)) - 1.0
        spread = single(spread + term * term)
    if data.weighted == 0:
        spread = single(spread - total * total / len(points))
    return Variability(
        matrix,
        matrix[0][0],
        matrix[1][1],
        single(matrix[2][2] * (1.0 - data.m_fixed)),
        single(ssq / df),
        single(divide(spread - ssq, spread)),
        shape_slope,
        products is None,
    )


def predictions(data: DataSet, points: Sequence[Point], curve: Curve) -> list[tuple[float, float]]:
    """Each point's fitted CPUE and error term."""
    rows = []
    for cpue, effort in points:
        base = single(curve.a + curve.b * effort)
        fitted = single((-1.0 if base <= 0 else 1.0) * power(abs(base), divide(1.0, curve.m - 1.0)))
        rows.append((fitted, single(divide(cpue, fitted) - 1.0 if data.weighted > 0 else cpue - fitted)))
    return rows


def _quantity(value: float, variance: float) -> Quantity:
    return Quantity(value, single(variance), single(divide(100.0 * sqrt(single(variance)), value)))


def management(curve: Curve, free: float, spread: Variability) -> Management:
    """Umax, Uopt, fopt and Ymax with their delta-method variability. `free` is 1 - XS."""
    a, b, m = curve
    z = spread.matrix

    def of_a_and_m(value: float, da: float, dm: float) -> Quantity:
        da, dm = single(da), single(dm)
        return _quantity(value, da * da * spread.a + dm * dm * spread.m + 2.0 * da * dm * z[0][2])

    def of_all(value: float, da: float, db: float, dm: float) -> Quantity:
        da, db, dm = single(da), single(db), single(dm)
        own = da * da * spread.a + db * db * spread.b + dm * dm * spread.m
        return _quantity(
            value, own + 2.0 * da * db * z[0][1] + 2.0 * da * dm * z[0][2] + 2.0 * db * dm * z[1][2]
        )

    excess = m - 1.0
    umax = single(power(a, divide(1.0, excess)))
    virgin = of_a_and_m(
        umax, divide(power(umax, 2.0 - m), excess), -divide(umax * log(a), _square(excess)) * free
    )
    if m <= 0:
        msy = _quantity(single(divide(1.0, b)), divide(1.0, _square(b * b)) * spread.b)
        return Management(virgin, Quantity(), Quantity(), msy)
    factor = 1.0 / m - 1.0
    uopt = single(umax * power(m, divide(1.0, 1.0 - m)))
    fopt = single(divide(a, b) * factor)
    ymax = single(uopt * fopt)
    return Management(
        virgin,
        of_a_and_m(
            uopt,
            divide(uopt, a * excess),
            -divide(uopt * (m * log(a / m) + m - 1.0), m * _square(excess)) * free,
        ),
        of_all(fopt, divide(factor, b), -divide(a, b * b) * factor, -divide(a, b) / (m * m) * free),
        of_all(
            ymax,
            divide(ymax * divide(m, excess), a),
            -divide(ymax, b),
            divide(ymax * log(divide(m, a)), _square(excess)) * free,
        ),
    )


def _mean_and_variance(values: Sequence[float]) -> tuple[float, float]:
    total = squares = 0.0
    for value in values:
        total = single(total + value)
        squares = single(squares + value * value)
    count = float(len(values))
    return single(divide(total, count)), divide(squares - divide(total * total, count), count * count - count)


def catchability(years: Sequence[Year], curve: Curve) -> Catchability:
    """QHAT. Kept on purpose: the absolute value makes a negative yearly estimate count as positive."""
    a, b, m = curve
    cpue = yearly_cpue(years)
    yearly = []
    for index in range(len(years) - 1):
        if cpue[index] > 0 and cpue[index + 1] > 0:
            room = single(-divide(a, b) - (years[index].effort + years[index + 1].effort) / 2.0)
            before, after = (
                divide(room, power(u, m - 1.0)) + single(divide(1.0, b)) for u in cpue[index : index + 2]
            )
            change = log(abs(divide(before, after)))
            yearly.append(
                YearlyCatchability(index + 1, single(divide(abs(change), room * m - room)), change < 0)
            )
    used = [each.value for each in yearly if not each.value <= 0]
    log_mean, log_variance = _mean_and_variance([single(log(value)) for value in used])
    geometric = single(exp(log_mean))
    mean, variance = _mean_and_variance(used)
    return Catchability(
        yearly, (geometric, single(log_variance * _square(geometric))), (mean, single(variance))
    )


def equilibrium_curve(curve: Curve, effort: float) -> list[tuple[float, float, float]]:
    """CURV: effort, catch and CPUE up to three times `effort`.

    The original's whole-number step is zero, and it crashes, for an effort below 10. The step is
    then a real tenth of the effort, and the curve is zero once the stock is gone.
    """
    step = integer(effort / 10.0)
    efforts: Sequence[float] = [effort * k / 10.0 for k in range(1, 31)]
    if step:
        efforts = range(1, integer(effort * 3.0) + int(math.copysign(1, step)), step)
    rows = []
    for each in efforts:
        base = curve.a + curve.b * each
        cpue = single(power(base, divide(1.0, curve.m - 1.0))) if step or not base <= 0 else 0.0
        rows.append((each, single(cpue * each), cpue))
    return rows
