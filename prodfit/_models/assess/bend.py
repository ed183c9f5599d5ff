"""Straightens the curved ridge along which the growth rate, K, m and the initial biomass trade off.

With little process error that ridge is very thin, and steps that ignore its curve fall off it. So each of
those scores has a polynomial in the later ones taken from it. That is a shear, which keeps volumes, so a
density is the same before and after.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats

_BENT_ROWS = 4
_DEGREES = (1, 2, 3, 4, 5, 6)
_PRICE_OF_A_TERM = 6.0  # in log-likelihood; high, because many particles are near copies of others
_RIDGE = 1e-12  # keeps the regression solvable in spite of those copies


class Bend(NamedTuple):
    """The fitted polynomials. Points are (dimensions, points)."""

    centre: Floats  # (bent rows, 1)
    spread: Floats  # likewise
    polynomials: list[tuple[int, Floats]]  # the degree and the coefficients, for each bent row but the last

    def terms(self, points: Floats, row: int, degree: int) -> Floats:
        """The products of the rows after this one, as (products, points), the lowest degrees first."""
        later = ((points[: len(self.centre)] - self.centre) / self.spread)[row + 1 :]
        products: dict[tuple[int, ...], Floats] = {(): np.ones(points.shape[1])}
        for count in range(1, degree + 1):
            for factors in itertools.combinations_with_replacement(range(len(later)), count):
                products[factors] = products[factors[:-1]] * later[factors[-1]]
        return np.array([*products.values()])

    def straightened(self, points: Floats) -> Floats:
        """Each row less what the later ones predict."""
        straight = points.copy()
        for row, (degree, coefficients) in enumerate(self.polynomials):
            straight[row] -= coefficients @ self.terms(points, row, degree)
        return straight

    def bent(self, straight: Floats) -> Floats:
        """The inverse of `straightened`."""
        points = straight.copy()
        for row, (degree, coefficients) in reversed([*enumerate(self.polynomials)]):
            points[row] += coefficients @ self.terms(points, row, degree)
        return points


def _polynomial(terms: Floats, values: Floats, variables: int) -> tuple[int, Floats]:
    """By least squares, of the degree that is worth its terms."""
    normal, moments = terms @ terms.T, terms @ values
    normal += _RIDGE * np.diag(normal.diagonal() + 1.0)
    fits: dict[float, tuple[int, Floats]] = {}
    for degree in _DEGREES:
        count = math.comb(variables + degree, degree)
        coefficients = np.asarray(np.linalg.solve(normal[:count, :count], moments[:count]), dtype=float)
        misfit = np.log(np.var(values - coefficients @ terms[:count]))
        fits[0.5 * len(values) * misfit + _PRICE_OF_A_TERM * count] = degree, coefficients
    return fits[min(fits)]


def fitted_bend(points: Floats) -> Bend:
    """For a cloud of particles' scores."""
    rows = points[:_BENT_ROWS]
    bend = Bend(rows.mean(axis=1, keepdims=True), rows.std(axis=1, keepdims=True) + 1e-12, [])
    for row in range(len(rows) - 1):
        terms = bend.terms(points, row, _DEGREES[-1])
        bend.polynomials.append(_polynomial(terms, points[row], len(rows) - row - 1))
    return bend
