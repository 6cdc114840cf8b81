"""Install EelDesk from a wheel, then from its git repository, and run it outside the checkout.

python -m installer.proofs.wheel        (the second takes what is committed)
"""

import os
import shutil
import subprocess
import tempfile
import venv
from pathlib import Path

from installer.bootstrap import ROOT, program
from installer.proofs import expect, is_report

FIND_EXAMPLE = (
    "from eeldesk.system.folders import bundled; print(bundled('projects', 'camargue.eeldesk'))"
)


def prove(scratch: Path) -> None:
    venv.create(scratch / "venv", with_pip=True)
    variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    variables |= {"EELDESK_HOME": str(scratch / "home"), "EELDESK_LANGUAGE": "fr"}
    variables |= {"QT_QPA_PLATFORM": "offscreen", "PYTHONUTF8": "1"}

    def run(name: str, *arguments: str | Path) -> str:
        command = [scratch / "venv" / program(name).relative_to(ROOT / ".venv"), *arguments]
        return subprocess.check_output(command, cwd=scratch, env=variables, encoding="utf-8")

    run("pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", scratch, ROOT)
    for how, source in (("wheel", next(scratch.glob("*.whl"))), ("git", f"git+{ROOT.as_uri()}")):
        # No constraints: this is what someone who only types "pip install" gets.
        run("pip", "install", "--quiet", str(source))
        example = Path(run("python", "-c", FIND_EXAMPLE).strip())
        expect(example.is_relative_to(scratch), f"{how}: the example comes with the package")
        project = shutil.copy(example, scratch)
        console, window = scratch / f"{how}-console.xlsx", scratch / f"{how}-window.xlsx"
        run("eeldesk-cli", "run", project, "--report", console)
        expect(is_report(console), f"{how}: eeldesk-cli runs it and writes its report")
        run("eeldesk", project, "--smoke-test", window)
        expect(is_report(window), f"{how}: so does the window")
        run("pip", "uninstall", "--quiet", "--yes", "eeldesk")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        prove(Path(folder).resolve())
