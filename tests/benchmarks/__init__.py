import importlib
from pathlib import Path


def modules_ending(ending, chosen):
    """This folder's modules whose names end so: all of them, or those whose beginnings are `chosen`."""
    names = sorted(path.stem.removesuffix(ending) for path in Path(__file__).parent.glob(f"*{ending}.py"))
    if unknown := set(chosen) - set(names):
        raise SystemExit(f"there is no {', '.join(sorted(unknown))}; choose from {', '.join(names)}")
    return [importlib.import_module(f"{__name__}.{name}{ending}") for name in chosen or names]
