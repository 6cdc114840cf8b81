"""PyInstaller's recipe, the same on every system. installer/build.py runs it."""

import sys
from pathlib import Path

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF

sys.path.insert(0, str(Path(CONF["specpath"]).parent))

from installer import notices
from installer.bootstrap import ROOT
from installer.frozen import contents, windows
from installer.setup_exe import ICON

WINDOWS = sys.platform == "win32"
gdal_data, gdal_libraries = contents.of_gdal()

analysis = Analysis(
    [str(ROOT / "installer" / "frozen" / name) for name in ("start_window.py", "start_cli.py")],
    pathex=[str(ROOT)],
    hiddenimports=[*contents.own_modules(), *contents.HIDDEN_MODULES],
    binaries=[*gdal_libraries, *(windows.cpp_runtime() if WINDOWS else [])],
    datas=[*contents.own_data(), *gdal_data],
    excludes=contents.UNUSED_MODULES,
)
files = contents.prune([*analysis.binaries, *analysis.datas])
# This goes inside the executables, so a change in any module renews numba's cache.
archive = PYZ(analysis.pure)


def program(name, other_script, console):
    return EXE(
        archive,
        [entry for entry in analysis.scripts if entry[0] != other_script],
        [("X utf8", None, "OPTION")],
        name=name,
        console=console,
        icon=str(ICON) if WINDOWS else None,
        version=windows.version_resource(name, console) if WINDOWS else None,
        exclude_binaries=True,
        upx=False,
    )


folder = COLLECT(
    program("eeldesk", "start_cli", console=False),
    program("eeldesk-cli", "start_window", console=True),
    files,
    name="EelDesk",
    upx=False,
)
notices.write(
    Path(folder.name, notices.FILE_NAME),
    [source for _name, source, _kind in (*analysis.pure, *files) if source],
)
