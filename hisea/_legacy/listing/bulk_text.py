"""Lines that a run may print by the million, formatted as arrays of bytes."""

import numpy as np
from numpy.typing import NDArray

from fishcore.arrays import Floats, Mask
from fishcore.fortran.fields import exponent_field
from fishcore.routines.em import Cautions
from hisea._legacy.edition import MAIN_1988, SMALLEST_NORMAL_SINGLE, TIE

_CAUTION = b" CAUTION: AT ITER      LAMBDA(    )=  .00E+00\n"
# Where its fields lie. An exponent of three digits moves its sign onto the E.
_ITERATION, _ROW, _DENSITY = slice(18, 22), slice(30, 34), slice(36, 45)
_DIGITS, _EXPONENT = slice(39, 41), slice(42, 45)
_LETTER_E, _SIGN = 41, 42
_LARGEST_SHORT_EXPONENT = 99
# A density beyond these, or this near a tie in its last digit, is left to the exact formatter.
_SMALLEST_USUAL, _LARGEST_USUAL = 1e-300, 1e300
_NEAR_TIE = 1e-9
_UNITS = 10_000  # of F6.4's last digit, in 1


def _put_digits(cells: NDArray[np.uint8], values: NDArray[np.integer], blank_zeros: bool = False) -> None:
    """Right-justify whole numbers along the last axis of `cells`."""
    for place in range(cells.shape[-1]):
        digits = values // 10**place
        characters = digits % 10 + ord("0")
        if blank_zeros and place:
            characters = np.where(digits > 0, characters, ord(" "))
        cells[..., -1 - place] = characters


def run_lines(shares: Floats, rounds_tie_up: bool) -> str:
    """(1X,F6.4) for each stock, a line a run, from single-precision values that are runs x stocks."""
    size = np.abs(shares)
    scaled = np.rint(size * _UNITS)  # exact, since a single has only 24 bits; ties go to even
    if rounds_tie_up:
        scaled += size == TIE
    negative = (shares < 0) & (scaled > 0)
    too_wide = np.where(negative, _UNITS, 10 * _UNITS)  # a minus sign takes the place of the whole part
    fits = (scaled < too_wide) & ((size == 0) | (size >= SMALLEST_NORMAL_SINGLE))
    whole, fraction = np.divmod(np.where(fits, scaled, 0).astype(np.int32), _UNITS)
    cells = np.full((*shares.shape, 7), ord(" "), np.uint8)
    cells[..., 1] = np.where(negative, ord("-"), whole + ord("0"))
    cells[..., 2] = ord(".")
    _put_digits(cells[..., 3:], fraction)
    cells[~fits, 1:] = ord("*")
    cells[np.isnan(shares), 1:] = list(b"   NaN")
    line_ends = np.full((len(shares), 1), ord("\n"), np.uint8)
    return np.hstack([cells.reshape(len(shares), -1), line_ends]).tobytes().decode()


def _two_digits(density: Floats) -> tuple[Floats, Floats, Mask]:
    """E9.2's digits before rounding, from 10 to 100; its exponent; and which densities are usual."""
    usual = (density > _SMALLEST_USUAL) & (density < _LARGEST_USUAL)
    exponent = np.floor(np.log10(np.where(usual, density, 1.0))) + 1
    return np.where(usual, density, 1.0) / 10.0 ** (exponent - 2), exponent, usual


def is_near_a_tie(density: Floats, error: float) -> Mask:
    """Which densities a CAUTION line might print otherwise, were they off by this relative error."""
    scaled, _, _ = _two_digits(density)
    return np.asarray(np.abs(scaled % 1.0 - 0.5) <= error * scaled)


def caution_lines(cautions: Cautions) -> str:
    """EM's (' CAUTION: AT ITER ',I4,' LAMBDA(',I4,')=',E9.2)."""
    density = cautions.density
    cells = np.tile(np.frombuffer(_CAUTION, np.uint8), (len(density), 1))
    _put_digits(cells[:, _ITERATION], cautions.iteration.astype(np.int32), blank_zeros=True)
    _put_digits(cells[:, _ROW], cautions.row + 1, blank_zeros=True)
    scaled, exponent, usual = _two_digits(density)
    usual &= np.abs(scaled % 1.0 - 0.5) > _NEAR_TIE
    digits = np.rint(scaled).astype(np.int32)
    carried = digits == 100  # .995 and above round to .10 of the next power
    exponent = exponent.astype(np.int32) + carried
    _put_digits(cells[:, _DIGITS], np.where(carried, 10, digits))
    _put_digits(cells[:, _EXPONENT], np.abs(exponent))
    sign = np.where(exponent < 0, ord("-"), ord("+"))
    long = np.abs(exponent) > _LARGEST_SHORT_EXPONENT
    cells[long, _LETTER_E] = sign[long]
    cells[~long, _SIGN] = sign[~long]
    for index in np.flatnonzero(~usual):
        cells[index, _DENSITY] = list(exponent_field(float(density[index]), 9, 2, MAIN_1988.dialect).encode())
    return cells.tobytes().decode()
