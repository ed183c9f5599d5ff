"""Which variables tell the stocks apart."""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hisea._models.measurements import Measurements
from hisea._models.resampling import OnProgress
from hisea._models.separation.comparison import held_out_success

MOST_FOR_ALL_SUBSETS = 10  # 1,023 subsets. With more variables, they are added one at a time
_MOST_JUDGED_SINGLY = 100  # variables; past this, a refit without each would take minutes and say little
_SUBSETS_KEPT = 10


class Subset(NamedTuple):
    """Some variables and their success, which is NaN if they cannot be fitted."""

    columns: tuple[int, ...]
    balanced: float = math.nan
    overall: float = math.nan


class Subsets:
    """The success of sets of variables, each worked out once."""

    def __init__(self, data: Measurements, classifier: str) -> None:
        self._data, self._classifier = data, classifier
        self._columns = range(len(data.variables))
        self._known: dict[tuple[int, ...], Subset] = {(): Subset(())}

    def balanced(self, columns: Sequence[int]) -> float:
        """NaN for no columns, or for a set that cannot be fitted."""
        key = tuple(sorted(columns))
        if key not in self._known:
            success = held_out_success(self._data.with_columns(key), self._classifier)
            self._known[key] = Subset(key, success.balanced, success.overall) if success else Subset(key)
        return self._known[key].balanced

    def without(self, column: int) -> float:
        """The balanced success of all the other variables."""
        if len(self._columns) > _MOST_JUDGED_SINGLY:
            return math.nan
        return self.balanced([each for each in self._columns if each != column])

    def search(self, progress: OnProgress) -> None:
        """Try every subset, or else add the best variable at each step."""
        columns = self._columns
        if len(columns) <= MOST_FOR_ALL_SUBSETS:
            sets = [each for size in columns for each in itertools.combinations(columns, size + 1)]
            for done, each in enumerate(sets, 1):
                self.balanced(each)
                progress(done, len(sets))
            return
        chosen: list[int] = []
        while len(chosen) < MOST_FOR_ALL_SUBSETS:
            others = [each for each in columns if each not in chosen]
            successes = np.nan_to_num([self.balanced([*chosen, each]) for each in others])
            chosen.append(others[int(successes.argmax())])
            progress(len(chosen), MOST_FOR_ALL_SUBSETS)

    def best(self) -> list[Subset]:
        """Of those tried so far. Ties go to fewer variables, and then to the earlier columns."""
        fitted = [each for each in self._known.values() if math.isfinite(each.balanced)]
        fitted.sort(key=lambda each: (-round(each.balanced, 12), len(each.columns), each.columns))
        return fitted[:_SUBSETS_KEPT]
