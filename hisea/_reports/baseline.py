"""What every report says about the baseline and the classifier."""

from typing import NamedTuple

from fishcore.errors import listed, printable
from hisea._models.choices import Method
from hisea._tables.reader import Fish

_MOST_VARIABLES_NAMED = 30  # enough for an otolith's elements, without a screenful of shape coefficients


class BaselineAccount(NamedTuple):
    """The baseline's fish, how they were read, and how they are classified."""

    fish: Fish
    control: str | None  # the legacy control file that described them
    variables: list[str]
    unused: list[str]  # the other headers
    method: Method


def described(fish: Fish) -> str:
    """A file's name, with the number of fish used and left out."""
    text = f"{printable(fish.name)}, {len(fish.values):,} fish"
    if fish.incomplete:
        text += f" ({len(fish.incomplete)} more left out for missing values)"
    return text


def baseline_lines(baseline: BaselineAccount) -> list[str]:
    """The summary's lines on the file, the variables and the classifier."""
    source = f"Baseline: {described(baseline.fish)}"
    if baseline.control:
        source += f", as described in {printable(baseline.control)}"
    variables = f"Variables: {listed(baseline.variables, _MOST_VARIABLES_NAMED)}"
    if baseline.unused:
        variables += f"; not used: {listed(baseline.unused)}"
    classifier = f"Classifier: {baseline.method.classifier.title}, with a {baseline.method.matrix} matrix"
    return [source, printable(variables), classifier]


def baseline_document(baseline: BaselineAccount) -> dict[str, object]:
    """The part of the JSON's `options` that every command has."""
    return {
        "variables": baseline.variables,
        "classifier": baseline.method.classifier.name,
        "matrix": baseline.method.matrix,
    }
