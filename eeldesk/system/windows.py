"""What only Windows needs. Elsewhere these do nothing."""

import ctypes
import sys
from pathlib import Path

#: Windows 10 version 1809, the oldest that Qt 6 supports. installer/setup_exe.py reads it too.
OLDEST_BUILD = 17763
_ACCESS_LIST = 4  # DACL_SECURITY_INFORMATION


def refuse_old_version() -> None:
    """Say so in a box of Windows' own, since Qt would fail to load."""
    if sys.platform == "win32" and sys.getwindowsversion().build < OLDEST_BUILD:
        from eeldesk.core.text import _
        from eeldesk.system.language import set_language

        set_language()
        message = _("EelDesk needs Windows 10 version 1809 or later.")
        ctypes.windll.user32.MessageBoxW(None, message, "EelDesk", 0x10)
        raise SystemExit(2)


def copy_access_list(source: Path, target: Path) -> None:
    """Who may read and write a file. A new file would have only its folder's list."""
    if sys.platform == "win32":
        system, size = ctypes.windll.advapi32, ctypes.c_ulong()
        system.GetFileSecurityW(str(source), _ACCESS_LIST, None, 0, ctypes.byref(size))
        found = ctypes.create_string_buffer(size.value)
        if system.GetFileSecurityW(str(source), _ACCESS_LIST, found, size, ctypes.byref(size)):
            system.SetFileSecurityW(str(target), _ACCESS_LIST, found)
