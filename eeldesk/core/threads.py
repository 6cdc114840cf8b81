"""Work spread over the cores. The compiled kernels release the GIL."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from eeldesk.core.monitor import Monitor
from eeldesk.core.text import Label

_MOST = 8
_Item = TypeVar("_Item")
_Done = TypeVar("_Done")


def pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST))


def in_parallel(
    work: Callable[[_Item], _Done],
    items: Sequence[_Item],
    monitor: Monitor | None = None,
    step: Label = "",
) -> list[_Done]:
    """Results in the order of ``items``, whatever the number of cores."""
    threads = pool()
    try:
        done = []
        for result in threads.map(work, items) if len(items) > 1 else map(work, items):
            done.append(result)
            if monitor:
                monitor.report(len(done) / len(items), step)
        return done
    finally:
        threads.shutdown(cancel_futures=True)
