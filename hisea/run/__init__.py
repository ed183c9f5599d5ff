"""A function for each subcommand of `hisea`. Its keywords are the options, and it prints nothing."""

from typing import TYPE_CHECKING

from fishcore.lazy import load_from as _load_from

# Each is loaded on first use, so that a legacy run does not wait for numpy.
_MODULES = {
    "Result": "fishcore.reports.result",
    "baseline": "._baseline",
    "fit": "._fit",
    "simulate": "._simulate",
}
__all__ = [*_MODULES]

if TYPE_CHECKING:
    from fishcore.reports.result import Result as Result
    from hisea.run._baseline import baseline as baseline
    from hisea.run._fit import fit as fit
    from hisea.run._simulate import simulate as simulate
else:

    def __getattr__(name: str) -> object:
        return _load_from(__name__, _MODULES, name)

    def __dir__() -> list[str]:
        return __all__
