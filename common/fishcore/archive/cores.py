"""How many things this machine can do at once."""

import os


def usable_cores() -> int:
    """The cores that this process may use, which a cluster or a container can make fewer than there are."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
