"""A trial's groups, such as gears, species or hauls: splitting its catch, and working through them."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from fishcore.advice import message_of, option
from fishcore.arrays import Floats, Labels
from fishcore.errors import InputError, listed, quoted
from ttrawl._models.catch import Catch

MAX_GROUPS = 500  # more than the hauls of any one trial
Result = TypeVar("Result")


def split_groups(catch: Catch, groups: Labels | None) -> dict[str | None, Catch]:
    """Each group's rows, in the order in which the groups first appear. `groups` has a label a row."""
    if groups is None:
        return {None: catch}
    names = list(dict.fromkeys(groups.tolist()))
    if len(names) > MAX_GROUPS:
        raise InputError(f"{len(names):,} groups are more than the limit of {MAX_GROUPS}")
    return {name: catch.rows(np.asarray(groups == name)) for name in names}


def about(group: str | None, message: str) -> str:
    """A message, headed by its group's name if it has one."""
    return message if group is None else f"{quoted(group)}: " + message


def each_group(
    catches: Mapping[str | None, Catch], work: Callable[[str | None, Catch, int], Result]
) -> tuple[dict[str | None, Result], list[str]]:
    """`work` takes a name, a catch and the group's number.

    A group that it refuses is left out, with a warning, unless all are.
    """
    results, refusals = {}, []
    for number, (name, catch) in enumerate(catches.items()):
        try:
            results[name] = work(name, catch, number)
        except InputError as error:
            refusals.append(about(name, message_of(error)))
    if not results:
        raise InputError(refusals[0])
    return results, [each + ", so this group is not fitted" for each in refusals]


def outside_the_catch(
    lengths: Floats, at: Sequence[float] | None, mls: float | None, consequence: str
) -> list[str]:
    """Warnings about lengths that were asked for. `consequence` is what that means for those in `at`."""
    caught = f"outside the lengths caught, {lengths.min():g} to {lengths.max():g}"
    warnings: list[str] = []
    if beyond := [f"{each:g}" for each in at or () if not lengths.min() <= each <= lengths.max()]:
        warnings.append(option("--at") + f" {listed(beyond)}: {caught}, so {consequence}")
    if mls is not None and not lengths.min() < mls <= lengths.max():
        warnings.append(option("--mls") + f" {mls:g}: {caught}, so every fish is on one side of it")
    return warnings
