"""The fish as they were measured, and the logarithms that may be taken of them."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Mask
from hisea._models.stocks import Stocks


class Measurements(NamedTuple):
    """Both tables are fish x variables, in the user's order.

    The mixture may have no fish, and has NaN where a fish lacks a variable.
    """

    stocks: Stocks
    known: Floats
    mixed: Floats
    variables: Sequence[str]
    logged: tuple[int, ...] = ()  # the columns whose natural logarithms are classified

    @property
    def origin(self) -> Indices:
        """Each baseline fish's stock, in stock order."""
        return np.repeat(np.arange(len(self.stocks.sizes)), self.stocks.sizes)

    def as_classified(self) -> tuple[Floats, Floats]:
        """The baseline in stock order, and the mixture. Under a log, 0 counts as half the least above it."""
        known, mixed = self.known[self.stocks.order], self.mixed.copy()
        for column in self.logged:
            both = np.concatenate([known[:, column], mixed[:, column]])
            for table in (known, mixed):
                table[:, column] = np.log(np.maximum(table[:, column], both[both > 0].min() / 2))
        return known, mixed

    def loggable(self) -> tuple[int, ...]:
        """The columns that could be concentrations: never negative, and not delta values."""
        both = np.vstack([self.known, self.mixed])
        return tuple(
            column
            for column, (name, values) in enumerate(zip(self.variables, both.T))
            if np.nanmin(values) >= 0
            and np.nanmax(values) > 0
            and not re.match(r"(?i)(d|δ|delta)[\W_]*(2|13|15|18|34)\D", name)
        )

    def log_options(self) -> list[str]:
        """The words that ask a command for these logarithms."""
        if not self.logged:
            return []
        names = (
            "all"
            if len(self.logged) == len(self.variables)
            else ",".join(self.variables[each] for each in self.logged)
        )
        has_zero = any((table[:, self.logged] == 0).any() for table in (self.known, self.mixed))
        return ["--log", names, *(["--below-limit", "half"] if has_zero else [])]

    def with_columns(self, columns: Sequence[int]) -> "Measurements":
        """Only these variables."""
        logged = tuple(place for place, column in enumerate(columns) if column in self.logged)
        names = [self.variables[column] for column in columns]
        return Measurements(self.stocks, self.known[:, columns], self.mixed[:, columns], names, logged)

    def with_fish(self, kept: Mask) -> "Measurements":
        """Only these baseline fish, which are marked in stock order."""
        sizes = np.bincount(self.origin[kept], minlength=len(self.stocks.sizes)).tolist()
        return self._replace(stocks=self.stocks._replace(sizes=sizes, order=self.stocks.order[kept]))

    def without_mixture(self) -> "Measurements":
        """The baseline alone."""
        return self._replace(mixed=self.mixed[:0])
