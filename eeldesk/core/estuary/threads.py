"""Simulations spread over the cores. The kernel releases the GIL."""

import os
from concurrent.futures import ThreadPoolExecutor

_MOST = 8


def pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST))
