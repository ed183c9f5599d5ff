"""Compares a legacy fit with the exact maximum, and words the warnings."""

import functools
import math

from fishcore.command.console import shell_path
from fishcore.fortran.arithmetic import divide
from fishcore.solvers.newton import Maximum, maximise
from ttrawl._legacy.data import Data
from ttrawl._legacy.fitting import Fit
from ttrawl._models.likelihood import Classes, log_likelihood
from ttrawl._models.trawl_model import TrawlModel, find_maximum

_MATERIAL = 0.01
_LABELS = {"l50": "L50", "sr": "selection range", "split": "split"}


def model_name(estimate_split: bool) -> str:
    return "three-parameter model" if estimate_split else "two-parameter model"


def _headline(fit: Fit) -> dict[str, float]:
    a, b, *split = fit.parameters
    return dict(zip(_LABELS, [divide(-a, b), divide(math.log(9.0), b), *split]))


def _is_off(printed: dict[str, float], exact: dict[str, float]) -> bool:
    return any(
        not abs(value - exact[name]) <= _MATERIAL * abs(exact[name]) for name, value in printed.items()
    )


def _describe(values: dict[str, float]) -> str:
    return ", ".join(f"{label} {values[name]:.6g}" for name, label in _LABELS.items() if name in values)


def _exact(data: Data, estimate_split: bool, printed: dict[str, float]) -> dict[str, float] | None:
    """The exact estimates, or None if there are none."""
    rows = [Classes(row.length, row[1:], (0.0, 0.0)) for row in data.classes if row.test + row.control > 0]
    if len({row.length for row in rows}) < 2 + estimate_split:
        return None
    try:
        model = TrawlModel("logit", "estimated" if estimate_split else 0.5, rows)
        found: Maximum = maximise(functools.partial(log_likelihood, model, rows), model.first_start(rows))
        # Two routes to one clear peak settle it; anything else gets the full search.
        if (
            not found.finite
            or not printed
            or _is_off(printed, model.estimates(found.point))
            or _is_sparse(rows)
        ):
            found = find_maximum(model, rows)
        return model.estimates(found.point) if found.finite else None
    except (ArithmeticError, ValueError):  # lengths or catches near the ends of the number range
        return None


def _is_sparse(rows: list[Classes]) -> bool:
    """Whether the test catch is so small that the likelihood may have several peaks."""
    return bool(sum(row.counts[0] for row in rows) < 200)


def _right_answer(data: Data, estimate_split: bool, exact: dict[str, float] | None) -> str:
    if exact is None:
        return "these data have no finite maximum, so no estimate exists"
    if data.faults:
        return f"for the rows as read, the maximum is at {_describe(exact)}"
    split = "estimated" if estimate_split else "0.5"
    command = f"ttrawl fit {shell_path(data.name)} --design paired --curve logit --split {split}"
    return f"the maximum is at {_describe(exact)}. Run: {command}"


def _has_negative_catch(data: Data) -> bool:
    return any(min(row.test, row.control) < 0 for row in data.classes)


def explain_divergence(data: Data, estimate_split: bool, l25: float, l50: float, where: str) -> str:
    if not data.classes:
        return f"{data.name}: the file has no rows, so the search diverged"
    cause = "are equal, so the search diverged" if l25 == l50 else "made the search diverge"
    message = f"{where}: {model_name(estimate_split)}: the guesses {l25:g} and {l50:g} {cause} on {data.name}"
    if _has_negative_catch(data):
        return message
    return f"{message}; {_right_answer(data, estimate_split, _exact(data, estimate_split, {}))}"


def check_fit(data: Data, fit: Fit, listings: str) -> list[str]:
    """Warnings about one model's fit and the text printed for it."""
    estimate_split = len(fit.parameters) == 3
    printed = _headline(fit)
    problems = []
    if not fit.converged:
        problems.append(f"it stopped at the iteration limit, after {fit.steps} steps")
    if not 0 < printed.get("split", 0.5) < 1:
        problems.append(f"its split, {printed['split']:.6g}, is outside 0 to 1")
    if fit.zero_pivot:
        problems.append("its covariance matrix could not be inverted")
    if "NaN" in listings or "Inf" in listings:
        problems.append("its output holds NaN or Infinity")
    if not _has_negative_catch(data):
        exact = _exact(data, estimate_split, printed)
        if exact is None or _is_off(printed, exact):
            problems.insert(0, f"the listed fit ({_describe(printed)}) is wrong")
        if problems:
            problems.append(_right_answer(data, estimate_split, exact))
    return [f"{model_name(estimate_split)}: {'; '.join(problems)}"] if problems else []
