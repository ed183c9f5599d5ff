"""A function for each subcommand of `hisea`. Its keywords are the options, and it prints nothing."""

from typing import TYPE_CHECKING

from fishcore.lazy import load_from as _load_from

# Each is loaded on first use, so that a legacy run does not wait for numpy.
_MODULES = {
    "Result": "fishcore.reports.result",
    "analysis": "._legacy",
    "baseline": "._baseline",
    "batch": "._archive",
    "example": "._example",
    "fit": "._fit",
    "legacy": "._legacy",
    "random": "._legacy",
    "simulate": "._simulate",
    "verify": "._archive",
}
__all__ = [*_MODULES]

if TYPE_CHECKING:
    from fishcore.reports.result import Result as Result
    from hisea.run._archive import batch as batch
    from hisea.run._archive import verify as verify
    from hisea.run._baseline import baseline as baseline
    from hisea.run._example import example as example
    from hisea.run._fit import fit as fit
    from hisea.run._legacy import analysis as analysis
    from hisea.run._legacy import legacy as legacy
    from hisea.run._legacy import random as random
    from hisea.run._simulate import simulate as simulate
else:

    def __getattr__(name: str) -> object:
        return _load_from(__name__, _MODULES, name)

    def __dir__() -> list[str]:
        return __all__
