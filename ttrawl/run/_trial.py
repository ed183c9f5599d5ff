"""What `fit` and `compare` share."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fishcore.reports.page import Page, Table
from fishcore.requests import declare
from fishcore.requests.request import TableRequest


@dataclass(frozen=True, kw_only=True)
class TrialRequest(TableRequest):
    """The options that mean the same to both."""

    fractions: Sequence[float] | None = declare.numbers(
        "Q1,Q2", "Constant sampling fractions, in place of q columns.", only_for=["covered", "paired"]
    )
    by: str | None = declare.text("COLUMN", "Treat each gear, species or other group apart.")
    at: Sequence[float] | None = declare.numbers("L1,L2,...", "Give the results at these lengths.")
    mls: float | None = declare.real(
        "LENGTH", "A minimum landing size: shorter fish are undersized.", only_for=["covered", "paired"]
    )
    seed: int = declare.seed()


def text_page(summary: Callable[[], str]) -> Page:
    """A summary that is already laid out, as a page."""
    title, _, first, *lines = summary().splitlines()
    return Page(title, [], blocks=[Table([first], [[line] for line in lines])])
