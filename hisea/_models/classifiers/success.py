"""How often a classifier puts the baseline's fish in their own stocks."""

from typing import NamedTuple

import numpy as np

from fishcore.arrays import Floats, Indices, Mask


class Success(NamedTuple):
    """From each baseline fish's true stock and the one that it was assigned to."""

    origin: Indices
    assigned: Indices
    counts: Floats  # of fish, with a row an assigned stock and a column a true one

    @classmethod
    def of(cls, origin: Indices, assigned: Indices) -> "Success":
        """Count the fish."""
        stocks = int(origin.max()) + 1
        counts = np.bincount(assigned * stocks + origin, minlength=stocks * stocks)
        return cls(origin, assigned, counts.reshape(stocks, stocks).astype(float))

    def merged(self, region_of_stock: Indices) -> "Success":
        """With a fish counted right if it goes to any stock of its own region."""
        return Success.of(region_of_stock[self.origin], region_of_stock[self.assigned])

    @property
    def is_right(self) -> Mask:
        """For each fish."""
        return np.asarray(self.origin == self.assigned)

    @property
    def matrix(self) -> Floats:
        """As shares of each true stock."""
        return np.asarray(self.counts / self.counts.sum(axis=0))

    @property
    def overall(self) -> float:
        """The share of all the fish that is right."""
        return float(np.trace(self.counts) / self.counts.sum())

    @property
    def balanced(self) -> float:
        """The mean of the stocks' shares, so that a large stock counts for no more than a small one."""
        return float(np.diagonal(self.matrix).mean())

    @property
    def kappa(self) -> float:
        """Cohen's: how far `overall` goes from what chance would give towards 1."""
        chance = float(self.counts.sum(axis=0) @ self.counts.sum(axis=1) / self.counts.sum() ** 2)
        return (self.overall - chance) / (1.0 - chance)

    @property
    def standard_error(self) -> float:
        """Of `balanced`, from each stock's binomial count."""
        right = np.diagonal(self.matrix)
        return float(np.sqrt((right * (1.0 - right) / self.counts.sum(axis=0)).sum()) / len(right))
