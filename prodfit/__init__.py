"""The generalised surplus-production model, fitted to its least-squares optimum."""

from typing import TYPE_CHECKING

from fishcore import __version__ as __version__
from fishcore.lazy import load as _load

__all__ = ["Fit", "average_effort", "fit"]

if TYPE_CHECKING:
    from prodfit._api import Fit, average_effort, fit
else:

    def __getattr__(name: str) -> object:
        return _load(__name__, __all__, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
