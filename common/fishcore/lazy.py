"""Public names that load on first use, so that a legacy run does not pay for them."""

import importlib
from collections.abc import Mapping, Sequence


def load(package: str, public: Sequence[str], name: str) -> object:
    """For a package's `__getattr__`: its `run`, or a public name from its `_api` module."""
    if name == "run":
        return importlib.import_module(f"{package}.run")
    return load_from(package, dict.fromkeys(public, "._api"), name)


def load_from(package: str, modules: Mapping[str, str], name: str) -> object:
    """For a package's `__getattr__`: the name, from the module that `modules` gives for it."""
    if name not in modules:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return getattr(importlib.import_module(modules[name], package), name)
