"""Writing files so that a failure never costs the previous version."""

import contextlib
import errno
import os
import re
import shutil
import time
import uuid
from pathlib import Path

from eeldesk.core.text import _

#: Waits before each new try at replacing a file, which an antivirus may hold for a moment.
_RETRY_SECONDS = (0.05, 0.1, 0.2, 0.4)
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


class FileError(Exception):
    """A file could not be read or written. The message is for the user."""


def write_safely(path: Path, data: bytes) -> None:
    """Write beside ``path``, sync, then replace it. Raises `FileError` and leaves it as it was."""
    path = Path(os.path.realpath(path))
    draft = path.with_name(f".{uuid.uuid4().hex[:8]}.eeldesk-draft")
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(path, draft)
        _replace(draft, path)
    except OSError as error:
        raise FileError(_why_not_written(path, error)) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink(missing_ok=True)


def _replace(draft: Path, path: Path) -> None:
    for seconds in _RETRY_SECONDS:
        try:
            return os.replace(draft, path)
        except PermissionError:
            time.sleep(seconds)
    os.replace(draft, path)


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
