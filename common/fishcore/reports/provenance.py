"""What someone would need to repeat a run."""

import platform
import sys
from collections.abc import Sequence
from typing import NamedTuple

from fishcore import __version__


class Provenance(NamedTuple):
    """A command, and what its digits depend on."""

    words: tuple[str, ...]  # from the program's name on
    seed: int | None  # None for a command that draws no random numbers
    version: str
    numpy: str | None  # None if the run did without it
    python: str

    def versions(self) -> str:
        """As a report lists them."""
        numpy = f", numpy {self.numpy}" if self.numpy else ""
        seed = "" if self.seed is None else f"; random seed {self.seed}"
        return f"fisheries-suite {self.version}{numpy}, Python {self.python}{seed}"

    def document(self) -> dict[str, object]:
        """The JSON's `run`."""
        return {"seed": self.seed, "version": self.version, "numpy": self.numpy}


def provenance(words: Sequence[str], seed: int | None = None) -> Provenance:
    """The record of a run that has just been made."""
    numpy = getattr(sys.modules.get("numpy"), "__version__", None)
    return Provenance(tuple(words), seed, __version__, numpy, platform.python_version())
