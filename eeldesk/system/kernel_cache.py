"""Where the frozen program keeps compiled functions. `startup.prepare` names it to numba."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Self

from numba.core.caching import UserProvidedCacheLocator


class FrozenLocator(UserProvidedCacheLocator):
    """``NUMBA_CACHE_DIR``, for functions that have no source file.

    numba would ignore that setting for them, and use a folder named after the working directory,
    so that each project opened by a double click would be compiled for anew.
    """

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> Self | None:
        locator = cls(py_func, py_file)
        try:
            locator.ensure_cache_path()
        except OSError:
            return None
        return locator

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return ".".join(Path(py_file).parent.parts[-3:])
