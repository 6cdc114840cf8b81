"""The licences of the other people's software that the frozen program holds."""

import os
import platform
import re
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

FILE_NAME = "THIRD-PARTY-NOTICES.txt"
_TEXTS = Path(__file__).with_name("third_party")
_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|copyright|notice)(?!.*\.pyc?$)", re.IGNORECASE)
#: For wheels that come without the text of their licence, or of a library that they hold.
_SUPPLIED = {
    "arro3-core": ("Apache-2.0.txt",),
    "pyogrio": ("LGPL-2.1.txt", "MPL-1.1.txt", "Apache-2.0.txt"),
    "PySide6_Essentials": ("LGPL-3.0.txt", "GPL-3.0.txt"),
    "shiboken6": ("LGPL-3.0.txt", "GPL-3.0.txt"),
}
_PREFACE = """\
Third-party software in EelDesk

EelDesk is delivered with the software below, each under its own licence.

Qt, PySide6 and Shiboken (copyright The Qt Company Ltd. and others) are used unmodified, under
the GNU Lesser General Public License version 3. They are separate libraries in the _internal
folder, which you may replace with your own build. Their source code is at
https://download.qt.io/official_releases/ and the notices of the code that Qt itself includes
are at https://doc.qt.io/qt-6/licenses-used-in-qt.html

Maps are read with GDAL and PROJ (MIT licence), and GEOS (GNU Lesser General Public License
version 2.1), which come unmodified with pyogrio, pyproj and Shapely. They link to libiconv
(LGPL 2.1), SpatiaLite (Mozilla Public License 1.1), OpenSSL and LERC (Apache License 2.0), SQLite
(public domain), XZ Utils (0BSD), MiniZip (zlib licence), and the libraries that end the list below.
These are based in part on the work of the Independent JPEG Group. All are separate files in the
folders _internal/*.libs, which you may replace with your own build. The source code is at
https://gdal.org, https://proj.org, https://libgeos.org, https://www.gnu.org/software/libiconv/,
https://www.gaia-gis.it/fossil/libspatialite/ and http://www.qhull.org

The installer is made with NSIS (copyright its contributors), under the zlib/libpng licence and,
for its LZMA module, the Common Public License 1.0: https://nsis.sourceforge.io/License
"""


def shipped(sources: Iterable[str]) -> list[metadata.Distribution]:
    """The installed packages that these files come from. Mere metadata does not count."""
    wanted = {os.path.normcase(source) for source in sources if ".dist-info" not in source}
    found = [
        package
        for package in metadata.distributions()
        if package.name != "eeldesk"
        and any(os.path.normcase(file.locate()) in wanted for file in package.files or ())
    ]
    return sorted(found, key=lambda package: package.name.lower())


def licence_files(package: metadata.Distribution) -> list[Path]:
    own = [
        Path(file.locate())
        for file in package.files or ()
        if _LICENCE_FILE.match(file.name)
        or (file.parts[0].endswith(".dist-info") and "licenses" in file.parts)
    ]
    found = own + [_TEXTS / name for name in _SUPPLIED.get(package.name, ())]
    if not found:
        raise SystemExit(f"{package.name} has no licence file: supply one in {__file__}.")
    return found


def _section(title: str, files: list[Path]) -> str:
    texts = (file.read_text(encoding="utf-8", errors="replace").strip() for file in files)
    return f"{'=' * 80}\n{title}\n{'=' * 80}\n\n" + f"\n\n{'-' * 80}\n\n".join(dict.fromkeys(texts))


def write(path: Path, sources: Iterable[str]) -> None:
    python = Path(sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib"))
    parts = {f"Python {platform.python_version()}": [python / "LICENSE.txt"]}
    for package in (*shipped(sources), metadata.distribution("pyinstaller")):
        parts[f"{package.name} {package.version}"] = licence_files(package)
    # The wheels that read maps hold these libraries, but not their licences.
    parts |= {file.stem: [file] for file in sorted((_TEXTS / "maps").glob("*.txt"))}
    contents = "\n".join(f"  {title}" for title in parts)
    sections = (_section(title, files) for title, files in parts.items())
    path.write_text("\n\n".join([_PREFACE, contents, *sections]) + "\n", encoding="utf-8-sig")
