"""The layout of HISEA's listings."""

import os
import time
from collections.abc import Sequence

from fishcore.arrays import Array
from fishcore.fortran.formats import Listing
from hisea._legacy.control import ANALYSIS, SIMULATION, Control
from hisea._legacy.edition import MAX_STOCKS, Edition, Page
from hisea._legacy.totals import Totals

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
    stamp = time.asctime(_now()) if page.edition.is_pc else time.strftime(" %y/%m/%d.     %H.%M.%S.", _now())
    heading = {
        "main": "' PROGRAM  HISEA.......EXECUTION DATE: ',A",
        "random": "' OUTPUT FROM RANDOM COMPOSITION SIMULATION PROGRAM'/' EXECUTION DATE ',A",
        "analysis": "' OUTPUT FROM ANALYSIS PROGRAM:   EXECUTION DATE ',A//",
    }
    page.out.write(heading[page.edition.program], stamp)


def write_variables(page: Page, labels: Sequence[str], means: Array, deviations: Array) -> None:
    """The tables are stocks x variables."""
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
    gap = "/" if page.edition.program == "analysis" else "//"
    page.out.write(f"{gap}1X,'THE SIZES OF THE STANDARDS ARE ',{MAX_STOCKS}I6", *sizes)


def write_mixture_size(page: Page, control: Control, fish: int) -> None:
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


def write_rows(out: Listing, labels: Sequence[str], table: Array) -> None:
    for label, row in zip(labels, table.T.tolist()):
        out.write("1X,A,F8.4,4(5X,F8.4)", label, *row)


def write_table(out: Listing, labels: Sequence[str], table: Array) -> None:
    """A table that is estimators x stocks."""
    indent = len(labels[0]) + 5
    out.write(
        f"{indent}X,'RAW',6X,'COOK & LORD',6X,'COOK',8X,'MILLAR',6X,'MAXIMUM'/"
        "34X,'CONSTRAINED',2X,'CONSTRAINED',2X,'LIKELIHOOD'//"
    )
    write_rows(out, labels, table)


def write_matrix(out: Listing, matrix: Array, noun: str, edits: str = "7E12.6") -> None:
    """MXOUT: the lower triangle, seven columns at a time."""
    size = len(matrix)
    for first in range(0, size, 7):
        last = min(first + 7, size)
        out.write(f"'-({noun} ',I2,'-',I2,' * ',I2,'-',I2,')'", first + 1, size, first + 1, last)
        out.write("'0 ',7I12", *range(first + 1, last + 1))
        for row in range(first, size):
            out.write(f"' ',I3,{edits}", row + 1, *matrix[row, first : min(row + 1, last)].tolist())


def _write_random_results(out: Listing, control: Control, totals: Totals) -> None:
    out.write("//'1'/1X,'AVERAGE OF THE SQUARED ERRORS.  NUMBER OF RUNS =',I5//", totals.runs)
    write_table(out, control.labels, totals.squared_errors / totals.runs)
    out.write(
        "////1X,'THE AVERAGE ABSOLUTE DIFFERENCE BETWEEN COOK CONSTRAINED'/"
        "1X,'AND MAXIMUM LIKELIHOOD ESTIMATES'//"
    )
    write_rows(out, control.labels, totals.differences[None] / totals.runs)


def _write_results(out: Listing, control: Control, totals: Totals, is_pc: bool) -> None:
    summary, runs = totals.summary(control.composition), totals.runs
    new_page, count = ("", "I7") if is_pc else ("'1'", "I5")
    if control.kind == ANALYSIS:
        out.write(f"//{new_page},1X,'TABLE OF COMPOSITION ESTIMATES'//")
    else:
        out.write(f"//{new_page}/1X,'TABLE OF COMPOSITION ESTIMATE MEANS.  NUMBER OF RUNS =',{count}//", runs)
    write_table(out, control.labels, summary.means)
    if runs == 1:
        return
    out.write(f"////1X,'TABLE OF COMPOSITION ESTIMATE STANDARD DEVIATIONS OVER THE',{count},' RUNS'//", runs)
    write_table(out, control.labels, summary.deviations)
    if control.kind == SIMULATION:
        out.write(f"////1X,'TABLE OF {'SQRT OF ' if is_pc else ''}MEAN SQUARED ERRORS'//")
        write_table(out, control.labels, summary.root_mean_squared_errors)
    estimates = f"{count},' MAXIMUM LIKELIHOOD COMPOSITION ESTIMATES IS:'"
    if is_pc:
        for name, matrix in (("COVARIANCE", summary.covariance), ("CORRELATION", summary.correlation)):
            out.write(f"////' THE {name} MATRIX OVER THE',{estimates}/", runs)
            write_matrix(out, matrix, "POPULATIONS", "1X,7F12.6")
    else:
        out.write(f"'1THE COVARIANCE MATRIX OF THE',{estimates}//", runs)
        write_matrix(out, summary.covariance, "POPULATIONS")
        out.write("////' THE CORRESPONDING CORRELATION MATRIX IS:'")
        write_matrix(out, summary.correlation, "POPULATIONS")


def results_text(edition: Edition, control: Control, totals: Totals) -> str:
    """RESULTS."""
    out = Listing(edition.dialect)
    if edition.program == "random":
        _write_random_results(out, control, totals)
    else:
        _write_results(out, control, totals, edition.is_pc)
    return out.text
