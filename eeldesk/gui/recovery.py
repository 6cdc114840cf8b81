"""Autosave: a copy of unsaved work in the user's folder, offered back after a crash."""

import contextlib
import datetime as dt
import uuid
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from eeldesk.gui.session import Session
from eeldesk.project import storage
from eeldesk.system.files import FileError, write_safely
from eeldesk.system.folders import user_folder
from eeldesk.system.sharing import markers

DELAY_MS = 15_000


def lock_at(marker: Path) -> QLockFile:
    """A lock that lapses with the process that holds it, and never with time."""
    lock = QLockFile(str(marker))
    lock.setStaleLockTime(0)
    return lock


@dataclass(frozen=True)
class Copy:
    path: Path

    @property
    def origin_note(self) -> Path:
        return self.path.with_suffix(".origin")

    @property
    def origin(self) -> Path | None:
        """The project's own file, if it had one."""
        with contextlib.suppress(OSError, ValueError):
            text = self.origin_note.read_text(encoding="utf-8")
            return Path(text) if text else None
        return None

    @property
    def written(self) -> dt.datetime:
        return dt.datetime.fromtimestamp(self.path.stat().st_mtime)

    def discard(self) -> None:
        for path in (self.path, self.origin_note):
            with contextlib.suppress(OSError):
                path.unlink()


def abandoned_copies() -> list[Copy]:
    """Those whose program is no longer running, newest first."""
    found = []
    for path in user_folder("recovery").glob("*" + storage.SUFFIX):
        lock = lock_at(markers(path)[0])
        if lock.tryLock(0):
            lock.unlock()
            found.append(Copy(path))
    return sorted(found, key=lambda copy: copy.written, reverse=True)


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self._copy = Copy(user_folder("recovery") / (uuid.uuid4().hex + storage.SUFFIX))
        self._lock = lock_at(markers(self._copy.path)[0])
        self._lock.tryLock(0)
        self.timer = QTimer(self)
        self.timer.setSingleShot(True)
        self.timer.setInterval(DELAY_MS)
        self.timer.timeout.connect(self.write)
        session.changed.connect(self._schedule)
        session.progressed.connect(self._schedule)

    def _schedule(self) -> None:
        if not self._session.unsaved:
            self.timer.stop()
            self._copy.discard()
        elif not self.timer.isActive():
            self.timer.start()

    def write(self) -> bool:
        """Whether everything is now on disk, here or in the project's own file."""
        try:
            if self._session.unsaved:
                write_safely(self._copy.origin_note, str(self._session.path or "").encode())
                write_safely(self._copy.path, storage.encode(self._session.workspace))
        except FileError as error:
            self.failed.emit(str(error))
            return False
        return True

    def close(self) -> None:
        self.timer.stop()
        self._copy.discard()
        self._lock.unlock()
