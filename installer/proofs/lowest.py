"""Run the tests with each library at the lowest version that ``pyproject.toml`` allows.

python -m installer.proofs.lowest FOLDER [PYTEST ARGUMENT]...        (with Python 3.11)
"""

import os
import re
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

from installer.bootstrap import ROOT
from installer.proofs import expect


def main(folder: str, *arguments: str) -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lowest = [re.sub(r">=([^,]+).*", r"==\1", each) for each in project["dependencies"]]
    venv.create(folder, with_pip=True)
    python = Path(folder, "Scripts" if sys.platform == "win32" else "bin", "python").absolute()
    wanted = [*lowest, *project["optional-dependencies"]["dev"]]
    subprocess.run([python, "-m", "pip", "install", "-q", *wanted], check=True)
    command = [str(python), "-m", "pytest", "-q", *arguments]
    # Compiled code is kept apart from that of the pinned versions.
    variables = {"NUMBA_CACHE_DIR": str(Path(folder, "numba").absolute()), "PYTHONPATH": str(ROOT)}
    status = subprocess.call(command, cwd=ROOT, env=os.environ | variables)
    expect(status == 0, f"the tests pass with {' '.join(lowest)}")


if __name__ == "__main__":
    main(*sys.argv[1:])
