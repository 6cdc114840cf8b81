"""Opening and saving the project, with the questions that keep work from being lost."""

import contextlib
import hashlib
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject
from PySide6.QtWidgets import QFileDialog, QWidget

from eeldesk.core.text import _, format_date
from eeldesk.gui import preferences, recovery
from eeldesk.gui.look import plain
from eeldesk.gui.session import Session
from eeldesk.project import storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.system.files import FileError, safe_file_name
from eeldesk.system.folders import bundled


def _content_digest(path: Path) -> bytes | None:
    try:
        return hashlib.sha256(path.read_bytes()).digest()
    except OSError:
        return None


def _file_types() -> str:
    return _("EelDesk projects") + f" (*{storage.SUFFIX})"


def choose_target(window: QWidget, title: str, proposed: Path, file_types: str) -> Path | None:
    """Ask where to write. The name always ends as ``proposed`` does."""
    name, _filter = QFileDialog.getSaveFileName(window, title, str(proposed), file_types)
    if not name or name.lower().endswith(proposed.suffix):
        return Path(name) if name else None
    path = Path(name + proposed.suffix)
    question = _("“{file}” already exists.", file=path.name)
    return None if path.exists() and plain.ask(window, question, [_("Replace")]) is None else path


class Filing(QObject):
    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        self.autosave = recovery.Autosave(session, self)
        self._lock: QLockFile | None = None
        #: The file's content when it was last read or written here.
        self._known: bytes | None = None

    def start(self, project: Node, unsaved: bool = False) -> bool:
        if not self.may_leave():
            return False
        self._hold(None)
        self._session.open(Workspace(project), None, unsaved)
        return True

    def choose_and_open(self) -> None:
        types = f"{_file_types()};;" + _("Backups") + f" (*{storage.SUFFIX}.bak)"
        folder = str(preferences.start_folder())
        name, _filter = QFileDialog.getOpenFileName(self._window, _("Open"), folder, types)
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> bool:
        """Examples and backups open as copies, so that saving never writes over them."""
        path = path.absolute()
        if not self.may_leave():
            return False
        known = _content_digest(path)
        try:
            workspace = storage.load(path)
        except FileError as error:
            plain.tell(self._window, str(error))
            return False
        as_copy = path.suffix == ".bak" or path.resolve().parent == bundled("projects")
        if not as_copy and (holder := self._holder(path)):
            answer = plain.ask(self._window, holder, [_("Open a copy"), _("Open anyway")])
            if answer is None:
                return False
            as_copy = answer == 0
        self._hold(None if as_copy else path, known)
        self._session.open(workspace, None if as_copy else path)
        return True

    def save(self) -> bool:
        path = self._session.path
        if path is None:
            return self.save_as()
        if self.changed_on_disk():
            question = _(
                "“{file}” was changed by someone else since you opened it. "
                "Saving over it would replace their work with yours.",
                file=path.name,
            )
            answer = plain.ask(self._window, question, [_("Save under another name"), _("Replace")])
            if answer != 1:
                return answer == 0 and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        name = safe_file_name(str(self._session.project.name)) + storage.SUFFIX
        proposed = (self._session.path or preferences.start_folder() / name).with_suffix(
            storage.SUFFIX
        )
        path = choose_target(self._window, _("Save as"), proposed, _file_types())
        if path is None:
            return False
        holder = self._holder(path)
        if holder and plain.ask(self._window, holder, [_("Replace")]) is None:
            return False
        return self._write(path)

    def changed_on_disk(self) -> bool:
        path = self._session.path
        return path is not None and _content_digest(path) not in (self._known, None)

    def may_leave(self) -> bool:
        if not self._session.unsaved:
            return True
        question = _("“{name}” has changes that are not saved.", name=self._session.project.name)
        answer = plain.ask(self._window, question, [_("Save"), _("Discard the changes")])
        return self.save() if answer == 0 else answer == 1

    def offer_recovery(self) -> bool:
        """Whether the user took back work that a crash left. Cancel keeps it for later."""
        for copy in recovery.abandoned_copies():
            try:
                workspace = storage.load(copy.path)
            except FileError as error:
                if plain.ask(self._window, str(error), [_("Keep"), _("Delete")]) == 1:
                    copy.discard()
                continue
            question = _(
                "EelDesk closed before “{name}” was saved. A copy from {day} at {time} was kept.",
                name=workspace.project.name,
                day=format_date(copy.written.date()),
                time=copy.written.strftime("%H:%M"),
            )
            answer = plain.ask(self._window, question, [_("Recover it"), _("Delete the copy")])
            if answer == 1:
                copy.discard()
            elif answer == 0:
                self._recover(workspace, copy)
                return True
        return False

    def _recover(self, workspace: Workspace, copy: recovery.Copy) -> None:
        # If the file was saved again after the copy, or is in use, the copy must not replace it.
        origin = copy.origin
        with contextlib.suppress(OSError):
            if origin and origin.stat().st_mtime > copy.path.stat().st_mtime:
                origin = None
        if origin and self._holder(origin):
            origin = None
        self._hold(origin, _content_digest(origin) if origin else None)
        self._session.open(workspace, origin, unsaved=True)
        if self.autosave.write():
            copy.discard()

    def close(self) -> None:
        self._hold(None)
        self.autosave.close()

    def _write(self, path: Path) -> bool:
        workspace = self._session.workspace
        try:
            written = storage.save(workspace, path)
        except FileError as error:
            plain.tell(self._window, str(error))
            return False
        self._hold(path, hashlib.sha256(written).digest())
        self._session.mark_saved(workspace, path)
        return True

    def _holder(self, path: Path) -> str | None:
        """A warning if someone else has ``path`` open. A read-only folder gives none."""
        if self._lock and self._lock.isLocked() and path == self._session.path:
            return None
        lock = recovery.lock_beside(path)
        if lock.tryLock(0) or lock.error() != QLockFile.LockError.LockFailedError:
            lock.unlock()
            return None
        _process, computer, _program = lock.getLockInfo()
        return _(
            "“{file}” is open in another EelDesk, on the computer “{computer}”. "
            "If you both save it, one of you will lose work.",
            file=path.name,
            computer=computer or "?",
        )

    def _hold(self, path: Path | None, known: bytes | None = None) -> None:
        if self._lock:
            self._lock.unlock()
        self._lock, self._known = None, known
        if path:
            self._lock = recovery.lock_beside(path)
            # A lock that is still there has been overruled by the user, or left by a crash.
            if not self._lock.tryLock(0) and self._lock.removeStaleLockFile():
                self._lock.tryLock(0)
            preferences.remember_file(path)
