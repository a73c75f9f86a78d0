"""Long work, shared among processes, with a progress bar."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from railway.core.clock import Callback
from railway.core.errors import InputError, quoted

T = TypeVar("T")
MOST_WORKERS = 256


def in_parallel(
    work: Callable[..., T], jobs: Sequence[Sequence[Any]], title: str, workers: int | None = None
) -> list[T]:
    """`work(*job)` for each job, in order. By default there is a worker for each core."""
    from joblib import Parallel, cpu_count, delayed

    if workers is not None and (type(workers) is not int or not 1 <= workers <= MOST_WORKERS):
        raise InputError(f"workers: give a number from 1 to {MOST_WORKERS}, not {quoted(workers)}.")
    count, done = workers or cpu_count(), []
    pool = Parallel(count, return_as="generator")
    with _progress(title, len(jobs)) as advance:
        with _deaf():
            results = pool(delayed(work)(*job) for job in jobs)
        for result in results:
            done.append(result)
            advance()
    return done


@contextmanager
def _deaf() -> Iterator[None]:
    """Workers started now ignore Ctrl-C, and print no traceback. joblib ends them for us."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    before = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


@contextmanager
def _progress(title: str, total: int) -> Iterator[Callback]:
    shell = "IPython" in sys.modules and sys.modules["IPython"].get_ipython()
    if hasattr(shell, "kernel"):
        from trainstop.studies.bar import show_bar

        yield show_bar(title, total)
        return
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as progress:
        task = progress.add_task(title, total=total)
        yield lambda: progress.advance(task)
