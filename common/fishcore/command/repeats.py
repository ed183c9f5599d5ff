"""Finds an option that was given twice with different values."""

from collections.abc import Mapping, Sequence

import click

from fishcore.advice import option
from fishcore.errors import quoted


def typed_options(command: click.Command, words: Sequence[str]) -> dict[click.Option, list[str]]:
    """Every value that was typed for each of a command's options. A flag's value is its own spelling."""
    options = [each for each in command.params if isinstance(each, click.Option)]
    by_flag = {flag: each for each in options for flag in (*each.opts, *each.secondary_opts)}
    typed: dict[click.Option, list[str]] = {}
    remaining = iter(words)
    for word in remaining:
        if word == "--" or (isinstance(command, click.Group) and not word.startswith("-")):
            break
        flag, joined, value = word.partition("=") if word.startswith("--") else (word[:2], word[2:], word[2:])
        if (found := by_flag.get(flag)) is None:
            continue
        if found.is_flag:
            value = flag if flag in found.secondary_opts else found.opts[0]
        elif not joined:
            value = next(remaining, "")
        typed.setdefault(found, []).append(value)
    return typed


def repeat_warnings(typed: Mapping[click.Option, Sequence[str]]) -> list[str]:
    """One for each option that takes a single value, and was given several."""
    return [
        option(each.opts[0])
        + f" was given as {' and as '.join(map(quoted, dict.fromkeys(values)))}, but takes one value;"
        + f" only {quoted(values[-1])} was used"
        for each, values in typed.items()
        if not each.multiple and len(set(values)) > 1
    ]
