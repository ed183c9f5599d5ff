"""Compares a legacy fit with the least-squares optimum, and words the warnings."""

import math

from fishcore.command.console import Outcome, shell_path
from fishcore.errors import place
from fishcore.fortran.arithmetic import divide
from prodfit._legacy.compute import Fit, Result
from prodfit._legacy.estimates import Catchability
from prodfit._models.model import MAX_SHAPE, least_squares

_MATERIAL = 0.01
_LABELS = {"m": "m", "msy": "MSY", "fopt": "optimum effort"}


def _describe(values: dict[str, float]) -> str:
    return ", ".join(f"{label} {values[name]:.6g}" for name, label in _LABELS.items() if name in values)


class _Checker:
    def __init__(self, name: str, result: Result, number: int | None) -> None:
        self._name = name
        self._result = result
        data = result.data
        self._m = None if data.m_fixed < 1 else float(f"{result.start.m:.6g}")
        self._prefix = "" if number is None else f"data set {number} ({place(name, data.line)}): "
        self._command = (
            f"prodfit fit {shell_path(name)} --m {'estimated' if self._m is None else f'{self._m:g}'}"
        )
        if number is not None:
            self._command += f" --data-set {number}"

    def _can_refit(self) -> bool:
        """Whether `prodfit fit` would take this data set."""
        data, points = self._result.data, self._result.points
        return (
            all(min(year.catch, year.effort) >= 0 for year in data.years)
            and (data.averaged or all(year.year_classes >= 1 for year in data.years))
            and all(math.isfinite(point.cpue + point.effort) and min(point) > 0 for point in points)
            and len({point.effort for point in points}) >= (3 if self._m is None else 2)
            and 0 <= (self._m or 0) <= MAX_SHAPE
        )

    def _exact(self) -> dict[str, float] | None:
        """The optimum's headline values: empty if it has no MSY, None if it cannot be sought."""
        if not self._can_refit():
            return None
        cpue, effort = zip(*self._result.points)
        try:
            surface, found = least_squares(effort, cpue, self._result.data.weighted > 0, self._m)
            values = {"m": surface.shape(found.point), **surface.management(found.point)}
        except (ArithmeticError, ValueError):
            return {}
        return values if found.finite and "msy" in values else {}

    def _right_answer(self, exact: dict[str, float] | None) -> str:
        if exact is None:
            return "these data cannot be fitted as they stand"
        if not exact:
            return f"the least-squares fit has no MSY. Run: {self._command}"
        return f"the least-squares optimum is {_describe(exact)}. Run: {self._command}"

    def _data_warnings(self, fit: Fit | None) -> list[str]:
        data = self._result.data
        warnings = [
            f"{place(self._name, year.line)}: a catch or effort is negative"
            for year in data.years
            if min(year.catch, year.effort) < 0
        ][:1]
        last = data.years[-1]
        if not data.averaged and min(last.catch, last.effort) <= 0:
            warnings.append(
                f"{place(self._name, last.line)}: the last year has no catch or effort and is not fitted"
            )
        if fit and (fault := self._year_class_fault()):
            warnings.append(fault)
        return warnings

    def _year_class_fault(self) -> str | None:
        if not self._result.data.averaged:
            for year in self._result.data.years:
                if year.year_classes < 1 and min(year.catch, year.effort) > 0:
                    return f"{place(self._name, year.line)}: the number of year classes is blank or below 1"
        return None

    def _incompatible(self) -> str:
        if fault := self._year_class_fault():
            return f"{fault}, so the average effort is NaN and the run stopped"
        a, b, m = self._result.start
        source = "given" if self._result.data.start else "computed"
        return (
            f"{self._prefix or place(self._name, self._result.data.line) + ': '}the {source} starting values "
            f"(A {a:.6g}, B {b:.6g}, M {m:.6g}) are incompatible: PRODFIT needs A above 0, and B below 0 "
            f"exactly when M is above .99; {self._right_answer(self._exact())}"
        )

    def _fit_warnings(self, fit: Fit, text: str) -> list[str]:
        warnings = []
        printed = {"m": fit.search.curve.m, "msy": fit.management.msy.value}
        if printed["m"] > 0:
            printed["fopt"] = fit.management.fopt.value
        exact = self._exact()
        if exact is not None and (
            not exact
            or ("fopt" in exact) != ("fopt" in printed)
            or any(
                not abs(divide(printed[name], exact[name]) - 1.0) <= _MATERIAL
                for name in printed
                if name != "m"
            )
        ):
            warnings.append(f"the listed fit ({_describe(printed)}) is wrong; {self._right_answer(exact)}")
        last = fit.search.rounds[-1]
        for label, value, low, high in zip(("UMAX", "YMAX"), last.found, last.lower, last.upper):
            if min(abs(value - low), abs(value - high)) <= 0.02 * abs(high - low):
                warnings.append(
                    f"the search stopped at its limits: {label} {value:.6g} of {low:.6g} to {high:.6g}"
                )
        if fit.search.abandoned:
            warnings.append("the search did not settle and was cut short")
        return warnings + _listing_warnings(fit, text)

    def outcome(self, text: str) -> Outcome:
        fit = self._result.fit
        warnings = self._data_warnings(fit)
        if fit is None:
            return Outcome(warnings, [self._incompatible()])
        return Outcome(warnings + [self._prefix + warning for warning in self._fit_warnings(fit, text)])


def _listing_warnings(fit: Fit, text: str) -> list[str]:
    warnings = []
    spread = fit.variability
    if fit.df <= 0:
        warnings.append("there are no degrees of freedom, so the variability and error indices mean nothing")
    elif spread.negative_base or min(spread.a, spread.b, spread.m, *(q.variance for q in fit.management)) < 0:
        warnings.append(
            "the variability indices are negative or missing: these data do not identify the curve"
        )
    a, b, m = fit.search.curve
    if any(not catch >= 0 or not cpue >= 0 for _, catch, cpue in fit.equilibrium) and m > 1:
        warnings.append(
            f"the equilibrium curve is negative or NaN beyond an effort of {divide(-a, b):.6g}; "
            "catch and CPUE are 0 there"
        )
    results = text.split(" STARTING VALUES ", 1)[-1].split(" EFFORT           CATCH")[0]
    if "NaN" in results or "Infinity" in results:
        warnings.append("the listing holds NaN or Infinity: those values are not available")
    if not fit.whole_efforts:
        warnings.append("the effort is below 10, so the equilibrium curve is listed in fractional steps")
    return warnings + (_catchability_warnings(fit.catchability) if fit.catchability else [])


def _catchability_warnings(catchability: Catchability) -> list[str]:
    signed = [
        -each.value if each.was_negative else each.value for each in catchability.yearly if each.value > 0
    ]
    negative = sum(value < 0 for value in signed)
    if not negative:
        return []
    return [
        f"{negative} of {len(signed)} yearly catchabilities are negative but counted as positive "
        f"(listed mean {catchability.arithmetic[0]:.3g}, signed mean {sum(signed) / len(signed):.3g}), "
        "so Q and the population sizes are unreliable"
    ]


def check(name: str, result: Result, text: str, number: int | None) -> Outcome:
    """Warnings about one data set and its listing. `number` is None if the file holds no other."""
    return _Checker(name, result, number).outcome(text)
