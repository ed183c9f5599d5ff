"""The design matrix X: an intercept, each number about its mean, and each later level of a text."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats
from fishcore.errors import InputError, counted, listed, quoted
from ttrawl._models.mixed.hauls import is_text
from ttrawl._models.names import Covariate

Setting = Mapping[str, float | str]  # values of covariates, by name

_MOST_TERMS = 100
_LEAST_INDEPENDENCE = 1e-6  # a column that adds less than this share of itself to the others adds nothing
_LEAST_PART = 1e-4  # in that combination of the others


class Term(NamedTuple):
    """One column of X, after the intercept."""

    covariate: Covariate
    level: str | None = None
    centre: float = 0.0
    scale: float = 1.0  # the column is divided by this, so that every coefficient is of order one

    def at(self, value: float | str) -> float:
        """The column's entry for a haul with this value of the covariate."""
        return float(value == self.level) if isinstance(value, str) else (value - self.centre) / self.scale


class Design(NamedTuple):
    """How covariates become a row of X."""

    terms: list[Term]
    reference: Setting  # the average haul: each number at its mean, and each text at its first level

    def row(self, setting: Setting) -> Floats:
        """Covariates that the setting lacks are as in the reference."""
        values = {**self.reference, **setting}
        return np.array([1.0, *(term.at(values[term.covariate.name]) for term in self.terms)])

    def matrix(self, hauls: int) -> Floats:
        """X, with a row a haul."""
        columns = [[*map(term.at, term.covariate.values.tolist())] for term in self.terms]
        return np.column_stack([np.ones(hauls), *columns])


def levels(covariate: Covariate) -> list[str]:
    """A text covariate's values, in the order of the file."""
    return [*dict.fromkeys(map(str, covariate.values))]


def _terms(covariate: Covariate) -> tuple[list[Term], float | str]:
    """Its columns, and its value in the reference."""
    if len(set(covariate.values.tolist())) < 2:
        raise InputError(
            f"{quoted(covariate.name)} is the same in every haul, so its effect cannot be estimated"
        )
    if is_text(covariate):
        first, *later = levels(covariate)
        return [Term(covariate, level) for level in later], first
    values = np.asarray(covariate.values, float)
    mean = float((values / len(values)).sum())
    return [Term(covariate, None, mean, float(np.abs(values - mean).max()))], mean


def _check_independent(design: Design, matrix: Floats) -> None:
    """Name the first column that the earlier ones determine, and those."""
    unit = matrix / np.linalg.norm(matrix, axis=0)
    dependent = np.flatnonzero(np.abs(np.diagonal(np.linalg.qr(unit, mode="r"))) < _LEAST_INDEPENDENCE)
    if not dependent.size:
        return
    column = dependent[0]
    parts = np.linalg.lstsq(unit[:, :column], unit[:, column], rcond=None)[0][1:]
    involved = [term for term, part in zip(design.terms, parts) if abs(part) > _LEAST_PART]
    name = design.terms[column - 1].covariate.name
    others = [*dict.fromkeys(quoted(term.covariate.name) for term in involved if term.covariate.name != name)]
    raise InputError(
        f"{quoted(name)} is confounded with {listed(others) or 'the mean'}: they change together from haul "
        "to haul, so their effects cannot be told apart. Leave one out"
    )


def make_design(covariates: Sequence[Covariate], hauls: int) -> Design:
    """Each covariate has a value a haul. Raises InputError if the hauls cannot tell their effects apart."""
    if hauls < 2:
        raise InputError(f"too few hauls: the variation between them needs at least 2 with fish, not {hauls}")
    terms, reference = [], {}
    for covariate in covariates:
        own, reference[covariate.name] = _terms(covariate)
        terms += own
    if hauls <= 1 + len(terms):
        wanted = f"a mean, {counted(len(terms), 'effect')} and the variation between hauls"
        raise InputError(f"too few hauls: {wanted} need at least {len(terms) + 2} with fish, not {hauls}")
    if len(terms) > _MOST_TERMS:
        raise InputError(f"{len(terms)} effects are more than the limit of {_MOST_TERMS}")
    design = Design(terms, reference)
    _check_independent(design, design.matrix(hauls))
    return design
