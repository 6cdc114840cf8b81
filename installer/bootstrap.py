"""Set EelDesk up in .venv, with nothing but Python 3.11 or later, then run one command.

python installer/bootstrap.py run [PROJECT]      open the window
python installer/bootstrap.py test [ARGUMENT]... run pytest, without a display
python installer/bootstrap.py check              lint, formatting, types, imports, translations
python installer/bootstrap.py ci                 check and test, side by side
python installer/bootstrap.py installer          build the installer and the portable zip in dist/
"""

from __future__ import annotations

import ctypes
import glob
import hashlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
OLDEST_PYTHON = (3, 11)
#: The last for which every pin is known to have a wheel (``python -m installer.proofs.pins``).
NEWEST_PYTHON = (3, 14)
#: Plain Python, published without a wheel. Nothing else is built, so no compiler is needed.
SOURCE_ONLY = "odfpy"

# What Qt's wheel expects of Linux: each library with its package for apt-get and for dnf.
MANAGERS = ("apt-get", "dnf")
QT_LIBRARIES = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libX11.so.6": ("libx11-6", "libX11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
SCREEN_LIBRARIES = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}
FONT = ("fonts-dejavu-core", "dejavu-sans-fonts")

CHECKS = (
    ("ruff", "check", "."),
    ("ruff", "format", "--check", "."),
    ("mypy",),
    ("lint-imports",),
    ("python", "installer/translations.py", "--check"),
)


class SetupError(Exception):
    """Set-up cannot go on. The message says what to do."""


def call(command: Sequence[str | Path], cwd: Path | None = ROOT, **variables: str) -> int:
    return subprocess.call([str(part) for part in command], cwd=cwd, env=os.environ | variables)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def program(name: str) -> Path:
    venv = ROOT / ".venv"
    return venv / "Scripts" / f"{name}.exe" if sys.platform == "win32" else venv / "bin" / name


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def has_font() -> bool:
    folders = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")
    patterns = (os.path.expanduser(f"{folder}/**/*.[ot]t[fc]") for folder in folders)
    return any(any(glob.iglob(pattern, recursive=True)) for pattern in patterns)


def is_root() -> bool:
    return sys.platform != "win32" and os.geteuid() == 0


def ensure_system(screen: bool) -> None:
    """Install the Linux packages that Qt lacks if we are root, else give the line that does."""
    wanted = QT_LIBRARIES | (SCREEN_LIBRARIES if screen else {})
    missing = {library: packages for library, packages in wanted.items() if not loads(library)}
    if not has_font():
        missing["a font"] = FONT
    if not missing:
        return
    need = f"Qt needs {', '.join(missing)}."
    manager = next((name for name in MANAGERS if shutil.which(name)), None)
    if manager is None:
        raise SetupError(f"{need} Install them with your package manager, then try again.")
    packages = sorted({names[MANAGERS.index(manager)] for names in missing.values()})
    install_packages(manager, packages, need)


def install_packages(manager: str, packages: list[str], need: str) -> None:
    steps = [[manager, "install", "-y", *packages]]
    if manager == "apt-get":
        steps.insert(0, [manager, "update"])
    if not is_root():
        line = " && ".join(" ".join(["sudo", *step]) for step in steps)
        raise SetupError(f"{need} Run this line, then try again:\n\n    {line}\n")
    say(f"{need} Installing {' '.join(packages)}.")
    # An update that fails for one unrelated source need not stop the installation.
    statuses = [call(step, DEBIAN_FRONTEND="noninteractive") for step in steps]
    if statuses[-1]:
        raise SetupError(f"{need} “{' '.join(steps[-1])}” failed: see its messages above.")


def succeeds(python: str | Path, code: str) -> bool:
    try:
        return subprocess.run([str(python), "-c", code], capture_output=True).returncode == 0
    except OSError:
        return False


def make_venv() -> None:
    # Inside a broken .venv, sys.executable is among the files about to be deleted.
    python = getattr(sys, "_base_executable", sys.executable)
    if not succeeds(python, "import ensurepip") and shutil.which("apt-get"):
        package = "python{}.{}-venv".format(*sys.version_info)
        install_packages("apt-get", [package], "This Python cannot make a virtual environment.")
    say(f"Making {ROOT / '.venv'}.")
    if call([python, "-m", "venv", "--clear", ROOT / ".venv"]):
        raise SetupError(f"{ROOT / '.venv'} could not be made: see the messages above.")


def fingerprint() -> str:
    """Changes with the dependencies, the version of EelDesk and the Python of .venv."""
    files = ("pyproject.toml", "constraints.txt", "eeldesk/__init__.py", ".venv/pyvenv.cfg")
    return hashlib.sha256(b"".join((ROOT / name).read_bytes() for name in files)).hexdigest()


def ensure_installed(*extras: str) -> None:
    """Make .venv hold EelDesk and these extras. Nothing is done if it already does."""
    record = ROOT / ".venv" / "eeldesk-installed.json"
    try:
        last = json.loads(record.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        last = {}
    moved = last.get("root", str(ROOT)) != str(ROOT)  # its scripts hold absolute paths
    if moved or not succeeds(program("python"), "import pip"):
        make_venv()
        last = {}
    held = set(last.get("extras", ()))
    if last.get("fingerprint") == fingerprint() and held >= set(extras):
        return
    wanted = sorted(held | set(extras))
    record.unlink(missing_ok=True)
    pip_install(f".[{','.join(wanted)}]" if wanted else ".")
    done = {"root": str(ROOT), "fingerprint": fingerprint(), "extras": wanted}
    record.write_text(json.dumps(done), encoding="utf-8")


def pip_install(target: str) -> None:
    say("Installing EelDesk's libraries. The first time, this takes a few minutes.")
    pip = [str(program("python")), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    pip += ["--only-binary", ":all:", "--no-binary", SOURCE_ONLY, "--editable", target]
    pip += ["--no-compile"]  # Python compiles the few modules in use when it first imports them.
    if call([*pip, "--constraint", "constraints.txt"]) == 0:
        return
    if sys.version_info[:2] > NEWEST_PYTHON:
        say("The tested versions do not install on a Python this recent. Trying untested ones.")
        if call(pip) == 0:
            return
    raise SetupError(
        "The libraries could not be installed: see pip's messages above. Check the connection, "
        "and that this is a 64-bit Python from {}.{} to {}.{}. "
        "To change Python, delete .venv first.".format(*OLDEST_PYTHON, *NEWEST_PYTHON)
    )


def run(arguments: list[str]) -> int:
    if sys.platform == "linux":
        ensure_system(screen=os.environ.get("QT_QPA_PLATFORM") != "offscreen")
    ensure_installed()
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, screens)):
        raise SetupError(
            "EelDesk is installed, but there is no screen to open its window on. "
            f"Without one, use {program('eeldesk-cli')}."
        )
    return call([program("eeldesk"), *arguments], cwd=None)


def test(arguments: list[str]) -> int:
    if sys.platform == "linux":
        ensure_system(screen=False)
    ensure_installed("dev")
    # The workers fill the cores already, and idle threads of linear algebra spin.
    variables = {"QT_QPA_PLATFORM": "offscreen", "OPENBLAS_NUM_THREADS": "1"}
    if sys.platform == "win32":  # where Qt finds no font by itself when it is off screen
        variables["QT_QPA_FONTDIR"] = os.path.expandvars(r"%SystemRoot%\Fonts")
    workers = ("--numprocesses", "2", "--dist", "worksteal")
    return call([program("python"), "-m", "pytest", *workers, *arguments], ROOT, **variables)


def check(_arguments: list[str]) -> int:
    ensure_installed("dev")
    failed = []
    for name, *options in CHECKS:
        line = " ".join([name, *options])
        say(f"== {line}")
        if call([program(name), *options], PYTHONUTF8="1"):
            failed.append(line)
    say(f"Failed: {'; '.join(failed)}" if failed else "Every check passed.")
    return 1 if failed else 0


def ci(arguments: list[str]) -> int:
    """Check and test. The checks use one core, so the other prepares the tests meanwhile."""
    if sys.platform == "linux":
        ensure_system(screen=False)
    ensure_installed("dev")
    with ThreadPoolExecutor() as pool:
        checked = pool.submit(check, [])
        # Collecting compiles the tests and the sampler's density, which both workers would
        # otherwise do at once. Deselecting keeps their names out of the log, and the run that
        # follows reports any error.
        test(
            ["--numprocesses", "0", "--collect-only", "--deselect", "tests", "-qq", "--no-summary"]
        )
        tested = test(arguments)
    if checked.result():
        say("A check failed: see its messages above the tests.")
    return checked.result() or tested


def installer(arguments: list[str]) -> int:
    if sys.platform == "linux":
        ensure_system(screen=True)
    ensure_installed("freeze")
    return call([program("python"), "-m", "installer.build", *arguments])


COMMANDS = {command.__name__: command for command in (run, test, check, ci, installer)}


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in COMMANDS:
        say(__doc__)
        return 0 if arguments in (["-h"], ["--help"]) else 2
    try:
        if sys.version_info[:2] < OLDEST_PYTHON:
            raise SetupError(
                "EelDesk needs Python {}.{} or later. ".format(*OLDEST_PYTHON)
                + "This is Python {}.{}.".format(*sys.version_info)
            )
        return COMMANDS[arguments[0]](arguments[1:])
    except SetupError as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
