"""Does a list of tasks in several processes, and gives their results in the list's order.

A worker is a fresh Python that reads pickled tasks from a pipe. Unlike `multiprocessing`, that is the
same on every system, and never runs the user's own script again. When the pipe closes, because we are
done, interrupted or dead, the worker tidies up and ends.
"""

import _thread
import collections
import contextlib
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import IO, Generic, TypeVar, cast

from fishcore.files.interrupts import interrupts

Task = TypeVar("Task")
Done = TypeVar("Done")

_START = "import sys; sys.path[:] = sys.argv[1:]; from fishcore.archive.workers import serve; serve()"
_MOST_AHEAD = 256  # tasks begun while an earlier one is unfinished; their results wait in memory
_SECONDS_TO_STOP = 10.0
_SECONDS_BETWEEN_LOOKS = 0.2  # Windows notices Ctrl-C only between waits


def in_order(
    work: Callable[[Task], Done], tasks: Sequence[Task], workers: int, lost: Callable[[Task], Done]
) -> Generator[Done, None, None]:
    """`work(task)` for each task, or `lost(task)` if its worker died. Close the generator to stop early."""
    workers = min(workers, len(tasks))
    if workers <= 1:
        yield from map(work, tasks)
        return
    pool = _Pool(work, lost, workers)
    begun: collections.deque[Future[Done]] = collections.deque()
    try:
        for task in tasks:
            begun.append(pool.begin(task))
            if len(begun) >= max(_MOST_AHEAD, 2 * workers):
                yield _awaited(begun.popleft())
        while begun:
            yield _awaited(begun.popleft())
    finally:
        with interrupts.held():
            pool.stop()


def _awaited(future: Future[Done]) -> Done:
    while not future.done():
        wait([future], _SECONDS_BETWEEN_LOOKS)
    return future.result()


class _Worker:
    """One process, seen from outside."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", _START, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},  # the other cores have their own workers
        )
        self.tasks = cast(IO[bytes], self._process.stdin)
        self.results = cast(IO[bytes], self._process.stdout)

    def dismiss(self) -> None:
        with contextlib.suppress(OSError):
            self.tasks.close()

    def await_end(self) -> None:
        try:
            self._process.wait(_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()


class _Pool(Generic[Task, Done]):
    """A thread for each worker, which hands it a task and waits for the result."""

    def __init__(self, work: Callable[[Task], Done], lost: Callable[[Task], Done], workers: int) -> None:
        self._work, self._lost = work, lost
        self._threads = ThreadPoolExecutor(workers)
        self._workers: dict[int, _Worker] = {}  # by thread
        self._hiring = threading.Lock()
        self._has_stopped = False

    def begin(self, task: Task) -> Future[Done]:
        return self._threads.submit(self._do, task)

    def _do(self, task: Task) -> Done:
        thread = threading.get_ident()
        with self._hiring:
            if self._has_stopped:
                return self._lost(task)
            worker = self._workers[thread] = self._workers.get(thread) or _Worker()
        try:
            pickle.dump((self._work, task), worker.tasks)
            worker.tasks.flush()
            return cast(Done, pickle.load(worker.results))
        except (OSError, EOFError, ValueError, pickle.UnpicklingError):
            worker.dismiss()
            worker.await_end()
            worker.results.close()
            with self._hiring:
                del self._workers[thread]
            return self._lost(task)

    def stop(self) -> None:
        with self._hiring:
            self._has_stopped = True
            workers = [*self._workers.values()]
        for worker in workers:
            worker.dismiss()
        for worker in workers:
            worker.await_end()
        self._threads.shutdown(cancel_futures=True)
        for worker in workers:
            worker.results.close()


_Order = tuple[Callable[[object], object], object]


def serve() -> None:
    """A worker's whole life."""
    tasks, results = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Nothing else may touch the pipes. On Windows, loading numpy would wait for the read that is under way.
    nothing = os.open(os.devnull, os.O_RDWR)
    os.dup2(nothing, 0)
    os.dup2(nothing, 1)
    orders: queue.SimpleQueue[_Order | None] = queue.SimpleQueue()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # `_listen` needs it, even where it was being ignored
    with interrupts.caught(), contextlib.suppress(KeyboardInterrupt, OSError):
        threading.Thread(target=_listen, args=(tasks, orders), daemon=True).start()
        for work, task in iter(orders.get, None):
            pickle.dump(work(task), results)
            results.flush()
    os._exit(0)  # a usual exit would wait for the pipe that `_listen` is reading


def _listen(tasks: IO[bytes], orders: "queue.SimpleQueue[_Order | None]") -> None:
    try:
        while True:
            orders.put(pickle.load(tasks))
    finally:
        _thread.interrupt_main(signal.SIGTERM)
        orders.put(None)
