"""Describes what a script can rely on, as plain data: commands, result keys and Python names.

`fixtures/released/` holds these descriptions as the release gave them, and `test_compatibility.py`
compares them with today's.
"""

import contextlib
import dataclasses
import importlib
import inspect
import sys
from unittest import mock

import click


def _group(program):
    """The program's click group, found by running it, so that its private home may move."""
    found = []
    with (
        mock.patch.object(click.Group, "main", lambda group, *_, **__: found.append(group)),
        mock.patch.object(sys, "argv", [program, "--help"]),
        contextlib.suppress(SystemExit),
    ):
        importlib.import_module(f"{program}.__main__").main()
    (group,) = found
    return group


def _parameter(parameter, parsed):
    """`parsed` holds the values that the command gets when nothing is typed."""
    kind = parameter.type
    default = parsed.get(parameter.name)
    if not isinstance(default, str | int | float):  # click's versions differ in how they say "nothing"
        default = None
    described = {
        "values": 0 if getattr(parameter, "is_flag", False) else parameter.nargs,
        "required": parameter.required,
        "repeats": parameter.multiple,
        "default": default,
    }
    if isinstance(kind, click.Choice):
        described |= {"choices": list(kind.choices), "any_case": not kind.case_sensitive}
    if isinstance(kind, click.IntRange | click.FloatRange):
        described |= {"least": kind.min, "most": kind.max}
    if getattr(parameter, "secondary_opts", None):
        described["opposites"] = parameter.secondary_opts
    return described


def _command(command, context):
    parameters = command.get_params(context)
    arguments = [each for each in parameters if isinstance(each, click.Argument)]
    options = [each for each in parameters if isinstance(each, click.Option)]
    return {
        "arguments": [_parameter(each, context.params) for each in arguments],
        "options": {flag: _parameter(each, context.params) for each in options for flag in each.opts},
    }


def commands(program):
    """Each command's arguments in order, and its options by flag."""
    group = _group(program)
    top = group.make_context(program, [], resilient_parsing=True)
    described = {program: _command(group, top)}
    for name in group.list_commands(top):
        command = group.get_command(top, name)
        context = command.make_context(name, [], parent=top, resilient_parsing=True)
        described[f"{program} {name}"] = _command(command, context)
    return described


def json_paths(value, path=""):
    """The way to every value of a JSON document, such as ".fits[].values.l50"."""
    if isinstance(value, dict):
        return {path}.union(*(json_paths(each, f"{path}.{key}") for key, each in value.items())) - {""}
    if isinstance(value, list):
        inner = [json_paths(each, f"{path}[]") for each in value if isinstance(each, dict | list)]
        return {path, f"{path}[]"}.union(*inner)
    return {path}


def json_keys(document):
    """Those paths, apart for each curve that a comparison holds, so that one cannot stand in for another."""
    keys = json_paths({**document, "fits": []} if "fits" in document else document)
    for fit in document.get("fits", []):
        keys |= json_paths(fit, f".fits[{fit.get('curve', '')}]")
    return sorted(keys)


def settings(document):
    """What each part of a result says was done. This shows the defaults that are settled after parsing."""
    parts = [
        document,
        *(part for key in ("fits", "mixtures", "simulations") for part in document.get(key, [])),
    ]
    described = []
    for part in parts:
        said = {key: part[key] for key in ("design", "curve", "name", "size", "runs") if key in part}
        said |= part.get("options", {})
        if said:
            described.append(said)
    return described


def signature(function):
    """Each argument as [name, kind], with its default's repr after them if it has one."""
    described = []
    for each in inspect.signature(function).parameters.values():
        default = [] if each.default is each.empty else [repr(each.default)]
        described.append([each.name, each.kind.name.lower(), *default])
    return described


def _class(public):
    members = {name: member for name, member in inspect.getmembers(public) if not name.startswith("_")}
    fields = [field.name for field in dataclasses.fields(public) if not field.name.startswith("_")]
    has_private_fields = len(fields) < len(dataclasses.fields(public))
    return {
        "fields": fields,
        # A class that needs private values is one that users cannot construct.
        "arguments": None if has_private_fields else signature(public),
        "methods": {
            name: signature(member) for name, member in members.items() if inspect.isfunction(member)
        },
    }


def python_names(program):
    """Each public function's arguments, and each public class's fields and methods."""
    package = importlib.import_module(program)
    described = {}
    for name in package.__all__:
        public = getattr(package, name)
        described[name] = _class(public) if inspect.isclass(public) else {"arguments": signature(public)}
    return described
