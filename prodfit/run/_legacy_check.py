"""Says where a legacy answer is wrong or doubtful. Each check yields its warnings, if it has any."""

from collections.abc import Iterator
from typing import NamedTuple

from fishcore.advice import command
from fishcore.errors import place
from fishcore.fortran.arithmetic import divide
from prodfit._legacy.compute import Fit, Result
from prodfit._legacy.data_set import DataSet
from prodfit._legacy.listing import computed_part
from prodfit._legacy.search import Search
from prodfit.run._legacy_refit import Headline, Refit, fixed_shape, refit

# A listed MSY or optimum effort is called wrong when it misses the optimum's by more than this fraction.
_MATERIAL = 0.01
# MIN can stop a step short of a limit that held it back, so this share of its range counts as at the limit.
_NEAR_A_LIMIT = 0.02


class Source(NamedTuple):
    """Where a data set came from."""

    file: str
    number: int | None  # None if the file holds no other


def stops_of(source: Source, result: Result) -> list[str]:
    """Why PRODFIT stopped on this data set, if it did."""
    if result.fit is not None:
        return []
    if blank_classes := _blank_year_classes(source, result.data):
        return [f"{blank_classes}, so the average effort is NaN and the run stopped"]
    return [_incompatible_start(source, result)]


def warnings_of(source: Source, result: Result, listed: str) -> list[str]:
    """The warnings about one data set, and about the text `listed` for it."""
    data, fit = result.data, result.fit
    warnings = [*_negative_data(source, data), *_idle_last_year(source, data)]
    if fit is None:
        return warnings
    if blank_classes := _blank_year_classes(source, data):
        warnings.append(blank_classes)
    about_the_fit = [
        *_wrong_answer(source, result, fit),
        *_unfinished_search(fit.search),
        *_meaningless_variability(fit),
        *_curve_past_extinction(fit),
        *_missing_values(listed),
        *_fractional_steps(fit),
        *_hidden_signs(fit),
    ]
    if source.number is not None:
        about_the_fit = [f"{_where(source, data)}: " + warning for warning in about_the_fit]
    return warnings + about_the_fit


def _where(source: Source, data: DataSet) -> str:
    start = place(source.file, data.line)
    return start if source.number is None else f"data set {source.number} ({start})"


def _negative_data(source: Source, data: DataSet) -> Iterator[str]:
    negative = [year for year in data.years if year.is_negative]
    if negative:
        yield f"{place(source.file, negative[0].line)}: a catch or effort is negative"


def _idle_last_year(source: Source, data: DataSet) -> Iterator[str]:
    last = data.years[-1]
    if not data.averaged and not last.was_fished:
        yield f"{place(source.file, last.line)}: the last year has no catch or effort and is not fitted"


def _blank_year_classes(source: Source, data: DataSet) -> str | None:
    blank = [year for year in data.years if year.year_classes < 1 and year.was_fished]
    if data.averaged or not blank:
        return None
    return f"{place(source.file, blank[0].line)}: the number of year classes is blank or below 1"


def _incompatible_start(source: Source, result: Result) -> str:
    a, b, m = result.start
    origin = "given" if result.data.start else "computed"
    fault = f"the {origin} starting values (A {a:.6g}, B {b:.6g}, M {m:.6g}) are incompatible"
    rule = "PRODFIT needs A above 0, and B below 0 exactly when M is above .99"
    return f"{_where(source, result.data)}: {fault}: {rule}" + _right_answer(source, result, refit(result))


def _wrong_answer(source: Source, result: Result, fit: Fit) -> Iterator[str]:
    m = fit.search.curve.m
    listed = Headline(m, fit.management.msy.value, fopt=fit.management.fopt.value if m > 0 else None)
    exact = refit(result)
    if exact == "unusable data" or (isinstance(exact, Headline) and _agree(listed, exact)):
        return
    yield f"the listed fit ({_describe(listed)}) is wrong" + _right_answer(source, result, exact)


def _agree(listed: Headline, exact: Headline) -> bool:
    """Whether MSY and the optimum effort are right. m itself matters only through them."""
    if listed.fopt is None or exact.fopt is None:
        return listed.fopt is None and exact.fopt is None and _is_close(listed.msy, exact.msy)
    return _is_close(listed.msy, exact.msy) and _is_close(listed.fopt, exact.fopt)


def _is_close(listed: float, exact: float) -> bool:
    return abs(divide(listed, exact) - 1.0) <= _MATERIAL


def _describe(headline: Headline) -> str:
    text = f"m {headline.m:.6g}, MSY {headline.msy:.6g}"
    return text if headline.fopt is None else f"{text}, optimum effort {headline.fopt:.6g}"


def _right_answer(source: Source, result: Result, exact: Refit) -> str:
    """The end of a message. The equilibrium model's right answer is seldom the stock's, so both are named."""
    if exact == "unusable data":
        return "; these data cannot be fitted as they stand"
    found = f"optimum is {_describe(exact)}" if isinstance(exact, Headline) else "fit has no MSY"
    m = fixed_shape(result)
    fit = _same_data("fit", source, result.data, "--m", "estimated" if m is None else f"{m:g}")
    if result.data.averaged:  # the file holds no catches
        assess = "'prodfit assess' on the yearly catch and effort"
    else:
        assess = command(_same_data("assess", source, result.data))
    better = ". For the stock's MSY, use " + assess + " (it does not assume equilibrium)"
    return better + f". For PRODFIT's own model, the least-squares {found}. Run: " + command(fit)


def _same_data(subcommand: str, source: Source, data: DataSet, *options: str) -> list[str]:
    """An exact command that reads this data set as PRODFIT did."""
    words = ["prodfit", subcommand, source.file, *options]
    if source.number is not None:
        words += ["--data-set", str(source.number)]
    if _years_jump(data):
        words.append("--legacy-input")
    return words


def _years_jump(data: DataSet) -> bool:
    """PRODFIT takes its rows as consecutive years, whatever their labels. Exact commands read them."""
    if data.averaged or not all(year.label.isdecimal() for year in data.years):
        return False
    labels = [int(year.label) for year in data.years]
    return any((later - earlier) % 100 != 1 for earlier, later in zip(labels, labels[1:]))


def _unfinished_search(search: Search) -> Iterator[str]:
    last = search.rounds[-1]
    for label, value, lower, upper in zip(("UMAX", "YMAX"), last.found, last.lower, last.upper):
        to_nearer_limit = min(abs(value - lower), abs(value - upper))
        if to_nearer_limit <= _NEAR_A_LIMIT * abs(upper - lower):
            yield f"the search stopped at its limits: {label} {value:.6g} of {lower:.6g} to {upper:.6g}"
    if search.abandoned:
        yield "the search did not settle and was cut short"


def _meaningless_variability(fit: Fit) -> Iterator[str]:
    spread = fit.variability
    variances = [spread.a, spread.b, spread.m, *(quantity.variance for quantity in fit.management)]
    if fit.df <= 0:
        yield "there are no degrees of freedom, so the variability and error indices mean nothing"
    elif spread.negative_base or min(variances) < 0:
        yield "the variability indices are negative or missing: these data do not identify the curve"


def _curve_past_extinction(fit: Fit) -> Iterator[str]:
    a, b, m = fit.search.curve
    if m > 1 and not all(row.catch >= 0 and row.cpue >= 0 for row in fit.equilibrium):
        fault = f"the equilibrium curve is negative or NaN beyond an effort of {divide(-a, b):.6g}"
        yield f"{fault}; catch and CPUE are 0 there"


def _missing_values(listed: str) -> Iterator[str]:
    results = computed_part(listed)
    if "NaN" in results or "Infinity" in results:
        yield "the listing holds NaN or Infinity: those values are not available"


def _fractional_steps(fit: Fit) -> Iterator[str]:
    if not fit.whole_efforts:
        yield "the effort is below 10, so the equilibrium curve is listed in fractional steps"


def _hidden_signs(fit: Fit) -> Iterator[str]:
    """QHAT counts a negative catchability as positive."""
    if fit.catchability is None:
        return
    listed = [each for each in fit.catchability.yearly if each.value > 0]
    negative = sum(each.was_negative for each in listed)
    if negative:
        signed_mean = sum(-each.value if each.was_negative else each.value for each in listed) / len(listed)
        fault = f"{negative} of {len(listed)} yearly catchabilities are negative but counted as positive"
        means = f"listed mean {fit.catchability.arithmetic.value:.3g}, signed mean {signed_mean:.3g}"
        yield f"{fault} ({means}), so Q and the population sizes are unreliable"
