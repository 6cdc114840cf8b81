"""Test, freeze, install and run the Windows program under Wine. On Debian 12, as root:

python -m installer.proofs.wine FOLDER [STEP]...

It proves the last commit. It makes no release: those are built on Windows.
"""

import argparse
import shutil
import subprocess
from pathlib import Path

from eeldesk import __version__
from installer import setup_exe
from installer.bootstrap import ROOT
from installer.proofs import expect, is_report
from installer.proofs.wine_machine import Machine, eventually, machine_in

ENTRY = r"Software\Microsoft\Windows\CurrentVersion\Uninstall\EelDesk"
CLASSES = (r"Software\Classes\.eeldesk", r"Software\Classes\EelDesk.Project")
MENU = "Microsoft/Windows/Start Menu/Programs/EelDesk.lnk"


def files(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def write(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(path.name, encoding="utf-8")
    return path


class Proof:
    def __init__(self, machine: Machine) -> None:
        self.machine, self.source = machine, machine.folder / "main"
        self.frozen = self.source / "dist" / "EelDesk"
        self.setup = machine.folder / "EelDesk-Setup.exe"
        if not self.source.exists():
            subprocess.run(["git", "init", "-q", self.source], check=True)
        for step in (["fetch", "-q", str(ROOT), "HEAD"], ["checkout", "-qf", "FETCH_HEAD"]):
            subprocess.run(["git", *step], cwd=self.source, check=True)

    def _python(self, *arguments: str | Path, **variables: str) -> bool:
        machine = self.machine
        return machine.run(machine.python, *arguments, cwd=self.source, **variables) == 0

    def tests(self) -> None:
        ran = self._python("-m", "eeldesk.cli", "run", "projects/camargue.eeldesk")
        expect(ran, "the command line runs from the source, with no C++ runtime installed")
        # Off screen, Qt takes the first font that it finds, which must not be a typewriter's.
        (folder := self.machine.drive / "fonts").mkdir(exist_ok=True)
        for font in (self.machine.folder / "trixie/usr/share/fonts").rglob("LiberationSans-*"):
            shutil.copy(font, folder)
        fonts = self.machine.name(folder)
        workers = ("--numprocesses", "2", "--dist", "loadfile")
        # Wine hands on a variable of Qt only under this prefix.
        passed = self._python("-m", "pytest", "-q", *workers, WINEQT_QPA_FONTDIR=fonts)
        log = (self.machine.folder / "proof.log").read_text(errors="replace")
        summary = next((line for line in log.splitlines()[::-1] if " passed" in line), "none ran")
        expect(passed, f"the tests pass under Windows Python: {summary}")

    def freeze(self) -> None:
        froze = self._python("-m", "installer.build", "--no-package")
        expect(froze, f"the program freezes to {setup_exe.size_bytes(self.frozen) / 1e6:.0f} MB")
        checked = self._python("-m", "installer.proofs.libraries", "dist/EelDesk")
        expect(checked, "each imported DLL is bundled or part of Windows; both give their version")

    def installer(self) -> None:
        setup_exe.build(self.frozen, __version__, self.setup)
        print(f"The installer takes {self.setup.stat().st_size / 1e6:.0f} MB.")
        machine = self.machine
        for root in ("HKCU", "HKLM"):  # A proof that failed may have left EelDesk installed.
            for key in (ENTRY, *CLASSES):
                machine.run("reg", "delete", f"{root}\\{key}", "/f")
        machine.run("winecfg", "-v", "win81")
        status = machine.run(self.setup, "/S")
        machine.run("winecfg", "-v", "win10")
        expect(status == 2, "the installer refuses an older Windows")
        earlier, own = self._earlier_installer(), machine.user / "Roaming" / MENU
        elsewhere = machine.drive / "Logiciels métier" / "EelDesk"
        for switches, root, shortcut, folder in (
            ("/CurrentUser", "HKCU", own, machine.user / "Local/Programs/EelDesk"),
            (f"/CurrentUser /D={machine.name(elsewhere)}", "HKCU", own, elsewhere),
            ("/AllUsers", "HKLM", machine.drive / "ProgramData" / MENU, self._for_all),
        ):
            print(f"-- Setup.exe /S {switches}")
            shutil.rmtree(folder, ignore_errors=True)
            machine.run(earlier, "/S", *switches.split())
            expect((folder / "eeldesk.exe").exists(), f"installs in {machine.name(folder)}")
            project = folder / "Étang de l’Or.eeldesk"
            shutil.copyfile(self.source / "projects" / "camargue.eeldesk", project)
            status = machine.run(self.setup, "/S")
            wanted = files(self.frozen) | {"Uninstall.exe", project.name}
            expect(status == 0 and files(folder) == wanted, "upgrades, and leaves no old file")
            listed = [each for each in ("HKCU", "HKLM") if self._is_listed(each)]
            expect(listed == [root], f"is listed in {root} alone")
            expect(all(machine.has_key(root, key) for key in CLASSES), "registers .eeldesk")
            self._open_then_close(shortcut, project, root)
            self._uninstall(project, root, shortcut)

    @property
    def _for_all(self) -> Path:
        return self.machine.drive / "Program Files" / "EelDesk"

    def _is_listed(self, root: str) -> bool:
        query = ("reg", "query", f"{root}\\{ENTRY}", "/v", "DisplayVersion")
        return __version__ in self.machine.said(*query)

    def _earlier_installer(self) -> Path:
        """One that is only there to be upgraded, and has a file that this version has not."""
        payload, setup = self.machine.folder / "earlier", self.machine.folder / "Earlier-Setup.exe"
        write(payload / "_internal" / "données $1" / "dropped.dll")
        for name in ("eeldesk.exe", "eeldesk-cli.exe"):
            write(payload / name)
        setup_exe.build(payload, "0.1.0", setup)
        return setup

    def _open_then_close(self, shortcut: Path, project: Path, root: str) -> None:
        machine = self.machine

        def is_open() -> bool:
            return "eeldesk.exe" in machine.said("tasklist")

        machine.run("start", "/unix", shortcut)
        expect(eventually(is_open), "the Start menu entry opens the program")
        before = files(project.parent)
        refused = machine.run(self.setup, "/S") == 2 and files(project.parent) == before
        expect(refused, "refuses to upgrade while the program is open")
        marker = Path(f"{project}.lock")
        if root == "HKLM":  # Wine ignores the file types of a single user.
            machine.run("start", "/unix", project)
            expect(eventually(marker.exists), "a project opens in the program")

        def has_closed() -> bool:
            machine.run("taskkill", "/f", "/im", "eeldesk.exe")
            program = machine.name(project.with_name("eeldesk.exe"))
            return self._python("-c", "import sys; open(sys.argv[1], 'ab')", program)

        expect(eventually(has_closed), "the program lets go of its files when it is stopped")
        marker.unlink(missing_ok=True)

    def _uninstall(self, project: Path, root: str, shortcut: Path) -> None:
        machine, folder = self.machine, project.parent
        recovery = write(machine.user / "Local/EelDesk/recovery/unsaved.txt")
        compiled = write(machine.user / "Local/EelDesk/cache/numba/kernel.nbi")
        machine.run(folder / "Uninstall.exe", "/S")  # It hands over to a copy of itself.
        eventually(lambda: not machine.has_key(root, ENTRY) and not compiled.exists())
        emptied = eventually(lambda: list(folder.iterdir()) == [project])
        expect(emptied, "uninstalls, and leaves the project there")
        expect(recovery.exists() and not compiled.exists(), "keeps recovery copies, not the cache")
        left = [key for key in (ENTRY, *CLASSES) if machine.has_key(root, key)]
        expect(not left and not shortcut.exists(), "leaves no registry key and no menu entry")

    def examples(self) -> None:
        machine, folder = self.machine, self._for_all
        expect(machine.run(self.setup, "/S", "/AllUsers") == 0, "installs silently")
        reports = machine.drive / "Rapports d’été"
        shutil.rmtree(reports, ignore_errors=True)
        reports.mkdir()
        examples = sorted((folder / "_internal/eeldesk/_bundled/projects").glob("*.eeldesk"))
        expect(len(examples) == len(files(self.source / "projects")), "holds every example")
        for example in examples:
            report = reports / f"{example.stem}.xlsx"
            arguments = (machine.name(example), "--smoke-test", machine.name(report))
            status = machine.run(folder / "eeldesk.exe", *arguments)
            expect(status == 0 and is_report(report), f"the window runs and reports {example.stem}")
        chain, report = examples[0].with_stem("whole_chain"), reports / "console.xlsx"
        arguments = (machine.name(chain), "--report", machine.name(report))
        status = machine.run(folder / "eeldesk-cli.exe", "run", *arguments, EELDESK_LANGUAGE="fr")
        expect(status == 0 and is_report(report), "so does the command line, in French")
        machine.run(folder / "Uninstall.exe", "/S")
        expect(eventually(lambda: not machine.has_key("HKLM", ENTRY)), "uninstalls")


STEPS = ("tests", "freeze", "installer", "examples")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="for Wine, Python, the build and proof.log")
    parser.add_argument("steps", nargs="*", help=f"among {', '.join(STEPS)}; by default, all")
    options = parser.parse_args()
    if unknown := set(options.steps) - set(STEPS):
        parser.error(f"no such step: {', '.join(unknown)}")
    with machine_in(options.folder.resolve()) as machine:
        proof = Proof(machine)
        for step in options.steps or STEPS:
            getattr(proof, step)()


if __name__ == "__main__":
    main()
