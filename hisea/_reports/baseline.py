"""What every report says about the baseline and the classifier."""

from typing import NamedTuple

from fishcore.errors import listed, printable
from fishcore.reports.formatting import paragraph
from hisea._models.choices import Method
from hisea._tables.fish import Fish


class BaselineAccount(NamedTuple):
    """The baseline's fish, how they were read, and how they are classified."""

    fish: Fish
    control: str | None  # the legacy control file that described them
    variables: list[str]
    logged: tuple[int, ...]
    method: Method


def described(fish: Fish) -> str:
    """A file's name, with the number of its fish."""
    return f"{printable(fish.name)}, {len(fish.values):,} fish"


def baseline_lines(baseline: BaselineAccount) -> list[str]:
    """The summary's lines on the file and the classifier."""
    source = f"Baseline: {described(baseline.fish)}"
    if baseline.control:
        source += f", as described in {printable(baseline.control)}"
    classifier = f"Classifier: {baseline.method.classifier.title}, with a {baseline.method.matrix} matrix"
    if baseline.logged:
        classifier += f", on the logs of {listed([baseline.variables[each] for each in baseline.logged])}"
    return [paragraph(source), paragraph(classifier)]


def baseline_document(baseline: BaselineAccount) -> dict[str, object]:
    """The part of the JSON's `options` that every command has."""
    return {
        "variables": baseline.variables,
        "classifier": baseline.method.classifier.name,
        "matrix": baseline.method.matrix,
        "log": [baseline.variables[column] for column in baseline.logged],
    }
