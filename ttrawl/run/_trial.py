"""What `fit` and `compare` share."""

from collections.abc import Sequence
from dataclasses import dataclass

from fishcore.requests import declare
from fishcore.requests.request import TableRequest


@dataclass(frozen=True, kw_only=True)
class TrialRequest(TableRequest):
    """The options that mean the same to both."""

    fractions: Sequence[float] | None = declare.numbers(
        "Q1,Q2", "Constant sampling fractions, in place of q columns.", only_for=["covered", "paired"]
    )
    effort: Sequence[float] | None = declare.numbers(
        "E1,E2,...", "The effort of the test gear and the control; or of each mesh, in column order."
    )
    by: str | None = declare.text("COLUMN", "Treat each gear, species or other group apart.")
    at: Sequence[float] | None = declare.numbers("L1,L2,...", "Give the results at these lengths.")
    mls: float | None = declare.real(
        "LENGTH", "A minimum landing size: shorter fish are undersized.", only_for=["covered", "paired"]
    )
    seed: int = declare.seed()
