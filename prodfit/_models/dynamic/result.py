"""A dynamic fit as the Python interface returns it. The JSON has the same names."""

from dataclasses import dataclass, field
from typing import Any

from fishcore.arrays import Floats


@dataclass(frozen=True, eq=False)
class DynamicFit:
    """The production model fitted through time to one stock.

    Attributes:
        options: What was fitted.
        values: Estimates, intervals and statistics, named as in `prodfit dynamic --json`. A value that
            does not exist, or an open limit, is NaN.
        has_optimum: False if the best fit lies on the edge of the model, so that no estimate exists.
        warnings: Why there is no optimum, or what makes the estimates doubtful.
        projections: For each projected `catch`, the lists `year` and `b_bmsy`; with a bootstrap, also
            `lower_b_bmsy`, `upper_b_bmsy`, `p_above_bmsy` and `p_collapse`.
        year, f_fmsy: One value a year, in order.
        biomass, b_bmsy: At the start of each year, and of the year after the last.
        fitted, residuals: A row an index and a column a year. A residual is in ln(index).
        bands: With a bootstrap, the lower and upper 95% limits of "biomass", "b_bmsy" and "f_fmsy".
        peels: With a retrospective analysis, each peel's `b_bmsy`.
    """

    options: dict[str, Any]
    values: dict[str, Any]
    has_optimum: bool
    warnings: tuple[str, ...]
    projections: list[dict[str, Any]] = field(repr=False)
    year: Floats = field(repr=False)
    biomass: Floats = field(repr=False)
    b_bmsy: Floats = field(repr=False)
    f_fmsy: Floats = field(repr=False)
    fitted: Floats = field(repr=False)
    residuals: Floats = field(repr=False)
    bands: dict[str, Floats] = field(repr=False)
    peels: list[Floats] = field(repr=False)
