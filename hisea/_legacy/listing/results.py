"""RESULTS: the tables that end a listing."""

import numpy as np

from fishcore.fortran.formats import Listing
from hisea._legacy.computing.totals import Summary
from hisea._legacy.control import ANALYSIS, SIMULATION, Control
from hisea._legacy.edition import Edition
from hisea._legacy.listing.tables import write_matrix, write_rows, write_table


def _write_random_results(out: Listing, control: Control, summary: Summary) -> None:
    out.write("//'1'/1X,'AVERAGE OF THE SQUARED ERRORS.  NUMBER OF RUNS =',I5//", control.runs)
    write_table(out, control.labels, summary.mean_squared_errors)
    out.write(
        "////1X,'THE AVERAGE ABSOLUTE DIFFERENCE BETWEEN COOK CONSTRAINED'/"
        "1X,'AND MAXIMUM LIKELIHOOD ESTIMATES'//"
    )
    write_rows(out, control.labels, summary.mean_differences[None])


def _write_results(out: Listing, control: Control, summary: Summary, edition: Edition) -> None:
    is_pc, runs = edition.is_pc, control.runs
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
    if edition.habits:
        covariance = summary.covariance.copy()
        if edition.habits.clamps_covariance:  # a variance that cancelled to below zero is printed as 0
            np.fill_diagonal(covariance, np.maximum(np.diagonal(covariance), 0.0))
        for name, matrix in (("COVARIANCE", covariance), ("CORRELATION", summary.correlation)):
            out.write(f"////' THE {name} MATRIX OVER THE',{estimates}/", runs)
            write_matrix(out, matrix, "POPULATIONS", "1X,7F12.6")
    else:
        out.write(f"'1THE COVARIANCE MATRIX OF THE',{estimates}//", runs)
        write_matrix(out, summary.covariance, "POPULATIONS")
        out.write("////' THE CORRESPONDING CORRELATION MATRIX IS:'")
        write_matrix(out, summary.correlation, "POPULATIONS")


def results_text(edition: Edition, control: Control, summary: Summary) -> str:
    """RESULTS, as text.

    Kept on purpose: the 1988 table of MEAN SQUARED ERRORS holds their square roots.
    """
    out = Listing(edition.dialect)
    if edition.program == "random":
        _write_random_results(out, control, summary)
    else:
        _write_results(out, control, summary, edition)
    return out.text
