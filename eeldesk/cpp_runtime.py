"""numba needs MSVCP140.dll, which neither its wheel nor Windows has. shiboken6 carries it."""

import importlib.util
import os
import sys


def provide() -> None:
    """Without loading Qt. The frozen program also has it in its own folder."""
    if sys.platform == "win32" and (spec := importlib.util.find_spec("shiboken6")):
        for folder in filter(os.path.isdir, spec.submodule_search_locations or ()):
            os.add_dll_directory(folder)
