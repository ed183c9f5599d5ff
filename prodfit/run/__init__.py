"""A function for each subcommand of `prodfit`. Its keywords are the options, and it prints nothing."""

from typing import TYPE_CHECKING

from fishcore.lazy import load_from as _load_from

# Each is loaded on first use, so that a legacy run does not wait for numpy.
_MODULES = {
    "Result": "fishcore.reports.result",
    "assess": "._assess",
    "batch": "._archive",
    "dynamic": "._dynamic",
    "example": "._example",
    "fit": "._fit",
    "legacy": "._legacy",
    "verify": "._archive",
}
__all__ = [*_MODULES]

if TYPE_CHECKING:
    from fishcore.reports.result import Result as Result
    from prodfit.run._archive import batch as batch
    from prodfit.run._archive import verify as verify
    from prodfit.run._assess import assess as assess
    from prodfit.run._dynamic import dynamic as dynamic
    from prodfit.run._example import example as example
    from prodfit.run._fit import fit as fit
    from prodfit.run._legacy import legacy as legacy
else:

    def __getattr__(name: str) -> object:
        return _load_from(__name__, _MODULES, name)

    def __dir__() -> list[str]:
        return __all__
