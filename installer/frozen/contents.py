"""What the frozen program holds, beyond and short of what PyInstaller would choose."""

import re
from pathlib import Path

from installer.bootstrap import ROOT

#: PyInstaller's (name in the program folder, source, kind).
Entry = tuple[str, str, str]

#: Loaded at run time in a way that PyInstaller cannot follow.
HIDDEN_MODULES = [
    *("nutpie._lib", "arro3.core"),
    *(f"pyogrio._{name}" for name in ("err", "geometry", "io", "ogr", "vsi")),
]
#: Imported by some library for a feature that EelDesk does not use.
UNUSED_MODULES = [
    # Of nutpie, only the compiled sampler is loaded.
    *("arviz", "matplotlib", "obstore", "pyarrow", "xarray", "zarr"),
    *("h5py", "hypothesis", "IPython", "mypy", "odf", "PIL", "pygments", "pytest", "rich"),
    *("pkg_resources", "readline", "setuptools", "ssl", "tkinter", "yaml"),
    *("pyqtgraph.examples", "pyqtgraph.opengl", "PySide6.QtDBus", "PySide6.QtNetwork"),
]
_UNUSED_FILES = re.compile(
    r"""
      .*\.(pyi|pyx|pxd|pxi|h|cc|lib|a)$
    | babel/locale-data/(?!(root|en|fr)[._])
    | PySide6/opengl32sw\.dll
    | pyogrio/(tests/|.*\.c$) | pyproj/.*\.(c|cmake)$
    | numba/np/ufunc/tbbpool
    | PySide6/(Qt/)?translations/(?!qtbase_(en|fr)\.)
    | PySide6/(Qt/)?plugins/(?!
          platforms/(lib)?q(windows|xcb|offscreen)\.
        | imageformats/(lib)?q(ico|jpeg|svg)\.
        | iconengines/ | styles/ | platforminputcontexts/libcompose
      )
    """,
    re.VERBOSE,
)
#: Qt's libraries and those of Linux, kept only if something that is kept links to them.
_ON_DEMAND = re.compile(r"PySide6.*Qt6\w+\.(dll|so\.6)$|lib(?!python)[^/]*\.so[.\d]*$")


def own_modules() -> list[str]:
    """All of them: models and tasks are imported by name, which PyInstaller cannot follow."""
    files = sorted((ROOT / "eeldesk").rglob("*.py"))
    names = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in files)
    return [name.removesuffix(".__init__") for name in names]


def own_data() -> list[tuple[str, str]]:
    """Where `eeldesk.system.folders.bundled` looks, as in the wheel."""
    return [
        (str(ROOT / "resources"), "eeldesk/_bundled/resources"),
        (str(ROOT / "docs"), "eeldesk/_bundled/docs"),
        (str(ROOT / "projects" / "*.eeldesk"), "eeldesk/_bundled/projects"),
    ]


def of_gdal() -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
    """The data and the libraries of pyogrio. Shapely and pyproj have hooks that collect theirs."""
    from PyInstaller.utils.hooks import collect_data_files, collect_delvewheel_libs_directory

    data = collect_data_files("pyogrio", includes=["gdal_data/*", "proj_data/*"])
    found: tuple[list[tuple[str, str]], list[tuple[str, str]]]
    found = collect_delvewheel_libs_directory("pyogrio", datas=data, binaries=[])
    return found


def is_unused(name: str) -> bool:
    return _UNUSED_FILES.match(name.replace("\\", "/")) is not None


def prune(entries: list[Entry]) -> list[Entry]:
    from PyInstaller.depend.bindepend import get_imports

    entries = [entry for entry in entries if not is_unused(entry[0])]
    kept = [entry for entry in entries if not _ON_DEMAND.match(entry[0])]
    spare = set(entries) - set(kept)
    for _name, source, kind in kept:  # the list grows as libraries are found to be needed
        if kind in ("BINARY", "EXTENSION"):
            linked = {Path(name).name.lower() for name, _path in get_imports(source)}
            needed = {entry for entry in spare if Path(entry[0]).name.lower() in linked}
            kept.extend(sorted(needed))
            spare -= needed
    return kept
