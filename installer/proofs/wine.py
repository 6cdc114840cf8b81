"""Install, upgrade and uninstall under Wine, with a stand-in for the frozen program.

python -m installer.proofs.wine        (Debian: apt-get install nsis wine wine64)
"""

import os
import subprocess
import tempfile
import time
from pathlib import Path

from installer import setup_exe
from installer.proofs import expect

ENTRY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\EelDesk"
CLASSES = (r"Software\Classes\.eeldesk", r"Software\Classes\EelDesk.Project")


class Machine:
    """A new Wine prefix."""

    def __init__(self, prefix: Path) -> None:
        self.drive = prefix / "drive_c"
        self.variables = os.environ | {
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",
            "LC_ALL": "C.UTF-8",
        }
        self.run("winecfg", "-v", "win10")
        self.user = next(self.drive.glob("users/*/AppData/Local")).parent

    def start(self, *command: str | Path) -> subprocess.Popen[bytes]:
        quiet = subprocess.DEVNULL
        return subprocess.Popen(["wine", *command], env=self.variables, stdout=quiet, stderr=quiet)

    def run(self, *command: str | Path) -> int:
        return self.start(*command).wait(timeout=300)

    def settle(self) -> None:
        """Wait for every program to end: an uninstaller hands over to a copy of itself."""
        subprocess.run(["wineserver", "--wait"], env=self.variables, timeout=300, check=True)

    def has_key(self, root: str, key: str) -> bool:
        return self.run("reg", "query", f"{root}\\{key}") == 0

    def version(self, root: str) -> str:
        query = ["wine", "reg", "query", f"{root}\\{ENTRY}", "/v", "DisplayVersion"]
        words = subprocess.run(query, env=self.variables, capture_output=True).stdout.split()
        return words[-1].decode() if b"REG_SZ" in words else ""

    def name(self, path: Path) -> str:
        return "\\".join(["C:", *path.relative_to(self.drive).parts])

    def started(self) -> str:
        """The command line of the stand-in, once it has started."""
        note, deadline = self.drive / "started", time.monotonic() + 60
        while not note.exists() and time.monotonic() < deadline:
            time.sleep(0.1)
        line = note.read_text(encoding="utf-16-le")
        note.unlink()
        return line


def write(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(path.name, encoding="utf-8")
    return path


def files(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def release(scratch: Path, version: str) -> tuple[Path, set[str]]:
    """An installer, and the files that it should leave. One is proper to this version."""
    payload, setup = scratch / version, scratch / f"Setup-{version}.exe"
    for name in (f"only in {version}/library.dll", "docs/données $1.md"):
        write(payload / "_internal" / name)
    for name in ("eeldesk.exe", "eeldesk-cli.exe"):
        setup_exe.compile_script(Path(__file__).with_name("stand_in.nsi"), OUTPUT=payload / name)
    setup_exe.build(payload, version, setup)
    return setup, files(payload) | {"Uninstall.exe"}


def prove(machine: Machine, scratch: Path) -> None:
    (old, old_files), (new, new_files) = release(scratch, "1.0.0"), release(scratch, "1.1.0")
    menu = "Microsoft/Windows/Start Menu/Programs/EelDesk.lnk"
    own_menu, all_menu = machine.user / "Roaming" / menu, machine.drive / "ProgramData" / menu
    elsewhere = machine.drive / "Logiciels métier" / "EelDesk"
    cases = (
        ("/CurrentUser", "HKCU", own_menu, machine.user / "Local/Programs/EelDesk"),
        ("/AllUsers", "HKLM", all_menu, machine.drive / "Program Files/EelDesk"),
        (f"/CurrentUser /D={machine.name(elsewhere)}", "HKCU", own_menu, elsewhere),
    )
    for switches, root, shortcut, folder in cases:
        print(f"-- Setup.exe /S {switches}")
        status = machine.run(old, "/S", *switches.split())
        expect(status == 0 and files(folder) == old_files, f"installs in {machine.name(folder)}")
        listed = [each for each in ("HKCU", "HKLM") if machine.version(each) == "1.0.0"]
        expect(listed == [root], f"is listed in {root} alone")
        expect(all(machine.has_key(root, key) for key in CLASSES), "registers .eeldesk")
        program = machine.name(folder / "eeldesk.exe")
        machine.run("start", "/unix", shortcut)
        expect(machine.started().strip() == program, "the Start menu entry opens the program")
        project = write(folder / "Étang de l’Or.eeldesk")
        if root == "HKLM":  # Wine 8 ignores the file types of a single user
            machine.run("start", "/unix", project)
            opened = f'{program} "{machine.name(project)}"'
            expect(machine.started() == opened, "a project opens in the program")

        hold = write(machine.drive / "hold")
        running = machine.start(folder / "eeldesk.exe")
        machine.started()
        status = machine.run(new, "/S")
        hold.unlink()
        running.wait(timeout=60)
        unchanged = files(folder) == old_files | {project.name}
        expect(status == 2 and unchanged, "refuses to upgrade while the program is open")

        status = machine.run(new, "/S")
        expect(status == 0 and machine.version(root) == "1.1.0", "upgrades in place")
        expect(files(folder) == new_files | {project.name}, "leaves no file of the old version")

        recovery = write(machine.user / "Local/EelDesk/recovery/unsaved.eeldesk")
        compiled = write(machine.user / "Local/EelDesk/cache/numba/kernel.nbi")
        machine.run(folder / "Uninstall.exe", "/S")
        machine.settle()
        expect(list(folder.iterdir()) == [project], "uninstalls, and leaves the project there")
        expect(recovery.exists() and not compiled.exists(), "keeps recovery copies, not the cache")
        left = [key for key in (ENTRY, *CLASSES) if machine.has_key(root, key)]
        expect(not left and not shortcut.exists(), "leaves no registry key and no menu entry")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        machine = Machine(Path(scratch, "prefix"))
        try:
            prove(machine, Path(scratch))
        finally:
            subprocess.run(["wineserver", "--kill"], env=machine.variables)
            machine.settle()


if __name__ == "__main__":
    main()
