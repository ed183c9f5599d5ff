"""Keeps a second core busy. numpy lets other threads run while it works on a large array."""

import collections
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from fishcore.routines.memory import reuse_freed_arrays

if TYPE_CHECKING:
    from concurrent.futures import Future

Given = TypeVar("Given")
Made = TypeVar("Made")

_THREADS = 2  # each holds a block in memory, and more would mostly wait for Python's lock


def side_by_side(make: Callable[[Given], Made], items: Iterable[Given]) -> Iterator[Made]:
    """As `map`. The items are taken, and the results given, in order and in the caller's thread."""
    from concurrent.futures import ThreadPoolExecutor

    def quietly(item: Given) -> Made:
        with np.errstate(all="ignore"):  # a new thread does not inherit this
            return make(item)

    reuse_freed_arrays()
    begun: collections.deque[Future[Made]] = collections.deque()
    with ThreadPoolExecutor(_THREADS) as threads:
        for item in items:
            begun.append(threads.submit(quietly, item))
            if len(begun) > _THREADS:
                yield begun.popleft().result()
        while begun:
            yield begun.popleft().result()
