"""Compiles the kernels, and keeps their machine code only while their sources stand.

numba builds constants and helpers into a kernel, but notices a change only in the kernel's own
file. Here the cache also depends on each EelDesk module that the kernel's module imports, directly
or not. The frozen program has no source files: its cache depends on the executable, which holds
every module.

This module imports numba, so only kernels import it.
"""

import ast
import hashlib
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

import numba
from numba.core import caching

import eeldesk

#: Use these in place of numba's own decorators. Neither uses fastmath, with which fresh and cached
#: code round differently, so that the same inputs give two results.
kernel = partial(numba.njit, cache=True, nogil=True)
c_function = partial(numba.cfunc, cache=True)


def _source_file(module: str) -> Path | None:
    package, *parts = module.split(".")
    if package == eeldesk.__name__:
        for path in (Path(folder, *parts) for folder in eeldesk.__path__):
            for file in (path / "__init__.py", path.with_suffix(".py")):
                if file.is_file():
                    return file
    return None


def _imported_by(source: bytes) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            # In ``from package import name``, the name may itself be a module.
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


@cache
def _digest_of_sources(module: str) -> bytes:
    sources: dict[str, bytes] = {}
    pending = [module]
    while pending:
        name = pending.pop()
        if name not in sources and (file := _source_file(name)):
            sources[name] = file.read_bytes()
            pending += _imported_by(sources[name])
    return hashlib.sha256(repr(sorted(sources.items())).encode()).digest()


class _StampedWithImports:
    """Changes one of numba's cache locators, for EelDesk's functions only."""

    _module: str

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> Any:
        if _source_file(py_func.__module__ or "") is None:
            return None
        if locator := super().from_function(py_func, py_file):  # type: ignore[misc]
            locator._module = py_func.__module__
        return locator

    def get_source_stamp(self) -> bytes:
        return _digest_of_sources(self._module)


# numba tries its locators in order. These use the same folders as its own, and come before them.
caching.CacheImpl._locator_classes[:0] = [
    type(locator.__name__, (_StampedWithImports, locator), {})
    for locator in (
        caching.UserProvidedCacheLocator,
        caching.InTreeCacheLocator,
        caching.UserWideCacheLocator,
    )
]
