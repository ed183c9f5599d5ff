"""The text of PRODFIPC.LIS, with the original's misprints and debug lines."""

from fishcore.fortran.fields import Dialect
from fishcore.fortran.formats import Listing
from prodfit._legacy.catchability import Catchability, MeanCatchability
from prodfit._legacy.compute import Fit, Result

_DOS = Dialect(leading_zero=False, minus_zero=True)
_RULE = " " + "*" * 120
_FOUR_COLUMNS = "2X,E13.6,12X,E13.6,12X,E13.6,12X,E13.6"  # FORMAT 43
_ALARM_RULE = " " + "*" * 100


def listing(result: Result) -> str:
    """One data set's part of the listing."""
    out = Listing(_DOS)
    _write_data(out, result)
    if result.fit is None:
        out.lines(" **** STARTING VALUES INCOMPATIBLE -- EXECUTION TERMINATED ****")
        return out.text
    _write_search(out, result.fit)
    _write_estimates(out, result, result.fit)
    _write_predictions(out, result, result.fit)
    _write_management(out, result.fit)
    if result.fit.catchability:
        _write_catchability(out, result.fit, result.fit.catchability)
    _write_equilibrium(out, result.fit)
    return out.text


def _write_data(out: Listing, result: Result) -> None:
    """FORMATs 7 to 26: the heading, the data and the starting values."""
    out.write("23X,'LEAST-SQUARES FIT TO THE GENERALIZED STOCK PRODUCTION MODEL -- U=(A+B*F)**(1/(M-1))  '")
    out.write("42X,'WITH THE METHOD OF EQUILIBRIUM APPROXIMATION'/56X,'BY WILLIAM W. FOX, JR.'/")
    out.write("26X,A80", result.data.title)
    if not result.data.averaged:
        out.write("' RAW DATA'//10X,'CATCH',17X,'EFFORT',10X,'NO. YEAR CLASSES'/")
        for year in result.data.years:
            out.write("5X,E13.6,10X,E13.6,10X,E13.6", year.catch, year.effort, year.year_classes)
    out.write("' DATA FOR FITTING'/7X,'CATCH/EFFORT',10X,'AVERAGE EFFORT'/")
    for point in result.points:
        out.write("6X,E13.6,10X,E13.6", point.cpue, point.effort)
    out.write(
        "'  STARTING VALUES',5X,'A =',E14.6,5X,'B =',E14.6,5X,'M =',E14.6,5X,"
        "'RESIDUAL SUM OF SQUARES =',E14.6/",
        *result.start,
        result.start_ssq,
    )


def _write_search(out: Listing, fit: Fit) -> None:
    """FORMATs 107 to 109 and 310: each call of MIN."""
    out.write("' RE-PARAMETERIZED STARTING VALUES AND LIMITS'/'0',11X,'VALUE',10X,'LOWER',10X,'UPPER'")
    for each in fit.search.rounds:
        out.write("' UMAX =',3E15.6", each.start.umax, each.lower.umax, each.upper.umax)
        out.write("' YMAX =',3E15.6", each.start.ymax, each.lower.ymax, each.upper.ymax)
        out.write(
            "' M =',E14.6,5X,'UMAX =',E14.6,5X,'YMAX =',E14.6,5X,'S?Q =',E14.6", each.m, *each.found, each.ssq
        )


def _write_alarm(out: Listing, message: str) -> None:
    out.lines(_ALARM_RULE, " ERROR, " + message, _ALARM_RULE)


def _write_estimates(out: Listing, result: Result, fit: Fit) -> None:
    """From label 743 to FORMAT 40: a, b and m with their variability."""
    data, spread = result.data, fit.variability
    out.lines(_RULE)
    out.write(_FOUR_COLUMNS, *fit.debug.effort, *fit.debug.catch)
    out.write(
        "54X,'*** FINAL ESTIMATES ***'//'0RESIDUAL SUM OF SQUARES MINIMIZED WITHIN PARAMETER PRECISION OF'"
    )
    out.write("6X,'NO. DECIMAL PLACES FOR M     =',I3", data.m_decimals)
    out.write("'0',5X,'NO. DIGITS FOR UMAX AND YMAX =',I3/", fit.search.digits)
    if data.weighted in (0, 1):
        out.lines(" WEIGHTED ESTIMATES" if data.weighted else " UNWEIGHTED ESTIMATES", "", "")
    if data.m_fixed in (0, 1):
        out.lines(" FIXED M" if data.m_fixed else " ESTIMATED M", "", "")
    if fit.df <= 0:
        _write_alarm(out, "ZERO DEGREES OF FREEDOM")
    elif spread.negative_base:
        _write_alarm(out, "LOG. NEGATIVE VALUE = NO VARIANCES")
    for label, value, variance in zip("ABM", fit.search.curve, (spread.a, spread.b, spread.m)):
        out.write("1X,A,' =',E13.6,10X,'VAR. INDEX  ',A,' =',E13.6", label, value, label, variance)
    out.write("17X,'RESIDUAL SUM OF SQUARES =',E13.6", fit.search.ssq)
    out.write("22X,'DEGREES OF FREEDOM =',E13.6/21X,'RESIDUAL VAR. INDEX =',E13.6", fit.df, spread.residual)
    out.write("'0',20X,'DEGREE OF FIT INDEX =',E13.6//", spread.fit_index)
    out.lines(" VARIABILITY INDEX MATRIX")
    for row in spread.matrix:
        out.write("1X,3E16.6", *row)


def _write_predictions(out: Listing, result: Result, fit: Fit) -> None:
    """FORMATs 51 and 43."""
    out.write("' AVERAGE EFFORT',13X,'CATCH/EFFORT',13X,'PRED. C/E',14X,'ERROR TERM'/")
    for point, predicted in zip(result.points, fit.predictions):
        out.write(_FOUR_COLUMNS, point.effort, point.cpue, predicted.cpue, predicted.error)


def _write_management(out: Listing, fit: Fit) -> None:
    """FORMAT 47. The labels' misprints are the original's."""
    out.lines(_RULE)
    out.write(
        "40X,'*** MANAGEMENT IMPLICATIONS OF THE FITTED MODEL ***'//55X,'VARIABILITY',10X,'ERROR INDEX'"
    )
    out.write("40X,'VALUE',13X,'INDEX',14X,'(PERCENT)'")
    labels = (
        "PRE-E PLOITATION CATCH/EFFORT =",
        "OPTIMUM CATCH/EFFORT /",
        "OPTIMUM FISHING EFFORT =",
        "MAXIMUM SUSTAINABLE YIELD =",
    )
    for label, quantity in zip(labels, fit.management):
        out.write("A36,E13.6,5X,E13.6,9X,F10.6", label, *quantity)


def _write_catchability(out: Listing, fit: Fit, catchability: Catchability) -> None:
    """From label 33, with QHAT's own WRITEs: debug rows, and b before each estimate."""
    out.lines(_RULE)
    out.write("32X,'** ESTIMATES OF THE CATCHABILITY COEFFICIENT AND POPULATION SIZE **'")
    out.write("51X,'** BY THE INTEGRAL METHOD **'///46X,'TIME',10X,'CATCHABILITY COEFFICIENT'/")
    out.write(_FOUR_COLUMNS, *fit.debug.effort, *fit.debug.catch)
    out.write("7E13.6", *fit.debug.catch, *fit.debug.effort, *fit.debug.cpue)
    for estimate in catchability.yearly:
        out.write("E13.6", fit.search.curve.b)
        if estimate.is_used:
            out.write("46X,'(',I2,',',I2,')',11X,E14.6", estimate.year, estimate.year + 1, estimate.value)
    out.write("' '//31X,'UNWEIGHTED GEOMETRIC MEAN'/")
    _write_mean(out, catchability.geometric)
    out.write("32X,'UNWEIGHTED ARITHMETIC MEAN'/")
    _write_mean(out, catchability.arithmetic)


def _write_mean(out: Listing, mean: MeanCatchability) -> None:
    """FORMAT 74."""
    out.write("61X,'Q =',E14.6/'0',45X,'COND. VARIANCE Q =',E14.6", mean.value, mean.variance)
    out.write("45X,'VIRGIN POPL. SIZE =',E14.6", mean.virgin_population)
    out.write("44X,'OPTIMUM POPL. SIZE =',E14.6//", mean.optimum_population)


def _write_equilibrium(out: Listing, fit: Fit) -> None:
    """CURV's table."""
    out.lines("  EFFORT           CATCH            CPUE", "", "")
    row_format = "I10,F10.2,F10.3" if fit.whole_efforts else "F10.4,F10.2,F10.3"
    for row in fit.equilibrium:
        out.write(row_format, row.effort, row.catch, row.cpue)


def computed_part(text: str) -> str:
    """A listing from its starting values up to CURV's table: neither the user's title nor that table."""
    after_the_data = text.split(" STARTING VALUES ", 1)[-1]
    return after_the_data.split(" EFFORT           CATCH")[0]
