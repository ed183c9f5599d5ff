"""Speed only: spares a long calculation the cost of asking the system for the same memory again and again."""

import numpy as np

_LARGE_BLOCK = 30 * 2**20


def reuse_freed_arrays() -> None:
    """Once a block this large has been freed, glibc keeps smaller ones. Elsewhere this does nothing."""
    np.empty(_LARGE_BLOCK, np.uint8)
