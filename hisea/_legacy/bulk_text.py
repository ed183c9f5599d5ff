"""Lines that a run may print by the million, formatted as arrays of bytes."""

import numpy as np

from fishcore.arrays import Array
from fishcore.fortran.fields import exponent_field
from fishcore.routines.em import Cautions
from hisea._legacy.edition import MAIN_1988, SMALLEST_NORMAL_SINGLE

_CAUTION = b" CAUTION: AT ITER      LAMBDA(    )=  .00E+00\n"


def _put_digits(cells: Array, values: Array, blank_zeros: bool = False) -> None:
    """Right-justify whole numbers along the last axis of `cells`."""
    for place in range(cells.shape[-1]):
        digits = values // 10**place
        characters = digits % 10 + ord("0")
        cells[..., -1 - place] = (
            np.where(digits > 0, characters, ord(" ")) if blank_zeros and place else characters
        )


def run_lines(shares: Array) -> str:
    """(1X,F6.4) for each stock, a line a run, from single-precision values."""
    size = np.abs(shares)
    scaled = np.rint(size * 1e4)  # exact, since a single has only 24 bits; ties go to even
    negative = (shares < 0) & (scaled > 0)
    fits = (scaled < np.where(negative, 1e4, 1e5)) & ((size == 0) | (size >= SMALLEST_NORMAL_SINGLE))
    whole, fraction = np.divmod(np.where(fits, scaled, 0).astype(np.int32), 10_000)
    cells = np.full((*shares.shape, 7), ord(" "), np.uint8)
    cells[..., 1] = np.where(negative, ord("-"), whole + ord("0"))
    cells[..., 2] = ord(".")
    _put_digits(cells[..., 3:], fraction)
    cells[~fits, 1:] = ord("*")
    cells[np.isnan(shares), 1:] = list(b"   NaN")
    line_ends = np.full((len(shares), 1), ord("\n"), np.uint8)
    return np.hstack([cells.reshape(len(shares), -1), line_ends]).tobytes().decode()


def caution_lines(cautions: Cautions) -> str:
    """EM's (' CAUTION: AT ITER ',I4,' LAMBDA(',I4,')=',E9.2)."""
    density = cautions.density
    cells = np.tile(np.frombuffer(_CAUTION, np.uint8), (len(density), 1))
    _put_digits(cells[:, 18:22], cautions.iteration.astype(np.int32), blank_zeros=True)
    _put_digits(cells[:, 30:34], cautions.row + 1, blank_zeros=True)
    usual = (density > 1e-300) & (density < 1e300)
    exponent = np.floor(np.log10(np.where(usual, density, 1.0))) + 1
    scaled = np.where(usual, density, 1.0) / 10.0 ** (exponent - 2)
    usual &= np.abs(scaled % 1.0 - 0.5) > 1e-9  # too near a tie to round here
    digits = np.rint(scaled).astype(np.int32)
    exponent = exponent.astype(np.int32) + (digits == 100)
    _put_digits(cells[:, 39:41], np.where(digits == 100, 10, digits))
    _put_digits(cells[:, 42:45], np.abs(exponent))
    sign = np.where(exponent < 0, ord("-"), ord("+"))
    long = np.abs(exponent) > 99
    cells[long, 41], cells[~long, 42] = sign[long], sign[~long]
    for index in np.flatnonzero(~usual):
        cells[index, 36:45] = list(exponent_field(float(density[index]), 9, 2, MAIN_1988.dialect).encode())
    return cells.tobytes().decode()
