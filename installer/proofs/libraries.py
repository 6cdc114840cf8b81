"""Each DLL that a frozen Windows program imports is bundled, or is part of Windows.

python -m installer.proofs.libraries FOLDER
"""

import re
import sys
from pathlib import Path

import pefile

from eeldesk import __version__
from installer.proofs import expect

#: In every Windows 10 since version 1809. The Visual C++ runtimes are not.
_OF_WINDOWS = re.compile(
    r"""(api-ms-win-[\w-]+
    | advapi32 | authz | bcrypt | bcryptprimitives | comctl32 | comdlg32 | crypt32
    | d3d9 | d3d11 | d3d12 | dbghelp | dwmapi | dwrite | dxgi | gdi32 | icuuc | imm32 | iphlpapi
    | kernel32 | mpr | mscms | msvcrt | netapi32 | ntdll | ole32 | oleaut32 | rpcrt4 | secur32
    | setupapi | shell32 | shlwapi | ucrtbase | uiautomationcore | user32 | userenv | uxtheme
    | version | winmm | ws2_32 | wtsapi32
    )\.dll""",
    re.VERBOSE,
)


def _opened(path: Path, directory: str) -> pefile.PE:
    binary = pefile.PE(path, fast_load=True)
    entry = pefile.DIRECTORY_ENTRY[f"IMAGE_DIRECTORY_ENTRY_{directory}"]
    binary.parse_data_directories([entry], import_dllnames_only=True)
    return binary


def imports(path: Path) -> set[str]:
    with _opened(path, "IMPORT") as binary:
        return {each.dll.decode().lower() for each in getattr(binary, "DIRECTORY_ENTRY_IMPORT", ())}


def missing(folder: Path) -> dict[str, list[str]]:
    """By DLL, the binaries that import it and would not find it where their loader looks."""
    inside = folder / "_internal"
    binaries = [p for p in folder.rglob("*") if p.suffix.lower() in (".exe", ".dll", ".pyd")]
    found: dict[str, list[str]] = {}
    for path in binaries:
        package = path.relative_to(inside).parts[0] if inside in path.parents else ""
        places = {inside, path.parent, inside / package, inside / f"{package}.libs"}
        places |= {inside / "shiboken6"} if package == "PySide6" else set()
        bundled = {each.name.lower() for each in binaries if each.parent in places}
        for name in imports(path) - bundled:
            if not _OF_WINDOWS.fullmatch(name):
                found.setdefault(name, []).append(path.name)
    return found


def prove(folder: Path) -> None:
    lacking = missing(folder)
    expect(not lacking, f"each imported DLL is bundled or part of Windows {lacking or ''}")
    for name in ("eeldesk.exe", "eeldesk-cli.exe"):
        with _opened(folder / name, "RESOURCE") as binary:
            blocks = getattr(binary, "FileInfo", [[]])[0]
            tables = [table for block in blocks for table in getattr(block, "StringTable", ())]
        words = tables[0].entries if tables else {}
        expect(words.get(b"ProductVersion") == __version__.encode(), f"{name} gives its version")


if __name__ == "__main__":
    prove(Path(sys.argv[1]))
