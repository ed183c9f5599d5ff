"""Exact first and second derivatives, carried along with a value.

A model is written once, with the functions below. It then runs on plain floats without importing
numpy, on numpy arrays, or on jets of either.
"""

import functools
import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

Real = Any  # a float, a numpy array, or a Jet of either
Library = Any  # numpy, or the stand-in for it that works on floats
Derivatives = tuple[Real, Real, Real]  # f, f' and f''

_LARGEST_EXPONENT = 150.0  # e^150 is about 1e65, so a product of four such values is still finite
_FAR_LEFT = -40.0  # below this, 1 + e^x rounds to 1
_GOMPERTZ_FAR_RIGHT = 6.5  # exp(e^6.5) is about 1e289; a little further it overflows
_NORMAL_FAR_LEFT = -30.0  # erfc underflows near -38, and from here a short series is as exact


@functools.cache
def index_pairs(size: int) -> list[tuple[int, int]]:
    """The (row, column) order in which a symmetric matrix is packed: its lower triangle, row by row."""
    return [(row, column) for row in range(size) for column in range(row + 1)]


def unpack(packed: Sequence[Real], size: int) -> list[list[Real]]:
    """The full (size, size) symmetric matrix from its packed lower triangle."""
    matrix: list[list[Real]] = [[0.0] * size for _ in range(size)]
    for (row, column), value in zip(index_pairs(size), packed):
        matrix[row][column] = matrix[column][row] = value
    return matrix


class Jet:
    """A value with its gradient and packed Hessian. Arithmetic on jets applies the rules of calculus.

    With n parameters, `gradient` has n entries and `hessian` n (n + 1) / 2, in the order of `index_pairs`.
    Each entry is a float, or an array that broadcasts against `value`.
    """

    __slots__ = ("gradient", "hessian", "value")
    __array_ufunc__ = None  # makes `array * jet` come here

    def __init__(self, value: Real, gradient: list[Real], hessian: list[Real]) -> None:
        self.value, self.gradient, self.hessian = value, gradient, hessian

    def chain(self, value: Real, slope: Real, curvature: Real) -> "Jet":
        """f(u), where u is this jet, given f, f' and f'' at its value.

        The chain rule: f_i = f' u_i, and f_ij = f' u_ij + f'' u_i u_j.
        """
        gradient = self.gradient
        bent = [curvature * each for each in gradient]
        pairs = zip(index_pairs(len(gradient)), self.hessian)
        return Jet(
            value,
            [slope * each for each in gradient],
            [slope * h + bent[i] * gradient[j] for (i, j), h in pairs],
        )

    def map(self, function: Callable[[Real], Real]) -> "Jet":
        """Apply a linear function, such as a sum or a slice, to every part."""
        return Jet(function(self.value), [*map(function, self.gradient)], [*map(function, self.hessian)])

    def __add__(self, other: Real) -> "Jet":
        if not isinstance(other, Jet):
            return Jet(self.value + other, self.gradient, self.hessian)
        return Jet(
            self.value + other.value,
            [*map(operator.add, self.gradient, other.gradient)],
            [*map(operator.add, self.hessian, other.hessian)],
        )

    def __mul__(self, other: Real) -> "Jet":
        if not isinstance(other, Jet):
            return Jet(
                self.value * other, [g * other for g in self.gradient], [h * other for h in self.hessian]
            )
        # The product rule: (ab)_ij = a_ij b + a b_ij + a_i b_j + a_j b_i.
        a, b, da, db = self.value, other.value, self.gradient, other.gradient
        pairs = zip(index_pairs(len(da)), self.hessian, other.hessian)
        return Jet(
            a * b,
            [x * b + a * y for x, y in zip(da, db)],
            [ha * b + a * hb + da[i] * db[j] + da[j] * db[i] for (i, j), ha, hb in pairs],
        )

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Jet":
        return self * -1.0

    def __sub__(self, other: Real) -> "Jet":
        return self.__add__(-other)

    def __rsub__(self, other: Real) -> "Jet":
        return (-self).__add__(other)

    def __truediv__(self, other: Real) -> "Jet":
        return self.__mul__(1.0 / other)

    def __rtruediv__(self, other: Real) -> "Jet":
        inverse = 1.0 / self.value
        return self.chain(inverse, -inverse * inverse, 2.0 * inverse * inverse * inverse).__mul__(other)


def variables(point: Sequence[Real]) -> list[Jet]:
    """The parameters at a point, as jets: each has slope 1 in itself and 0 in the others."""
    size = len(point)
    flat = [0.0] * len(index_pairs(size))
    return [Jet(value, [float(i == index) for i in range(size)], flat) for index, value in enumerate(point)]


def value_of(number: Real) -> Real:
    """A number without its derivatives, if it has any."""
    return number.value if isinstance(number, Jet) else number


class _ScalarMath:
    """The part of numpy's interface that the models use, for floats."""

    exp, log, log1p, expm1 = math.exp, math.log, math.log1p, math.expm1
    minimum, maximum = min, max


def library(value: Real) -> Library:
    """Where to find exp, log and the like for this value: numpy is imported only if it is not a float."""
    if isinstance(value, float):
        return _ScalarMath
    import numpy

    return numpy


def _differentiable(derivatives: Callable[[Real, Library], Derivatives]) -> Callable[[Real], Real]:
    """Turn `derivatives(x, lib)`, which returns f, f' and f'', into f(x) for floats, arrays and jets."""

    @functools.wraps(derivatives)
    def function(x: Real) -> Real:
        if isinstance(x, Jet):
            return x.chain(*derivatives(x.value, library(x.value)))
        return derivatives(x, library(x))[0]

    return function


@_differentiable
def exp(x: Real, lib: Library) -> Derivatives:
    """e^x, capped so that products of a few such values cannot overflow."""
    value = lib.exp(lib.minimum(x, _LARGEST_EXPONENT))
    return value, value, value


@_differentiable
def log(x: Real, lib: Library) -> Derivatives:
    """ln x."""
    return lib.log(x), 1.0 / x, -1.0 / (x * x)


@_differentiable
def log_logistic(x: Real, lib: Library) -> Derivatives:
    """ln(1 / (1 + e^-x))."""
    correction = lib.log1p(lib.exp(-abs(x)))
    value = lib.minimum(x, 0.0) - correction
    slope = lib.exp(-lib.maximum(x, 0.0) - correction)
    return value, slope, -slope * lib.exp(value)


@_differentiable
def log_softplus(x: Real, lib: Library) -> Derivatives:
    """ln ln(1 + e^x), which is x itself far to the left."""
    inside = lib.maximum(x, _FAR_LEFT)
    softplus = lib.maximum(inside, 0.0) + lib.log1p(lib.exp(-abs(inside)))
    slope = lib.exp(inside - softplus) / softplus
    return lib.log(softplus) + (x - inside), slope, slope * (lib.exp(-softplus) - slope)


@_differentiable
def log_gompertz(x: Real, lib: Library) -> Derivatives:
    """ln(1 - exp(-e^x)), which is x itself far to the left."""
    rate = lib.exp(lib.minimum(lib.maximum(x, _FAR_LEFT), _GOMPERTZ_FAR_RIGHT))
    slope = rate / lib.expm1(rate)
    return lib.log(-lib.expm1(-rate)) + lib.minimum(x - _FAR_LEFT, 0.0), slope, slope * (1.0 - rate - slope)


def _log_normal_cdf(x: float) -> tuple[float, float]:
    """ln Phi(x) and its slope."""
    log_density = -0.5 * x * x - 0.5 * math.log(2.0 * math.pi)
    if x > _NORMAL_FAR_LEFT:
        value = math.log(0.5 * math.erfc(-x / math.sqrt(2.0)))
        return value, math.exp(log_density - value)
    # The asymptotic series: Phi(x) / phi(x) = (1 - t + 3 t^2 - 15 t^3 + ...) / -x.
    t = 1.0 / (x * x)
    slope = -x / (1.0 - t * (1.0 - 3.0 * t * (1.0 - 5.0 * t * (1.0 - 7.0 * t * (1.0 - 9.0 * t)))))
    return log_density - math.log(slope), slope


@_differentiable
def log_normal_cdf(x: Real, lib: Library) -> Derivatives:
    """ln Phi(x), where Phi is the standard normal distribution function."""
    if lib is _ScalarMath:
        value, slope = _log_normal_cdf(x)
    else:  # numpy has no erfc
        value, slope = (part.astype(float) for part in lib.frompyfunc(_log_normal_cdf, 1, 2)(x))
    return value, slope, -slope * (x + slope)


def log_sum_exp(first: Real, second: Real) -> Real:
    """ln(e^first + e^second), with the larger taken out so that neither overflows."""
    a, b = value_of(first), value_of(second)
    top = library(a + b).maximum(a, b)
    return log(exp(first - top) + exp(second - top)) + top
