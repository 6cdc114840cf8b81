"""Compiled code is kept between runs, but not past a change in anything built into it."""

import os
import subprocess
import sys

from installer.bootstrap import ROOT

SOURCES = {
    "trial_constants": "RATE = 2",
    "trial_unrelated": "OTHER = 1",
    "trial_helper": """
import numba
from eeldesk.trial_constants import RATE
@numba.njit
def scaled(x): return RATE * x
""",
    "trial_kernel": """
from eeldesk import trial_helper
from eeldesk.core.kernels import c_function, kernel
@kernel()
def loop(x): return trial_helper.scaled(x)
@c_function("int64(int64)")
def callback(x): return trial_helper.scaled(x)
""",
}
RUN = """
import sys, eeldesk
eeldesk.__path__.append(sys.argv[1])
from eeldesk.trial_kernel import callback, loop
print(loop(10), callback.ctypes(10), len(loop.stats.cache_hits), callback.cache_hits)
"""


def test_a_kernel_is_compiled_again_when_a_constant_two_imports_away_changes(tmp_path):
    def run():
        variables = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
        command = [sys.executable, "-c", RUN, str(tmp_path)]
        return subprocess.check_output(command, cwd=ROOT, env=variables, text=True).strip()

    for name, source in SOURCES.items():
        (tmp_path / f"{name}.py").write_text(source)
    assert run() == "20 20 0 0"
    (tmp_path / "trial_unrelated.py").write_text("OTHER = 22")
    assert run() == "20 20 1 1"
    (tmp_path / "trial_constants.py").write_text("RATE = 30")
    assert run() == "300 300 0 0"


def test_no_kernel_is_cached_in_another_way():
    files = (ROOT / "eeldesk").rglob("*.py")
    assert [file.name for file in files if b"cache=True" in file.read_bytes()] == ["kernels.py"]
