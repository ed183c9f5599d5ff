"""The headings, tables and stops of HISEA's listings."""

import os
import time
from collections.abc import Sequence

from fishcore.arrays import Floats
from fishcore.fortran.formats import Listing
from hisea._legacy.control import Control
from hisea._legacy.edition import MAX_STOCKS, Page

_MATRIX_COLUMNS = 7  # as many as fit across MXOUT's page
RULE = "/1X,79('=')//"
ZERO_PIVOT = " PIVOT ZERO IN MXINT"
PC_OPENING = "HISEA running: Output is being written to {}\n\n"
PC_PROGRESS = " PROGRESS %\n"
PC_RUN_FILES = (
    "\nBootstrap/simulation estimates are in text files \n hisea1.txt (Raw)\n hisea2.txt (Cook & Lord)\n"
    " hisea3.txt (Cook constrained)\n hisea4.txt (Millar constrained)\n hisea5.txt (ML)\n\n"
)
PC_CLOSING = "\nHISEA finished: Output is in text file {}\n"


def _now() -> time.struct_time:
    try:
        return time.gmtime(int(os.environ["SOURCE_DATE_EPOCH"]))
    except (KeyError, ValueError, OverflowError, OSError):
        return time.localtime()


def write_date(page: Page) -> None:
    """The listing's first line, which names the program."""
    now = _now()
    stamp = time.asctime(now) if page.edition.is_pc else time.strftime(" %y/%m/%d.     %H.%M.%S.", now)
    heading = {
        "main": "' PROGRAM  HISEA.......EXECUTION DATE: ',A",
        "random": "' OUTPUT FROM RANDOM COMPOSITION SIMULATION PROGRAM'/' EXECUTION DATE ',A",
        "analysis": "' OUTPUT FROM ANALYSIS PROGRAM:   EXECUTION DATE ',A//",
    }
    page.out.write(heading[page.edition.program], stamp)


def write_variables(page: Page, labels: Sequence[str], means: Floats, deviations: Floats) -> None:
    """READIN's table. `means` and `deviations` are stocks x variables."""
    out = page.out
    out.write(RULE)
    if page.edition.is_pc:
        out.write("25X,'MEAN AND STD DEV SUMMARY OF VARIABLES'//1X,'VAR',8(7X,A8)/", *labels)
    else:
        out.write("25X,'MEAN AND STANDARD DEVIATION TABLE'//1X,'VAR',8(9X,A6)/", *labels)
    for number, (mean, deviation) in enumerate(zip(means.T.tolist(), deviations.T.tolist()), 1):
        out.write("/1X,I2,9X,8(G10.5,5X)", number, *mean)
        out.write("12X,8(G9.3,TL9,'(',4X,')',9X)", *deviation)
    out.write(RULE)


def write_sizes(page: Page, sizes: Sequence[int]) -> None:
    """The number of fish in each standard."""
    gap = "/" if page.edition.program == "analysis" else "//"
    page.out.write(f"{gap}1X,'THE SIZES OF THE STANDARDS ARE ',{MAX_STOCKS}I6", *sizes)


def write_mixture_size(page: Page, control: Control, fish: int) -> None:
    """The number of fish in the mixed sample."""
    article = "THE " if page.edition.is_pc and control.resampled_sizes is None else ""
    page.out.write(f"/1X,'{article}MIXED SAMPLE HAS ',I5,' FISH'", fish)


def singular_stop(page: Page, is_covariance: bool, zero_pivot: bool) -> list[str]:
    """Writes MXINT's own line, and returns the caller's."""
    if zero_pivot:
        page.out.lines(ZERO_PIVOT)
    if is_covariance:
        return [
            "THE POOLED COVARIANCE MATRIX IS SINGULAR!",
            "POSSIBLY VARIABLES TOO HIGHLY CORRELATED - ABORT",
        ]
    return ["THE CLASSIFICATION MATRIX IS SINGULAR!", "-NO UNIQUE COMPOSITION ESTIMATE IS POSSIBLE - ABORT"]


def write_rows(out: Listing, labels: Sequence[str], table: Floats) -> None:
    """A line for each stock, from a table that is columns x stocks."""
    for label, row in zip(labels, table.T.tolist()):
        out.write("1X,A,F8.4,4(5X,F8.4)", label, *row)


def write_table(out: Listing, labels: Sequence[str], table: Floats) -> None:
    """A table that is estimators x stocks."""
    indent = len(labels[0]) + 5
    out.write(
        f"{indent}X,'RAW',6X,'COOK & LORD',6X,'COOK',8X,'MILLAR',6X,'MAXIMUM'/"
        "34X,'CONSTRAINED',2X,'CONSTRAINED',2X,'LIKELIHOOD'//"
    )
    write_rows(out, labels, table)


def write_matrix(out: Listing, matrix: Floats, noun: str, edits: str = "7E12.6") -> None:
    """MXOUT: the lower triangle, seven columns at a time."""
    size = len(matrix)
    for first in range(0, size, _MATRIX_COLUMNS):
        last = min(first + _MATRIX_COLUMNS, size)
        out.write(f"'-({noun} ',I2,'-',I2,' * ',I2,'-',I2,')'", first + 1, size, first + 1, last)
        out.write("'0 ',7I12", *range(first + 1, last + 1))
        for row in range(first, size):
            out.write(f"' ',I3,{edits}", row + 1, *matrix[row, first : min(row + 1, last)].tolist())
