"""What every report says about the baseline and the classifier."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hisea._models.choices import Method
from hisea._tables.fish import Fish

_MOST_NAMED = 12


class BaselineAccount(NamedTuple):
    """The baseline's fish, how they were read, and how they are classified."""

    fish: Fish
    control: str | None  # the legacy control file that described them
    variables: list[str]
    logged: tuple[int, ...]
    method: Method
    units: Mapping[str, str] = {}  # of the variables whose headings give one

    @property
    def validation(self) -> str:
        """How the baseline's own fish were classified."""
        return self.method.matrix if self.method.classifier.is_normal else "out-of-bag votes"

    def titled(self, column: int) -> str:
        """A variable's name, with its unit unless the name has it."""
        name = self.variables[column]
        unit = self.units.get(name, "")
        return name if unit in name else f"{name} ({unit})"


def in_words(items: Sequence[str]) -> str:
    """As in "a, b and c". A long list is cut short."""
    if len(items) > _MOST_NAMED:
        items = [*items[: _MOST_NAMED - 2], f"{len(items) - _MOST_NAMED + 2} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def described(fish: Fish) -> str:
    """A file's name, with the number of its fish."""
    return f"{fish.name}, {len(fish.values):,} fish"


def baseline_sentence(baseline: BaselineAccount) -> str:
    """The file and the classifier."""
    source = described(baseline.fish) + (f", as described in {baseline.control}" if baseline.control else "")
    rule = f"{baseline.method.classifier.title}, judged by {baseline.validation}"
    if baseline.logged:
        rule += f", on the logs of {in_words([baseline.variables[each] for each in baseline.logged])}"
    return f"Baseline: {source}. Classifier: {rule}."


def baseline_document(baseline: BaselineAccount) -> dict[str, object]:
    """The part of the JSON's `options` that every command has."""
    return {
        "variables": baseline.variables,
        "classifier": baseline.method.classifier.name,
        "matrix": baseline.method.matrix,
        "log": [baseline.variables[column] for column in baseline.logged],
    }
