"""Reading and writing files so that a failure never costs the previous version."""

import contextlib
import errno
import os
import re
import shutil
import sys
import time
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from eeldesk.core.text import _
from eeldesk.system import windows

_Done = TypeVar("_Done")

#: Waits before each new try at a file, which an antivirus may hold for a moment.
_RETRY_SECONDS = (0.05, 0.1, 0.2, 0.4)
_DRAFT = ".eeldesk-draft"
#: No save lasts this long, so an older temporary file was left by one that was interrupted.
_DRAFT_SECONDS = 3600
MOST_MB = 500
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


class FileError(Exception):
    """A file could not be read or written. The message is for the user."""


def write_safely(path: Path, data: bytes) -> None:
    """Write beside ``path``, sync, then replace it. Raises `FileError` and leaves it as it was."""
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".{uuid.uuid4().hex[:8]}{_DRAFT}")
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            _copy_permissions(path, draft)
        _patiently(lambda: os.replace(draft, path))
    except OSError as error:
        raise FileError(_why_not_written(path, error)) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink(missing_ok=True)
    with contextlib.suppress(OSError):
        now = path.stat().st_mtime  # A shared drive has its own clock.
        for left in path.parent.glob(f".????????{_DRAFT}"):
            if now - left.stat().st_mtime > _DRAFT_SECONDS:
                left.unlink()


def read_patiently(path: Path) -> bytes | None:
    """The content, or None if there is no such file. Raises `FileError`."""
    try:
        if path.stat().st_size <= MOST_MB * 10**6:
            return _patiently(path.read_bytes)
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        message = _("“{file}” could not be read: {reason}.", file=path, reason=error.strerror)
        raise FileError(message) from error
    raise FileError(_("“{file}” is larger than the limit of {n:,} MB.", file=path, n=MOST_MB))


def _patiently(attempt: Callable[[], _Done]) -> _Done:
    for seconds in _RETRY_SECONDS:
        try:
            return attempt()
        except PermissionError:
            time.sleep(seconds)
    return attempt()


def _copy_permissions(path: Path, draft: Path) -> None:
    shutil.copymode(path, draft)
    if sys.platform == "win32":
        windows.copy_access_list(path, draft)
    else:
        os.chown(draft, -1, path.stat().st_gid)


def _why_not_written(path: Path, error: OSError) -> str:
    if isinstance(error, PermissionError):
        reason = _(
            "It is open in another program, such as Excel, or it is read-only. "
            "Close it there, or choose another name."
        )
    elif error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        reason = _("The disk is full. Free some space, or choose another disk.")
    elif isinstance(error, FileNotFoundError):
        reason = _("Its folder does not exist. Choose another folder.")
    else:
        reason = f"{error.strerror or error}."
    return _("“{file}” could not be written. {reason} Nothing was lost.", file=path, reason=reason)


def safe_file_name(name: str) -> str:
    """``name`` as Windows accepts it for a file, accents and spaces kept."""
    cleaned = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", name)[:100].strip(" .")
    return f"_{cleaned}" if not cleaned or _RESERVED.fullmatch(cleaned) else cleaned
