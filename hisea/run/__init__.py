"""A function for each subcommand of `hisea`. Its keywords are the options, and it prints nothing."""

from typing import TYPE_CHECKING

from fishcore.lazy import load_from as _load_from

# Each is loaded on first use, so that a legacy run does not wait for numpy.
_MODULES = {
    "Result": "fishcore.reports.result",
}
__all__ = [*_MODULES]

if TYPE_CHECKING:
    from fishcore.reports.result import Result as Result
else:

    def __getattr__(name: str) -> object:
        return _load_from(__name__, _MODULES, name)

    def __dir__() -> list[str]:
        return __all__
