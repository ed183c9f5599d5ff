"""The JSON and CSV of `hisea fit`. Scripts rely on their names, and on the order of the columns."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fishcore.reports.exports import Cell
from hisea._models.evidence.discriminant import Discriminant
from hisea._models.result import Fit, Mixture, Unsampled
from hisea._reports.baseline import BaselineAccount, baseline_document
from hisea._tables.fish import Fish


class Fitted(NamedTuple):
    """All that the reports of `hisea fit` are made from. The last three are columns that options named."""

    baseline: BaselineAccount
    evidence: Discriminant  # of the whole baseline, even if each mixture was matched with a part of it
    mixed: Fish
    fit: Fit
    by: str | None = None
    match: str | None = None
    average: str | None = None

    @property
    def split_by(self) -> str:
        """What the mixtures' names are values of; empty if there is just the one mixture."""
        return ", ".join(dict.fromkeys(filter(None, [self.by, self.match])))


def _unsampled_document(extra: Unsampled) -> dict[str, object]:
    return {
        "share": extra.share,
        "shares": extra.shares,
        "p_value": extra.p_value,
        "gain": extra.gain,
        "simulations": extra.simulations,
        "fish": int(extra.members.sum()),
        "reliable": extra.is_reliable,
    }


def _mixture_document(mixture: Mixture) -> dict[str, object]:
    parts: dict[str, object] = {
        "name": mixture.name,
        "fish": mixture.fish,
        "estimates": mixture.estimates,
        "sd": mixture.sd,
        "lower": mixture.lower,
        "upper": mixture.upper,
        "misfit": mixture.misfit,
    }
    if mixture.boot_replicates:
        parts |= {
            "boot_se": mixture.boot_se,
            "boot_lower": mixture.boot_lower,
            "boot_upper": mixture.boot_upper,
            "boot_replicates": mixture.boot_replicates,
            "boot_failed": mixture.boot_failed,
        }
    if mixture.groups:
        parts["groups"] = {name: region._asdict() for name, region in mixture.groups.items()}
    if mixture.unsampled:
        parts["unsampled"] = _unsampled_document(mixture.unsampled)
    return parts


def document(fitted: Fitted) -> dict[str, object]:
    """The JSON, apart from the inputs and the warnings."""
    return {
        "stocks": fitted.fit.stocks,
        "options": baseline_document(fitted.baseline),
        "classification_matrix": fitted.fit.classification_matrix,
        "mixtures": [_mixture_document(mixture) for mixture in fitted.fit.mixtures],
    }


def _verdicts(fitted: Fitted, mixture: Mixture) -> Iterator[list[Cell]]:
    """What the fit says of each fish of one mixture."""
    stocks, regions, extra = fitted.fit.stocks, fitted.evidence.regions, mixture.unsampled
    likeliest = mixture.probabilities.argmax(axis=1).tolist()
    is_member = extra.members.tolist() if extra else []
    for fish, (assigned, by_stock) in enumerate(zip(mixture.assigned.tolist(), mixture.probabilities)):
        cells: list[Cell] = [stocks[assigned], stocks[likeliest[fish]], *by_stock.tolist()]
        if regions:
            by_region = regions.summed(by_stock)
            cells += [regions.names[by_region.argmax()], float(by_region.max())]
        if extra:
            probability = float(extra.probabilities[fish])
            verdict = "" if math.isnan(probability) else "yes" if is_member[fish] else "no"
            # Where the test finds no such stock, the fitted one is only a stretch of a known stock's scatter.
            cells += [verdict, probability if extra.is_found else None]
        yield cells


def rows(fitted: Fitted) -> Iterator[Sequence[Cell]]:
    """The CSV: the header, then each mixed fish that was fitted, in the file's order."""
    mixed, fit = fitted.mixed, fitted.fit
    header = ["line", *([mixed.identifiers[0]] if mixed.identifiers else [])]
    header += ["mixture"] * bool(fitted.split_by)
    header += ["assigned", "most_probable", *(f"p_{stock}" for stock in fit.stocks)]
    header += ["region", "region_probability"] * bool(fitted.evidence.regions)
    header += ["unsampled", "unsampled_probability"] * bool(fit.mixtures[0].unsampled)
    yield header
    by_row: dict[int, list[Cell]] = {}
    for mixture in fit.mixtures:
        name = [mixture.name] if fitted.split_by else []
        for row, verdict in zip(mixture.rows.tolist(), _verdicts(fitted, mixture)):
            identifier = [mixed.identifiers[1][row]] if mixed.identifiers else []
            by_row[row] = [mixed.lines[row], *identifier, *name, *verdict]
    yield from (by_row[row] for row in sorted(by_row))
