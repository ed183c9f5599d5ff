"""What the estimators need to know about the fish, whichever classifier it comes from."""

from typing import NamedTuple, Protocol

from fishcore.arrays import Floats, Mask


class Scores(NamedTuple):
    """What each run's classifier makes of the fish. A part that all runs share has just one run."""

    matrices: Floats  # runs x assigned stocks x true stocks; NaN if there is no baseline
    baseline: Floats  # log-likelihoods, as runs x stocks x baseline fish
    mixture: Floats  # log-likelihoods, as runs x stocks x mixed fish
    failed: Mask  # the runs whose covariance is singular


class Evidence(Protocol):
    """A source of likelihoods."""

    names: tuple[str, ...]  # the stocks
    sizes: list[int] | None  # their baseline fish, if there is a baseline
    cells: int  # the size of a run's largest array

    def score(self, frequencies: Floats | None = None) -> Scores:
        """The scores for each resample of the baseline (runs x fish), or for the baseline as it is."""

    def warnings(self) -> list[str]:
        """What is doubtful about the baseline."""
