"""A file that colleagues may have open, or may have changed."""

import hashlib
import os
import socket
import sys
from dataclasses import dataclass
from pathlib import Path

from eeldesk.core.text import _
from eeldesk.system.files import read_patiently

_MOST_HOLDERS = 8


def markers(path: Path) -> list[Path]:
    """Each window that has ``path`` open holds one of these, in the format of Qt's lock files."""
    numbers = ("", *(f".{n}" for n in range(2, _MOST_HOLDERS + 1)))
    return [Path(f"{path}{number}.lock") for number in numbers]


def _is_locked(marker: Path) -> bool:
    try:
        with marker.open("r+b" if sys.platform == "win32" else "rb") as file:
            if sys.platform != "win32":
                import fcntl

                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, PermissionError | BlockingIOError)
    return False


def _computer(marker: Path) -> str | None:
    """Whose marker it is. None if there is none, or if a crash on this computer left it."""
    try:
        with marker.open(encoding="utf-8", errors="replace") as file:
            name = [*file.read(1000).split("\n"), "", ""][2]
    except OSError:
        return "?" if _is_locked(marker) and os.path.exists(marker) else None
    here = {socket.gethostname().casefold(), os.environ.get("COMPUTERNAME", "").casefold(), ""}
    # A synchronised folder carries the marker from one computer to another, but not its lock.
    return (name or "?") if name.casefold() not in here or _is_locked(marker) else None


def held_elsewhere(path: Path, own: Path | None = None) -> str | None:
    """A warning if a window has ``path`` open, other than the one whose marker is ``own``."""
    for marker in markers(path):
        if marker != own and (computer := _computer(marker)):
            return _(
                "“{file}” is open in another EelDesk, on the computer “{computer}”. "
                "If you both save it, one of you will lose work.",
                file=path.name,
                computer=computer,
            )
    return None


@dataclass(frozen=True)
class Seen:
    """A file's content when it was last read or written here."""

    path: Path
    #: None if there was no file.
    digest: bytes | None

    @classmethod
    def of(cls, path: Path, content: bytes | None) -> "Seen":
        return cls(path, None if content is None else hashlib.sha256(content).digest())

    @classmethod
    def now(cls, path: Path) -> "Seen":
        """Raises `FileError` if the file is there but cannot be read."""
        return cls.of(path, read_patiently(path))

    def changed(self) -> bool:
        """Whether saving would replace somebody's work. Raises `FileError` if unreadable."""
        return Seen.now(self.path).digest not in (self.digest, None)
