"""Where the program's own files are, and where it may write."""

import os
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent.parent


def bundled(*parts: str) -> Path:
    """A path under ``resources``, ``projects`` or ``docs``, in a checkout, a wheel or a build."""
    shipped = _PACKAGE / "_bundled"
    return (shipped if shipped.is_dir() else _PACKAGE.parent).joinpath(*parts)


def user_folder(*parts: str) -> Path:
    """A folder for settings, logs, recovery copies and caches. ``EELDESK_HOME`` moves it."""
    home = os.environ.get("EELDESK_HOME") or platformdirs.user_data_dir("EelDesk", appauthor=False)
    folder = Path(home).joinpath(*parts)
    folder.mkdir(parents=True, exist_ok=True)
    return folder
