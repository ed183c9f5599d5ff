"""MXINT, Millar's Gauss-Jordan inversion, for one matrix in plain Python."""

from fishcore.fortran.arithmetic import single

SMALLEST_PIVOT = single(1e-20)  # the listing's test for a zero pivot, whatever the scale of the matrix

Matrix = list[list[float]]


def invert(matrix: Matrix) -> tuple[Matrix, float, bool]:
    """MXINT as TTRAWL compiles it: the inverse, the determinant, and whether a pivot was zero.

    Kept on purpose: the pivot, its reciprocal, the multiplier and the swap temporary are single
    precision; the pivot test is absolute; the determinant ignores row swaps; and a zero pivot
    returns the half-reduced matrix, which TTRAWL then prints.
    """
    rows = [list(row) for row in matrix]
    size = len(rows)
    origin = list(range(size))  # ISW
    determinant = 1.0
    for step in range(size):
        pivot_row, largest = _find_pivot(rows, step)
        if not largest > SMALLEST_PIVOT:
            return rows, 0.0, True
        if pivot_row != step:
            rows[step], rows[pivot_row] = rows[pivot_row], [single(value) for value in rows[step]]
            origin[step], origin[pivot_row] = origin[pivot_row], origin[step]
        pivot = single(rows[step][step])
        determinant *= pivot
        rows[step] = [value / pivot for value in rows[step]]
        rows[step][step] = single(1.0 / pivot)
        for other in range(size):
            if other != step:
                multiplier = single(rows[other][step])
                rows[other][step] = 0.0
                rows[other] = [value - multiplier * lead for value, lead in zip(rows[other], rows[step])]
    _restore_columns(rows, origin)
    return rows, determinant, False


def _find_pivot(rows: Matrix, step: int) -> tuple[int, float]:
    """DO 2: the row, from `step` down, with the largest entry in that column, and the entry's size."""
    pivot_row, largest = step, 0.0
    for candidate in range(step, len(rows)):
        if not abs(rows[candidate][step]) <= largest:
            pivot_row, largest = candidate, single(abs(rows[candidate][step]))
    return pivot_row, largest


def _restore_columns(rows: Matrix, origin: list[int]) -> None:
    """Labels 10 to 12: undo the row swaps, by swapping the columns of the inverse."""
    for column in range(len(rows)):
        # The listing falls into the swap on reaching each column after the first, even one that is
        # already in place. Swapping that column with itself rounds it to single precision.
        must_swap = column > 0
        while must_swap or origin[column] != column:
            target = origin[column]
            origin[column], origin[target] = origin[target], target
            for row in rows:
                row[column], row[target] = row[target], single(row[column])
            must_swap = False
