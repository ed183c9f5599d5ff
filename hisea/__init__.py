"""The stock composition of a mixed catch, by HISEA's five estimators in double precision."""

from typing import TYPE_CHECKING

from fishcore import __version__ as __version__
from fishcore.lazy import load as _load

__all__ = [
    "Assessment",
    "Fit",
    "Mixture",
    "Simulation",
    "assess_baseline",
    "fit",
    "fit_likelihoods",
    "simulate",
]

if TYPE_CHECKING:
    from hisea import run as run
    from hisea._api import (
        Assessment,
        Fit,
        Mixture,
        Simulation,
        assess_baseline,
        fit,
        fit_likelihoods,
        simulate,
    )
else:

    def __getattr__(name: str) -> object:
        return _load(__name__, __all__, name)

    def __dir__() -> list[str]:
        return [*__all__, "run", "__version__"]
