"""Public names that load on first use, so that a legacy run does not pay for them."""

import importlib
from collections.abc import Sequence


def load(package: str, public: Sequence[str], name: str) -> object:
    """For a package's `__getattr__`: the name from its `_api` module, if it is among the public ones."""
    if name not in public:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{package}._api"), name)
