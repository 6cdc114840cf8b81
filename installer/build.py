"""Freeze EelDesk into dist/EelDesk, then make the portable zip and the installer from it.

Elsewhere than on Windows, only the folder is made: it serves to try the recipe.
"""

import argparse
import shutil
import subprocess
import sys

from eeldesk import __version__
from installer import setup_exe
from installer.bootstrap import ROOT

DIST = ROOT / "dist"
FOLDER = DIST / "EelDesk"


def freeze() -> None:
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level", "WARN"]
    command += ["--distpath", str(DIST), "--workpath", str(ROOT / "build")]
    subprocess.run([*command, str(ROOT / "installer" / "eeldesk.spec")], check=True)
    print(f"{FOLDER}: {setup_exe.size_bytes(FOLDER) / 1e6:.0f} MB")


def package() -> None:
    portable, setup = DIST / "EelDesk-portable.zip", DIST / "EelDesk-Setup.exe"
    shutil.make_archive(str(portable.with_suffix("")), "zip", DIST, FOLDER.name)
    setup_exe.build(FOLDER, __version__, setup)
    for made in (portable, setup):
        print(f"{made}: {made.stat().st_size / 1e6:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--package",
        action=argparse.BooleanOptionalAction,
        default=sys.platform == "win32",
        help="make the zip and the installer too",
    )
    packaged = parser.parse_args().package
    if packaged:
        setup_exe.makensis()  # missed now rather than after minutes of freezing
    freeze()
    if packaged:
        package()


if __name__ == "__main__":
    main()
