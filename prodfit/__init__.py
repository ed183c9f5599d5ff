"""The generalised surplus-production model, fitted at equilibrium or through time."""

from typing import TYPE_CHECKING

from fishcore import __version__ as __version__
from fishcore.lazy import load as _load

__all__ = ["DynamicFit", "Fit", "average_effort", "fit", "fit_dynamic"]

if TYPE_CHECKING:
    from prodfit import run as run
    from prodfit._api import DynamicFit, Fit, average_effort, fit, fit_dynamic
else:

    def __getattr__(name: str) -> object:
        return _load(__name__, __all__, name)

    def __dir__() -> list[str]:
        return [*__all__, "run", "__version__"]
