"""What the window and the command line both do before anything else."""

import contextlib
import io
import os
import sys
import uuid
from pathlib import Path

import eeldesk
from eeldesk.system.folders import user_folder


def prepare() -> None:
    """Make the process safe to run without a console and from a folder it may not write in.

    The libraries read these settings when they are imported, so this comes first.
    """
    _prepare_streams()
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
    frozen = getattr(sys, "frozen", False)
    if frozen or not _is_writable(Path(eeldesk.__file__).parent):
        with contextlib.suppress(OSError):  # numba then falls back on a folder of its own
            _move_cache(frozen)


def _prepare_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _is_writable(folder: Path) -> bool:
    # On Windows, os.access calls every folder writable, and tempfile, believing it, keeps trying.
    probe = folder / f".{uuid.uuid4().hex[:8]}.probe"
    try:
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError:
        return False
    return True


def _move_cache(frozen: bool) -> None:
    # Once frozen, numba stamps its cache with a hash of the executable. An upgrade thus renews
    # it, and the window and the command line would discard each other's if they shared one.
    program = f"{Path(sys.executable).stem}-{eeldesk.__version__}"
    os.environ["NUMBA_CACHE_DIR"] = str(user_folder("cache", "numba", program))
    if frozen:
        locators = "eeldesk.system.kernel_cache.FrozenLocator,UserWideCacheLocator"
        os.environ["NUMBA_CACHE_LOCATOR_CLASSES"] = locators
