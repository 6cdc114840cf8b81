import os
import subprocess
import sys

from installer.bootstrap import ROOT

PREPARE = "from eeldesk.system import startup; startup.prepare()\n"
#: As PyInstaller leaves a module: its code names a file that does not exist.
FROZEN_KERNEL = f"""
import sys
sys.frozen, sys.executable = True, sys.argv[1]
{PREPARE}
from eeldesk.core.kernels import kernel
exec(compile("def double(x): return 2 * x", "eeldesk/core/model/kernel.py", "exec"))
double = kernel()(double)
assert double(2) == 4
print("reused" if double.stats.cache_hits else "compiled")
"""


def python(code, *arguments, cwd=ROOT, **variables):
    inherited = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    variables = inherited | {"PYTHONPATH": str(ROOT)} | variables
    output = subprocess.check_output(
        [sys.executable, "-c", code, *arguments], cwd=cwd, env=variables
    )
    return output.decode("utf-8").strip()


def test_output_is_utf8_whatever_the_code_page():
    assert python(PREPARE + r"print('\u03a3A \xe9')", PYTHONIOENCODING="cp1252") == "ΣA é"


def test_libraries_may_write_when_there_is_no_console():
    code = "import sys; sys.stdout = sys.stderr = None\n" + PREPARE
    code += r"sys.stdout.write('\u03a3'); sys.stderr.flush(); sys.__stdout__.write('alive')"
    assert python(code) == "alive"


def test_the_cache_moves_only_if_the_package_is_read_only(tmp_path):
    show = PREPARE + "import os; print(os.environ.get('NUMBA_CACHE_DIR', ''))"
    where = "import eeldesk, sys; eeldesk.__file__ = sys.argv[1]\n"
    assert python(where + show, tmp_path / "__init__.py") == ""
    assert not list(tmp_path.iterdir())
    # Not even root can write in a folder that is not there.
    moved = python(where + show, tmp_path / "absent" / "__init__.py")
    assert moved.startswith(os.environ["EELDESK_HOME"])


def test_a_frozen_program_reuses_compiled_code_until_it_is_upgraded(tmp_path):
    window, console = tmp_path / "eeldesk.exe", tmp_path / "eeldesk-cli.exe"
    window.write_bytes(b"window")
    console.write_bytes(b"console")
    assert python(FROZEN_KERNEL, window) == "compiled"
    assert python(FROZEN_KERNEL, console) == "compiled"
    assert python(FROZEN_KERNEL, window, cwd=tmp_path) == "reused"
    window.write_bytes(b"upgraded")
    assert python(FROZEN_KERNEL, window) == "compiled"
