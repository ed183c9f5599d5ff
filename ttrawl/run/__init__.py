"""A function for each subcommand of `ttrawl`. Its keywords are the options, and it prints nothing."""

from typing import TYPE_CHECKING

from fishcore.lazy import load_from as _load_from

# Each is loaded on first use, so that a legacy run does not wait for numpy.
_MODULES = {
    "Result": "fishcore.reports.result",
    "batch": "ttrawl.run._archive",
    "compare": "ttrawl.run._compare",
    "example": "ttrawl.run._example",
    "fit": "ttrawl.run._fit",
    "hauls": "ttrawl.run._hauls",
    "legacy": "ttrawl.run._legacy",
    "verify": "ttrawl.run._archive",
}
__all__ = [*_MODULES]

if TYPE_CHECKING:
    from fishcore.reports.result import Result as Result
    from ttrawl.run._archive import batch as batch
    from ttrawl.run._archive import verify as verify
    from ttrawl.run._compare import compare as compare
    from ttrawl.run._example import example as example
    from ttrawl.run._fit import fit as fit
    from ttrawl.run._hauls import hauls as hauls
    from ttrawl.run._legacy import legacy as legacy
else:

    def __getattr__(name: str) -> object:
        return _load_from(__name__, _MODULES, name)

    def __dir__() -> list[str]:
        return __all__
