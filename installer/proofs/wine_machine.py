"""The Wine that ``wine_setup.sh`` makes, with a screen of its own."""

import contextlib
import os
import subprocess
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from installer.bootstrap import ROOT


class Machine:
    def __init__(self, folder: Path, display: str) -> None:
        self.folder, self.drive = folder, folder / "prefix" / "drive_c"
        self.python = folder / "python" / "python.exe"
        self.user = next(self.drive.glob("users/*/AppData/Local")).parent
        kept = {name: os.environ[name] for name in ("PATH", "HOME")}
        self._variables = kept | {"DISPLAY": display, "EELDESK_LANGUAGE": "en"}

    def start(
        self, *command: str | Path, cwd: Path | None = None, **variables: str
    ) -> subprocess.Popen[bytes]:
        # To a file, since Wine's own services would hold a pipe open.
        with (self.folder / "proof.log").open("ab") as log:
            return subprocess.Popen(
                [self.folder / "wine", *command],
                cwd=cwd or self.folder,
                env=self._variables | variables,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )

    def run(self, *command: str | Path, cwd: Path | None = None, **variables: str) -> int:
        return self.start(*command, cwd=cwd, **variables).wait(timeout=3600)

    def said(self, *command: str | Path) -> str:
        log = self.folder / "proof.log"
        before = log.stat().st_size if log.exists() else 0
        self.run(*command)
        return log.read_bytes()[before:].decode(errors="replace")

    def has_key(self, root: str, key: str) -> bool:
        return self.run("reg", "query", f"{root}\\{key}") == 0

    def name(self, path: Path) -> str:
        return "\\".join(["C:", *path.relative_to(self.drive).parts])


def eventually(holds: Callable[[], object], seconds: float = 180) -> bool:
    deadline = time.monotonic() + seconds
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.5)
    return bool(holds())


@contextlib.contextmanager
def machine_in(folder: Path) -> Iterator[Machine]:
    script = Path(__file__).with_name("wine_setup.sh")
    subprocess.run(["bash", script, ROOT / "constraints.txt", folder], check=True)
    (folder / "proof.log").unlink(missing_ok=True)
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as screen:
        assert screen.stdout is not None
        machine = Machine(folder, ":" + screen.stdout.readline().decode().strip())
        try:
            yield machine
        finally:
            machine.run("wineboot", "--kill")
            screen.terminate()
