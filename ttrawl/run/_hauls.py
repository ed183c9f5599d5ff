"""`ttrawl hauls`: read the hauls with their covariates, and fit them in one model."""

import itertools
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import partial

from fishcore.advice import message_of, option
from fishcore.errors import InputError, listed, quoted
from fishcore.reports.result import Report
from fishcore.requests import declare, kinds
from fishcore.requests.request import TableRequest
from fishcore.requests.subcommand import subcommand
from fishcore.tables.cells.source import TableSource
from ttrawl._models.choices import model_choices
from ttrawl._models.curves.trawl import Logit
from ttrawl._models.mixed.design import Setting, levels
from ttrawl._models.mixed.fitting import fit_hauls
from ttrawl._models.mixed.hauls import arrange, is_text
from ttrawl._models.names import Covariate
from ttrawl._reports.hauls import data, plot, summary
from ttrawl._reports.hauls.answer import without_unit
from ttrawl._tables.reader import read_catch
from ttrawl._tables.request import CatchRequest, Reading

_MOST_PREDICTIONS = 1000


@dataclass(frozen=True)
class HaulsRequest(TableRequest):
    """The options of `ttrawl hauls`. None stands for one that was not given."""

    file: TableSource = declare.source("Each haul's catch at length, with its covariates.")
    _: KW_ONLY
    covariates: Sequence[str] = declare.texts(
        "A,B", "Columns that may change L50 and SR. Each has one value a haul: a number, or text."
    )
    predict: Sequence[str] | Mapping[str, str | float] = declare.texts(
        "NAME=V1,V2",
        "Give the curve at these values of a covariate. Repeat it for others, to get every combination.",
        needs="covariates",
    )
    split: float | str | None = declare.text(
        "0.5|estimated",
        "paired: the test gear's share of the fish.  [default: estimated]",
        only_for=["paired"],
    )
    fractions: Sequence[float] | None = declare.numbers(
        "Q1,Q2", "Constant sampling fractions, in place of q columns."
    )


def _level(covariate: Covariate, text: str) -> str:
    known = levels(covariate)
    for level in sorted(known, key=lambda each: each != text):
        if level.casefold() == text.casefold():
            return level
    raise ValueError(
        f"{quoted(covariate.name)} is never {quoted(text)}; it is {listed([*map(quoted, known)])}"
    )


def _values(covariate: Covariate, text: str) -> Sequence[float | str]:
    if not is_text(covariate):
        return kinds.listed_numbers(text)
    parts = [text] if text in levels(covariate) else text.split(",")
    return [_level(covariate, part.strip()) for part in parts]


def _named(name: str, covariates: Sequence[Covariate]) -> Covariate:
    for spelling in (lambda each: each.name, without_unit):
        for covariate in covariates:
            if spelling(covariate).casefold() == name.strip().casefold():
                return covariate
    known = listed([quoted(each.name) for each in covariates])
    raise ValueError(f"{quoted(name)} is not one of the covariates, which are {known}")


def _settings(words: Sequence[str], covariates: Sequence[Covariate]) -> list[Setting]:
    """Every combination of the values. A word may name several covariates: mesh=90,100,twine=double."""
    values: dict[str, list[float | str]] = {}
    for part in (part for word in words for part in re.split(r",(?=[^,=]+=)", word)):
        name, is_given, text = part.partition("=")
        if not is_given or not text.strip():
            raise ValueError(f"write a covariate and its value as NAME=VALUE, not {quoted(part)}")
        covariate = _named(name, covariates)
        values.setdefault(covariate.name, []).extend(_values(covariate, text.strip()))
    if math.prod(map(len, values.values())) > _MOST_PREDICTIONS:
        raise ValueError(f"more than the limit of {_MOST_PREDICTIONS:,} combinations")
    combinations = itertools.product(*map(dict.fromkeys, values.values())) if values else ()
    return [dict(zip(values, combination)) for combination in combinations]


def _covariates(reading: Reading) -> list[Covariate]:
    """Several test gears are always told apart, whether or not their column was named."""
    named, gears = list(reading.rows.covariates), reading.rows.groups
    if gears is None or any(is_text(each) and (each.values == gears).all() for each in named):
        return named
    return [Covariate(reading.names.group or "test gear", gears), *named]


def _haul_header(reading: Reading) -> str:
    headers = [name for name, role in reading.account.columns.items() if role == "haul"]
    return headers[0] if len(headers) == 1 and not re.fullmatch(r"column \d+", headers[0]) else ""


@subcommand("ttrawl", HaulsRequest)
def hauls(request: HaulsRequest) -> Report:
    """Estimate how covariates change L50 and SR, allowing for random differences between hauls."""
    wanted = CatchRequest(
        fractions=request.fractions, covariates=request.covariates, split_is_estimated=request.split is None
    )
    reading = read_catch(request.file, wanted, request.table)
    design = reading.catch.design
    request.require_case(design, f"the design of {reading.name} is {design}")
    try:
        arranged = arrange(reading.catch, _covariates(reading), _haul_header(reading))
        try:
            settings = _settings(kinds.Texts().read(request.predict), arranged.covariates)
        except ValueError as error:
            raise InputError(option("--predict") + f": {error}") from None
        *_, choice = model_choices(design, Logit.name, request.split)  # the last estimates the split
        fit = fit_hauls(arranged, choice.split, settings)
    except InputError as error:
        raise InputError(f"{reading.name}: " + message_of(error)) from None
    return Report(
        page=partial(summary.page, reading.name, fit, reading.names, reading.rows.shared_control),
        document=partial(data.document, fit),
        rows=partial(data.haul_rows, fit),
        draw=partial(plot.draw, fit=fit, names=reading.names),
        warnings=fit.warnings,
        accounts=[reading.account],
    )
