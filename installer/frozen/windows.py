"""What the recipe adds on Windows."""

from pathlib import Path
from typing import Any

from eeldesk import __version__


def cpp_runtime() -> list[tuple[str, str]]:
    """For numba, beside the Python library, where Windows looks whether or not Qt is loaded."""
    import shiboken6

    folder = Path(shiboken6.__file__).parent
    return [(str(folder / name), ".") for name in ("msvcp140.dll", "vcomp140.dll")]


def version_resource(name: str, console: bool) -> Any:
    """What Explorer's Properties, the Task Manager and inventory tools show."""
    from PyInstaller.utils.win32 import versioninfo as resource

    numbers = (*(int(part) for part in __version__.split(".")), 0)
    words = {
        "FileDescription": "EelDesk command line" if console else "EelDesk",
        "FileVersion": __version__,
        "InternalName": name,
        "OriginalFilename": f"{name}.exe",
        "ProductName": "EelDesk",
        "ProductVersion": __version__,
    }
    table = resource.StringTable("040904B0", [resource.StringStruct(*w) for w in words.items()])
    return resource.VSVersionInfo(
        ffi=resource.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[
            resource.StringFileInfo([table]),
            resource.VarFileInfo([resource.VarStruct("Translation", [0x0409, 1200])]),
        ],
    )
