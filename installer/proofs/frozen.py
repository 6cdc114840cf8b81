"""Run a frozen program as an agency would: no Python on the path, a read-only program folder.

python -m installer.proofs.frozen [FOLDER [EXAMPLE]]        (dist/EelDesk, whole_chain)

Needs only the standard library. With no display, the window is drawn off screen.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from installer.bootstrap import ROOT, is_root
from installer.proofs import expect, is_report

WINDOWS = sys.platform == "win32"
NOBODY = 65534


def stamps(folder: Path, pattern: str = "*") -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in folder.rglob(pattern)}


class Workstation:
    """A copy of the program and a user's folder, with accents and spaces in their paths."""

    def __init__(self, scratch: Path, frozen: Path) -> None:
        self.folder, self.home = scratch / "Logiciels métier", scratch / "Hélène Noël"
        shutil.copytree(frozen, self.folder, symlinks=True)
        self.home.mkdir()
        kept = ("SYSTEMROOT", "WINDIR", "DISPLAY", "XAUTHORITY")
        self.variables = {name: os.environ[name] for name in kept if name in os.environ}
        for name in ("PATH", "HOME", "USERPROFILE", "LOCALAPPDATA", "TEMP", "TMPDIR"):
            self.variables[name] = str(self.home)
        self.variables["EELDESK_HOME"] = str(self.home / "EelDesk")
        # Root writes anywhere, whatever the permissions.
        self.user: dict[str, Any] = {}
        if is_root():
            self.user = {"user": NOBODY, "group": NOBODY, "extra_groups": []}
            scratch.chmod(0o755)
            shutil.chown(self.home, NOBODY, NOBODY)
        if not WINDOWS:
            subprocess.run(["chmod", "-R", "a+rX,a-w", self.folder], check=True)
            if "DISPLAY" not in self.variables:
                self.variables["QT_QPA_PLATFORM"] = "offscreen"

    def program(self, name: str) -> Path:
        return self.folder / (f"{name}.exe" if WINDOWS else name)

    def run(self, name: str, *arguments: str | Path, cwd: Path, language: str = "en") -> bytes:
        started = time.monotonic()
        done = subprocess.run(
            [self.program(name), *arguments],
            cwd=cwd,
            env=self.variables | {"EELDESK_LANGUAGE": language},
            capture_output=True,
            timeout=1200,
            **self.user,
        )
        if done.returncode:
            log = self.home / "EelDesk" / "errors.log"  # all that a windowed program leaves
            sys.stderr.buffer.write(done.stderr or (log.read_bytes() if log.exists() else b""))
        seconds = time.monotonic() - started
        expect(done.returncode == 0, f"{name} ends well ({language}, {seconds:.0f} s)")
        return done.stdout

    def compiled(self) -> dict[Path, int]:
        return stamps(self.home / "EelDesk" / "cache" / "numba", "*.nbc")


def prove(station: Workstation, example: str) -> None:
    home, untouched = station.home, stamps(station.folder)
    examples = station.folder / "_internal" / "eeldesk" / "_bundled" / "projects"
    project = Path(shutil.copyfile(examples / f"{example}.eeldesk", home / "Étang d’été.eeldesk"))
    if not WINDOWS:
        touch = subprocess.run(["touch", station.folder / "x"], capture_output=True, **station.user)
        expect(touch.returncode, "the user cannot write in the program folder")
    notices = (station.folder / "THIRD-PARTY-NOTICES.txt").read_text(encoding="utf-8")
    expect("GNU LESSER GENERAL PUBLIC LICENSE" in notices, "the licence notices are there")
    expect("curl" in notices.split(), "the notices cover the libraries that read maps")

    station.run("eeldesk", project, "--smoke-test", home / "fenêtre.xlsx", cwd=home)
    expect(is_report(home / "fenêtre.xlsx"), "the window runs the project and writes its report")
    expect((home / "fenêtre.png").exists(), "the window was drawn")
    expect((home / "fenêtre.gpkg").exists(), "the window imports a Shapefile and a GeoPackage")
    lines = station.run("eeldesk-cli", "read", "fenêtre.gpkg", "--as=river.network", cwd=home)
    expect(b"geometry" in lines, "the command line imports a map too")
    models = sorted({path.parent.name for path in station.compiled()})
    expect(models, f"compiled code goes to the user's folder: {', '.join(models)}")
    station.run("eeldesk-cli", "run", project, "--report", home / "console.xlsx", cwd=home)
    expect(is_report(home / "console.xlsx"), "the command line does the same")
    (home / "pêche.csv").write_bytes("Année;Indice\r\n2000;1,5\r\n2001;2\r\n".encode("cp1252"))
    table = station.run("eeldesk-cli", "read", "pêche.csv", "--as=demography.recruitment", cwd=home)
    expect(table.split() == [b"year,value", b"2000,1.5", b"2001,2"], "it reads a French CSV")

    first, elsewhere = station.compiled(), home.parent
    station.run("eeldesk", project, "--smoke-test", home / "2.xlsx", cwd=elsewhere, language="fr")
    station.run("eeldesk-cli", "run", project, cwd=elsewhere, language="fr")
    # The window also compiles in the background, and may have got further this time.
    reused = first.items() <= station.compiled().items()
    expect(reused, f"a second start, from another folder, reuses all {len(first)} compiled files")
    expect(stamps(station.folder) == untouched, "the program folder is untouched")
    strays = stamps(home, "*.nbc").keys() - station.compiled().keys()
    expect(not strays, "no compiled code lies elsewhere in the user's folder")

    upgraded = station.program("eeldesk-cli")
    upgraded.chmod(0o755)
    with upgraded.open("ab") as file:
        file.write(b"\0")
    station.run("eeldesk-cli", "run", project, cwd=home)
    same = [path for path, _time in first.items() & station.compiled().items()]
    stale = [path for path in same if path.parent.parent.name.startswith("eeldesk-cli")]
    expect(not stale, "a changed executable compiles everything anew")


def main(folder: str | Path = ROOT / "dist" / "EelDesk", example: str = "whole_chain") -> None:
    with tempfile.TemporaryDirectory() as scratch:
        prove(Workstation(Path(scratch), Path(folder)), example)


if __name__ == "__main__":
    main(*sys.argv[1:])
