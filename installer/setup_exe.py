"""Compile ``eeldesk.nsi`` around a program folder."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from eeldesk.system.windows import OLDEST_BUILD
from installer.bootstrap import ROOT

ICON = ROOT / "resources" / "icons" / "eeldesk.ico"
#: NSIS for Windows makes only 32-bit installers, which a 64-bit Wine cannot run.
TARGET = "x86-unicode" if sys.platform == "win32" else "amd64-unicode"


def makensis() -> str:
    usual = os.path.expandvars(r"%ProgramFiles(x86)%\NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if found is None:
        how = "winget install NSIS.NSIS" if sys.platform == "win32" else "apt-get install nsis"
        raise SystemExit(f"NSIS 3.08 or later is needed. Install it with: {how}")
    return found


def removals(payload: Path) -> str:
    """The uninstaller's lines: each file, and each folder after what it holds."""
    lines = []
    for path in sorted(payload.rglob("*"), reverse=True):
        name = "\\".join(path.relative_to(payload).parts).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def build(payload: Path, version: str, output: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        listed = Path(scratch, "removals.nsh")
        listed.write_text(removals(payload), encoding="utf-8")
        defines = {
            "VERSION": version,
            "PAYLOAD": payload.resolve(),
            "SIZE_KB": size_bytes(payload) // 1024,
            "REMOVALS": listed,
            "OLDEST_BUILD": OLDEST_BUILD,
            "ICON": ICON,
            "OUTPUT": output.resolve(),
            "TARGET": TARGET,
        }
        command = [makensis(), "-V2", "-WX", "-INPUTCHARSET", "UTF8"]
        command += [f"-D{name}={value}" for name, value in defines.items()]
        script = str(ROOT / "installer" / "eeldesk.nsi")
        subprocess.run([*command, script], check=True, env=os.environ | {"LC_ALL": "C.UTF-8"})


def size_bytes(folder: Path) -> int:
    return sum(path.lstat().st_size for path in folder.rglob("*") if not path.is_dir())
