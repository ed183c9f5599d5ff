"""Size selectivity of fishing gear, by maximum likelihood and without starting values."""

from typing import TYPE_CHECKING

from fishcore import __version__ as __version__
from fishcore.lazy import load as _load

__all__ = [
    "Comparison",
    "Fit",
    "bin_lengths",
    "compare",
    "fit_covered",
    "fit_gillnet",
    "fit_paired",
    "fit_two_mesh",
]

if TYPE_CHECKING:
    from ttrawl import run as run
    from ttrawl._api import (
        Comparison,
        Fit,
        bin_lengths,
        compare,
        fit_covered,
        fit_gillnet,
        fit_paired,
        fit_two_mesh,
    )
else:

    def __getattr__(name: str) -> object:
        return _load(__name__, __all__, name)

    def __dir__() -> list[str]:
        return [*__all__, "run", "__version__"]
