"""A file that colleagues may have open, or may have changed."""

import hashlib
import os
import platform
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


def _is_in_use(marker: Path, process: str) -> bool:
    """Whether the program that wrote a marker on this computer still runs."""
    if sys.platform != "win32":
        return not os.path.isdir("/proc") or (
            process.isdecimal() and os.path.isdir(f"/proc/{process}")
        )
    try:
        marker.open("r+b").close()
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def _computer(marker: Path) -> str | None:
    """Whose marker it is. None if there is none, or if a crash on this computer left it."""
    try:
        with marker.open(encoding="utf-8", errors="replace") as file:
            process, _program, name, *_rest = [*file.read(1000).split("\n"), "", ""]
    except OSError:
        return "?" if os.path.exists(marker) else None
    here = os.environ.get("COMPUTERNAME") or platform.node()
    # Whether a program on another computer still runs cannot be told.
    is_elsewhere = name.casefold() not in (here.casefold(), "")
    return (name or "?") if is_elsewhere or _is_in_use(marker, process) else None


def free_markers(path: Path) -> list[Path]:
    """Those that no window holds, on this computer or another."""
    return [marker for marker in markers(path) if _computer(marker) is None]


def signature(marker: Path) -> bytes | None:
    """What a marker says of the window that wrote it. None if it cannot be read."""
    try:
        return marker.read_bytes()
    except OSError:
        return None


def held_elsewhere(path: Path, own: Path | None = None) -> str | None:
    """A warning if a window has ``path`` open, other than the one whose marker is ``own``."""
    for marker in markers(path):
        if marker != own and (computer := _computer(marker)):
            return _(
                "“{file}” is open in another EelDesk, on the computer “{computer}”. "
                "If you both save it, one of you will lose work. If nobody has it open there, "
                "delete the file “{marker}” beside it.",
                marker=marker.name,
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
