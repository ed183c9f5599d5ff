"""How a warning tells the user where to find a fish."""

from collections.abc import Callable
from typing import NamedTuple


class Places(NamedTuple):
    """Each function takes a row, numbered from 0. The defaults suit arrays."""

    known: Callable[[int], str] = "baseline row {}".format
    mixed: Callable[[int], str] = "row {}".format
    mixture: str = ""  # the name of the mixed fish's file
