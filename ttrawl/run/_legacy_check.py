"""Compares a legacy fit with the exact maximum, and words the warnings. It needs no numpy."""

import functools
import math

from fishcore.advice import command, joined
from fishcore.fortran.arithmetic import divide
from fishcore.solvers.newton import best_maximum, maximise
from ttrawl._legacy.data import Data
from ttrawl._legacy.dialogue import LegacyModel, Settings
from ttrawl._legacy.result import Fit
from ttrawl._models.curves.trawl import TRAWL_CURVES
from ttrawl._models.designs.trawl import EVEN_SPLIT, Split, TrawlModel
from ttrawl._models.likelihood import Classes, log_likelihood

_MATERIAL_ERROR = 0.01  # a listed estimate within this share of the exact one would change no conclusion
_SPARSE_TEST_CATCH = 200  # with fewer fish in the test leg, the likelihood may have several peaks
_GOOD_DISPERSION = 2.0  # deviance for each degree of freedom
_ALL_MEASURED = (0.0, 0.0)  # the log sampling fractions: TTRAWL knows no sub-sampling
_LABELS = {"l50": "L50", "sr": "selection range", "split": "split"}

Estimates = dict[str, float]  # named as in `ttrawl fit`


def check_fit(data: Data, model: LegacyModel, fit: Fit, listings: str) -> list[str]:
    """The warning, if one is due, about one model's fit and the text printed for it."""
    problems = _visible_problems(fit, listings)
    if not _has_negative_catch(data):
        listed = _listed_estimates(fit)
        exact = _exact_estimates(data, model, fit)
        if exact is None or _differ(listed, exact):
            problems.insert(0, f"the listed fit ({_describe(listed)}) is wrong")
        if problems:
            problems.append(_right_answer(data, model, exact))
    return [f"{model.name}: " + joined("; ", problems)] if problems else []


def explain_divergence(data: Data, model: LegacyModel, settings: Settings, where: str) -> str:
    """Why the original stopped, with the right answer. `where` is the place of the guesses."""
    if not data.classes:
        return f"{data.name}: the file has no rows, so the search diverged"
    l25, l50 = settings.l25, settings.l50
    cause = "are equal, so the search diverged" if l25 == l50 else "made the search diverge"
    message = f"{where}: {model.name}: the guesses {l25:g} and {l50:g} {cause} on {data.name}"
    if _has_negative_catch(data):
        return message
    exact = _exact_estimates(data, model, fit=None)
    return f"{message}; " + _right_answer(data, model, exact)


def _visible_problems(fit: Fit, listings: str) -> list[str]:
    """What is plainly amiss, without knowing the right answer."""
    problems = []
    if not fit.converged:
        problems.append(f"it stopped at the iteration limit, after {fit.steps} steps")
    if fit.split is not None and not 0 < fit.split < 1:
        problems.append(f"its split, {fit.split:.6g}, is outside 0 to 1")
    if fit.zero_pivot:
        problems.append("its covariance matrix could not be inverted")
    if "NaN" in listings or "Inf" in listings:
        problems.append("its output holds NaN or Infinity")
    return problems


def _has_negative_catch(data: Data) -> bool:
    """Such data have no likelihood, and so no right answer."""
    return any(min(row.test, row.control) < 0 for row in data.classes)


def _listed_estimates(fit: Fit) -> Estimates:
    """L50 = -a / b, the selection range ln(9) / b, and any split."""
    estimates = {"l50": divide(-fit.a, fit.b), "sr": divide(math.log(9.0), fit.b)}
    if fit.split is not None:
        estimates["split"] = fit.split
    return estimates


def _differ(listed: Estimates, exact: Estimates) -> bool:
    """Whether any listed estimate is materially wrong, or NaN."""
    return not all(abs(listed[name] - exact[name]) <= _MATERIAL_ERROR * abs(exact[name]) for name in listed)


def _exact_split(model: LegacyModel) -> Split:
    return "estimated" if model.estimates_split else EVEN_SPLIT


def _exact_estimates(data: Data, model: LegacyModel, fit: Fit | None) -> Estimates | None:
    """The estimates at the maximum, or None if there is no finite one."""
    rows = [
        Classes(length, (test, control), _ALL_MEASURED)
        for length, test, control in data.classes
        if test + control > 0
    ]
    if len({row.length for row in rows}) < model.parameter_count:
        return None
    is_sparse = sum(test for _, (test, _), _ in rows) < _SPARSE_TEST_CATCH
    try:
        exact = TrawlModel(TRAWL_CURVES["logit"], _exact_split(model), rows)
        objective = functools.partial(log_likelihood, exact, rows)
        if fit is not None and not is_sparse:
            # One clear peak at the listed fit settles it; anything else gets the full search.
            start = _listed_start(exact, fit) if _fits_well(fit, len(rows)) else exact.first_start(rows)
            found = maximise(objective, start)
            if found.finite and not _differ(_listed_estimates(fit), exact.estimates(found.point)):
                return exact.estimates(found.point)
        found = best_maximum(objective, exact.starts(rows))
        return exact.estimates(found.point) if found.finite else None
    except (ArithmeticError, ValueError):  # lengths or catches near the ends of the number range
        return None


def _fits_well(fit: Fit, classes: int) -> bool:
    """A curve this near the catches leaves little room for a rival peak, so we may climb from it."""
    is_a_curve = fit.b > 0 and (fit.split is None or 0 < fit.split < 1)
    deviance = 2.0 * (fit.full_loglik - fit.loglik)
    return is_a_curve and deviance <= _GOOD_DISPERSION * (classes - len(fit.parameters))


def _listed_start(exact: TrawlModel, fit: Fit) -> list[float]:
    """The listed fit as the model's parameters, whose zeros stand for the catch's mean and SD."""
    listed, unit = _listed_estimates(fit), exact.estimates([0.0] * len(fit.parameters))
    start = [(listed["l50"] - unit["l50"]) / unit["sr"], math.log(listed["sr"] / unit["sr"])]
    return start if fit.split is None else [*start, math.log(fit.split / (1.0 - fit.split))]


def _right_answer(data: Data, model: LegacyModel, exact: Estimates | None) -> str:
    if exact is None:
        return "these data have no finite maximum, so no estimate exists"
    if data.faults:  # `ttrawl fit` would not read these rows the same way
        return f"for the rows as read, the maximum is at {_describe(exact)}"
    words = ["ttrawl", "fit", data.name, "--design", "paired", "--curve", "logit"]
    words += ["--split", str(_exact_split(model)), *([] if data.is_plain else ["--legacy-input"])]
    return f"the maximum is at {_describe(exact)}. Run: " + command(words)


def _describe(estimates: Estimates) -> str:
    return ", ".join(f"{label} {estimates[name]:.6g}" for name, label in _LABELS.items() if name in estimates)
