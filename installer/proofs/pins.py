"""Check that every pin has a Windows wheel, and that the pins hold all that Windows needs.

python -m installer.proofs.pins [3.11]...
"""

import json
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path
from typing import Any

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer.bootstrap import NEWEST_PYTHON, OLDEST_PYTHON, ROOT, SOURCE_ONLY
from installer.proofs import expect


def pins() -> dict[str, str]:
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pairs = (line.split("==") for line in lines if line and not line.startswith("#"))
    return {canonicalize_name(name): version for name, version in pairs}


def declared() -> list[str]:
    """What pyproject.toml asks for, extras included."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"].values()
    return [*project["dependencies"], *(line for extra in extras for line in extra)]


def unmet(requirements: list[str], python: str) -> list[str]:
    """The requirements that apply on Windows and that the pins do not satisfy."""
    # pip reads markers for the machine it runs on, whatever --platform says.
    windows = {"sys_platform": "win32", "os_name": "nt", "platform_system": "Windows"}
    windows |= {"platform_machine": "AMD64", "extra": ""}
    windows |= {"python_version": python, "python_full_version": f"{python}.1"}
    pinned = pins()
    return [
        str(each)
        for each in map(Requirement, requirements)
        if each.marker is None or each.marker.evaluate(windows)
        if not (version := pinned.get(canonicalize_name(each.name)))
        or version not in each.specifier
    ]


def windows_wheels(python: str) -> list[dict[str, Any]]:
    wanted = [f"{name}=={version}" for name, version in pins().items() if name != SOURCE_ONLY]
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.json")
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--dry-run", "--no-deps"]
        pip += ["--platform", "win_amd64", "--python-version", python, "--only-binary", ":all:"]
        pip += ["--ignore-installed", "--target", scratch, "--report", str(report)]
        claim = f"Python {python}: {len(wanted)} pins have a wheel for 64-bit Windows"
        expect(subprocess.call([*pip, *wanted]) == 0, claim)
        return [each["metadata"] for each in json.loads(report.read_bytes())["install"]]


def main(pythons: list[str]) -> None:
    for python in pythons or [f"3.{n}" for n in range(OLDEST_PYTHON[1], NEWEST_PYTHON[1] + 1)]:
        needed = [line for each in windows_wheels(python) for line in each.get("requires_dist", ())]
        left = unmet([*declared(), *needed], python)
        expect(not left, f"Python {python}: the pins meet every requirement {left or ''}")


if __name__ == "__main__":
    main(sys.argv[1:])
