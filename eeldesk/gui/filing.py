"""Opening and saving the project, with the questions that keep work from being lost."""

import contextlib
import threading
from pathlib import Path

import shiboken6
from PySide6.QtCore import QLockFile, QObject, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from eeldesk.core.text import _, format_date
from eeldesk.gui import preferences, recovery
from eeldesk.gui.look import plain
from eeldesk.gui.session import Session
from eeldesk.project import storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.system import sharing
from eeldesk.system.files import FileError, safe_file_name
from eeldesk.system.folders import bundled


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


class _Marker:
    """This window's lock file beside a project. It never removes that of another window."""

    def __init__(self) -> None:
        self._lock: QLockFile | None = None
        self._signature: bytes | None = None

    @property
    def own(self) -> Path | None:
        """None too if someone deleted the marker and a colleague's now has its name."""
        marker = Path(self._lock.fileName()) if self._lock else None
        return marker if marker and sharing.signature(marker) in (self._signature, None) else None

    def take(self, path: Path) -> None:
        """If a colleague holds a marker, this window takes the next one."""
        for marker in sharing.free_markers(path):
            if (lock := recovery.lock_at(marker)).tryLock(0):
                self._lock, self._signature = lock, sharing.signature(marker)
                return

    def release(self) -> None:
        if self._lock and self.own:
            self._lock.unlock()
        elif self._lock:
            # Qt deletes the file of that name when the lock is destroyed, so it must never be.
            shiboken6.invalidate(self._lock)
        self._lock = None


class Filing(QObject):
    #: `look_at_disk` found that someone else has changed the file.
    changed_elsewhere = Signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        self.autosave = recovery.Autosave(session, self)
        self._marker = _Marker()
        self._seen: sharing.Seen | None = None
        self._looking = threading.Thread()
        #: The file's size and time when it was last found unchanged.
        self._stamp: tuple[int, int] | None = None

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
        try:
            workspace, seen = storage.read(path)
        except FileError as error:
            plain.tell(self._window, str(error))
            return False
        as_copy = path.suffix == ".bak" or path.resolve().parent == bundled("projects")
        if not as_copy and (holder := self._holder(path)):
            answer = plain.ask(self._window, holder, [_("Open a copy"), _("Open anyway")])
            if answer is None:
                return False
            as_copy = answer == 0
        self._hold(None if as_copy else seen)
        self._session.open(workspace, None if as_copy else path)
        self._tell_damage(workspace, path)
        return True

    def _tell_damage(self, workspace: Workspace, path: Path) -> None:
        if said := storage.about_damage(workspace, path):
            plain.tell(self._window, "\n\n".join(map(str, said)))

    def save(self) -> bool:
        path = self._session.path
        if path is None:
            return self.save_as()
        try:
            changed = self.changed_on_disk()
        except FileError as error:
            answer = plain.ask(self._window, str(error), [_("Save under another name")])
            return answer == 0 and self.save_as()
        if changed:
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
        """Raises `FileError` if the file cannot be read."""
        return self._seen is not None and self._seen.changed()

    def look_at_disk(self) -> None:
        """Off the window's thread, since a shared drive may be slow or gone."""
        if self._seen and not self._looking.is_alive():
            self._looking = threading.Thread(target=self._look, args=(self._seen,), daemon=True)
            self._looking.start()

    def _look(self, seen: sharing.Seen) -> None:
        # A file error can wait for the next save. A RuntimeError means the window closed.
        with contextlib.suppress(OSError, FileError, RuntimeError):
            status = seen.path.stat()
            stamp = (status.st_size, status.st_mtime_ns)
            if stamp == self._stamp or not seen.changed():
                self._stamp = stamp
            elif seen is self._seen:
                self.changed_elsewhere.emit()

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
            if names := [each.name for each in workspace.kept]:
                question += " " + _("It holds these archived assessments: {names}.", names=names)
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
        seen = None
        with contextlib.suppress(OSError, FileError):
            newer = (
                origin and origin.exists() and origin.stat().st_mtime > copy.path.stat().st_mtime
            )
            if origin and not newer and not self._holder(origin):
                seen = sharing.Seen.now(origin)
        self._hold(seen)
        self._session.open(workspace, seen.path if seen else None, unsaved=True)
        self._tell_damage(workspace, copy.path)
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
        self._hold(sharing.Seen.of(path, written))
        self._session.mark_saved(workspace, path)
        return True

    def _holder(self, path: Path) -> str | None:
        return sharing.held_elsewhere(path, self._marker.own)

    def _hold(self, seen: sharing.Seen | None) -> None:
        self._marker.release()
        self._seen, self._stamp = seen, None
        if seen:
            self._marker.take(seen.path)
            preferences.remember_file(seen.path)
