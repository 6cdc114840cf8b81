"""What is remembered between starts: language, theme, files, folders, the window's size."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from eeldesk.system.folders import user_folder

_MOST_RECENT = 8


def settings() -> QSettings:
    return QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat)


def choice(name: str) -> str:
    """The ``language`` or the ``theme``."""
    return str(settings().value(name, "system"))


def recent_files() -> list[Path]:
    stored = settings().value("recent") or []
    return [Path(each) for each in (stored if isinstance(stored, list) else [str(stored)])]


def remember_file(path: Path) -> None:
    paths = dict.fromkeys([path.absolute(), *recent_files()])
    settings().setValue("recent", [str(each) for each in paths][:_MOST_RECENT])


def start_folder() -> Path:
    """Where a file dialog opens."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return next((path.parent for path in recent_files()), Path(documents))


def import_folder() -> Path:
    """That of the last file imported, if it is still there."""
    folder = str(settings().value("import_folder", ""))
    return Path(folder) if os.path.isdir(folder) else start_folder()


def remember_import(path: Path) -> None:
    settings().setValue("import_folder", str(path.absolute().parent))
