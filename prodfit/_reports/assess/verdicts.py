"""Judges an assessment: the table of checks, and the warnings."""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

from fishcore.advice import option
from fishcore.errors import counted, quoted
from fishcore.reports.formatting import fixed, number, percent, short_names
from prodfit._models.assess.chains import ENOUGH_DRAWS
from prodfit._models.assess.result import Assessment
from prodfit._models.diagnostics import TOO_FEW_RUNS

Verdict = Literal["passes", "fails", "not run", "no verdict"]

_TOO_SENSITIVE = 0.3  # a relative change in a median
_CONTRADICTED = 3.0  # prior SDs between the two medians
_NAME_WIDTH = 24
PRIOR_NAMES = {
    "r": "r",
    "fmsy": "Fmsy",
    "k": "K",
    "m": "m",
    "initial": "initial B/K",
    "process": "process SD",
    "sigma": "sigma",
}


class Check(NamedTuple):
    """A row of the table, and what to say if it fails."""

    name: str
    result: str
    verdict: Verdict
    warning: str = ""


def _verdict(measure: float, has_failed: bool) -> Verdict:
    return "no verdict" if math.isnan(measure) else "fails" if has_failed else "passes"


def _runs(fit: Assessment) -> Iterator[Check]:
    for name, index in zip(short_names(fit.stock.names, _NAME_WIDTH), fit.indices):
        z = index.runs_z
        fault = f"{quoted(index.name)} stays on one side of its fit for years on end (runs test, z = {z:.2f})"
        warning = f"{fault}, so the model misses a trend in it. Look at its residuals with " + option(
            "--plot", "FILE"
        )
        if len(fit.indices) > 1:
            warning += ". The indices may also disagree, in which case choose among them with " + option(
                "--index"
            )
        yield Check(f"Runs in {name}", f"z = {fixed(z, 2)}", _verdict(z, z < TOO_FEW_RUNS), warning)


def _peels(fit: Assessment) -> Iterator[Check]:
    past = fit.retrospective
    if past is None:
        yield Check("Retrospective", f"add {option('--retrospective', '5')}", "not run")
        yield Check("Hindcast", "comes with the retrospective", "not run")
        return
    rhos = f"Mohn's rho is {fixed(past.rho_b_bmsy, 2)} for B/Bmsy, {fixed(past.rho_f_fmsy, 2)} for F/Fmsy"
    yield Check("Retrospective", rhos, _verdict(past.rho_b_bmsy, past.is_biased), past.bias_words)
    for name, (index, mase, forecasts) in zip(short_names(fit.stock.names, _NAME_WIDTH), fit.hindcasts):
        result = (
            f"MASE is {number(mase, 2)} over {counted(forecasts, 'forecast')}"
            if forecasts
            else "no value to forecast"
        )
        fault = f"the model forecasts {quoted(index)} no better than its last value does (MASE {mase:.2f})"
        yield Check(
            f"Hindcast of {name}",
            result,
            _verdict(mase, mase >= 1),
            f"{fault}, so take the projections with care",
        )


def _sensitivity(fit: Assessment) -> Check:
    if not fit.sensitivities:
        return Check("Priors", "every parameter is fixed", "no verdict")
    worst = fit.sensitivities[0]
    name, moved = PRIOR_NAMES[worst.prior], "MSY" if worst.msy > worst.b_bmsy else "B/Bmsy"
    effect = f"{moved} by {percent(worst.largest)}"
    fault = f"the answer leans on the prior on {name}: moving that prior by one SD changes {effect}"
    is_told = worst.prior == "k" and fit.scale.is_from_prior
    warning = "" if is_told else f"{fault}. Choose it with care, with " + option("--prior")
    verdict = _verdict(worst.largest, worst.largest > _TOO_SENSITIVE)
    return Check("Priors", f"a shift of one SD in {name} moves {effect}", verdict, warning)


def _sampler(fit: Assessment) -> Check:
    effective = fit.precision.effective
    result = f"{effective:,.0f} effective draws; MSY's error is {percent(fit.msy_error, 1)}"
    fault = f"the sampler's draws are worth only {effective:,.0f} independent ones, so the limits are rough"
    warning = f"{fault}; compare a run with another " + option("--seed")
    return Check("Sampler", result, _verdict(effective, effective < ENOUGH_DRAWS), warning)


def checks(fit: Assessment) -> list[Check]:
    """Those that working groups ask for."""
    return [*_runs(fit), *_peels(fit), _sensitivity(fit), _sampler(fit)]


def scale_doubt(fit: Assessment) -> str:
    """Says so if the data do not show how large the stock is. Otherwise nothing."""
    if not fit.scale.is_from_prior:
        return ""
    effects = [
        f" Moving it by one SD changes MSY by {percent(each.msy)}."
        for each in fit.sensitivities
        if each.prior == "k"
    ]
    return (
        f"the size of this stock comes more from the prior on K than from the data.{''.join(effects)} "
        "Trust B/Bmsy more than MSY or the advised catch, and give what you know of K with "
        + option("--prior", "k=LOW..HIGH")
    )


def _contradictions(fit: Assessment) -> Iterator[str]:
    for prior, owner, (median, _, _), _ in fit.parameters:
        if prior.sd and abs(math.log(median / prior.median)) > _CONTRADICTED * prior.sd:
            name = PRIOR_NAMES[prior.name] + ("" if owner is None else f" for {quoted(owner)}")
            lower, upper = (number(limit, 3) for limit in prior.limits)
            fault = f"the data contradict the prior on {name}: they put it at {number(median, 3)}"
            yield f"{fault}, and the prior at {lower} to {upper}. Check the data, or widen it with " + option(
                "--prior"
            )


def warnings(fit: Assessment) -> list[str]:
    """Everything that bears on the answer."""
    found = [scale_doubt(fit), *_contradictions(fit)]
    found += [check.warning for check in checks(fit) if check.verdict == "fails"]
    if (past := fit.retrospective) and past.failed:
        found.append(
            f"{past.failed} of {past.asked} peels could not be fitted, and are left out of the checks"
        )
    return [*filter(None, found)]
