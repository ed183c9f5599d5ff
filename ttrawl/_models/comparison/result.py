"""The result of a catch comparison."""

from dataclasses import dataclass, field
from typing import Any

from fishcore.arrays import Floats


@dataclass(frozen=True, eq=False)
class Comparison:
    """The test gear's catch against the control's, by length.

    Attributes:
        curve, options: What was fitted.
        values: The results at the lengths in `values["at"]`, and the statistics, named as in
            `ttrawl compare --json`. A value that does not exist is NaN.
        warnings: What makes the results doubtful.
        lengths: The distinct lengths that have fish.
        counts: The raised catches there, scaled back to the number measured: a column a gear.
        by_length: At `lengths`, "share" and "ratio"; and with a bootstrap their limits, named as in `values`.
    """

    curve: str
    options: dict[str, Any]
    values: dict[str, Any]
    warnings: tuple[str, ...]
    lengths: Floats = field(repr=False)
    counts: Floats = field(repr=False)
    by_length: dict[str, Floats] = field(repr=False)
