"""What a control file asks for."""

from dataclasses import dataclass, field
from typing import Final

# The first letter of the control file's function, which is all that the programs look at.
ANALYSIS: Final = "A"
BOOTSTRAP: Final = "B"
SIMULATION: Final = "S"


@dataclass
class Control:
    """READ8's results. The defaults are those of an analysis, whose file ends after the variables."""

    kind: str = ANALYSIS  # TYPE
    names: list[str] = field(default_factory=list)  # as typed
    labels: list[str] = field(default_factory=list)  # POPNAM: as the listing prints them
    variables: int = 0  # NV
    resampled_sizes: list[int] | None = None  # GSIZE; None when the standards are fixed
    resample_mixture: bool = False  # OPT(2)
    seed: float = 1.0
    runs: int = 1  # NSAMPS
    simulated_size: int = 0  # N
    composition: list[float] | None = None  # ACTUAL; None when each run draws its own
