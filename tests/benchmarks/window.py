"""How soon the window appears, and how it bears a project of 100 basins.

python -m tests.benchmarks.window
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

FIRST_PAINT = """
import os
from eeldesk.gui import app
from eeldesk.gui.pages.welcome import WelcomePage
WelcomePage.paintEvent = lambda *_: os._exit(0)
app.main([])
"""


def seconds(action):
    began = time.perf_counter()
    action()
    return time.perf_counter() - began


def start_up():
    for language in ("en", "fr"):
        environment = os.environ | {"EELDESK_LANGUAGE": language}
        command = [sys.executable, "-c", FIRST_PAINT]
        times = [
            seconds(lambda c=command, e=environment: subprocess.run(c, env=e, check=True))
            for _ in range(7)
        ]
        print(f"launch to first paint, {language}: {statistics.median(times):.2f} s (aim: 1.5 s)")


def hundred_basins(path):
    from eeldesk.project import engine, storage
    from eeldesk.system.folders import bundled

    workspace = storage.load(bundled("projects", "whole_chain.eeldesk"))
    project = workspace.project
    basin = next(node for node in project.children if node.kind == "basin")
    while sum(node.kind == "basin" for node in project.children) < 100:
        project, _copy = project.duplicated(basin.id)
    began = time.perf_counter()
    storage.save(engine.run(workspace.with_project(project), project.id), path)
    print(
        f"100 basins, {len(list(project.walk()))} nodes: run and saved in "
        f"{time.perf_counter() - began:.0f} s, {path.stat().st_size / 1e6:.0f} MB"
    )


def use(path):
    from PySide6.QtWidgets import QApplication

    from eeldesk.gui import appearance, smoke
    from eeldesk.gui.window import MainWindow

    application = QApplication([])
    appearance.apply_preferences()
    window = MainWindow()
    window.show()

    def shown(action):
        taken = seconds(lambda: (action(), window.repaint(), application.processEvents()))
        for _ in range(20):
            smoke.wait()
        return taken

    print(f"open: {shown(lambda: window.filing.open(path)):.2f} s (aim: 2 s)")
    lagoons = [node.id for node in window.session.project.walk() if node.kind == "demography"][:7]
    moves = [shown(lambda key=key: window.tree.go_to(key)) for key in lagoons]
    print(f"select a model and show its result: {statistics.median(moves) * 1e3:.0f} ms")
    window.page.show_tab("parameters")
    edits = [
        shown(lambda n=n: window.session.edit(lagoons[-1], "", lambda m: m.replace(seed=n)))
        for n in range(2, 9)
    ]
    print(f"edit a value: {statistics.median(edits) * 1e3:.0f} ms")
    print(f"save: {shown(window.filing.save):.2f} s")
    window.close()


if __name__ == "__main__":
    if sys.argv[1:]:
        use(Path(sys.argv[1]))
    else:
        with tempfile.TemporaryDirectory() as folder:
            os.environ["EELDESK_HOME"] = folder
            start_up()
            hundred_basins(path := Path(folder) / "hundred.eeldesk")
            subprocess.run([sys.executable, "-m", "tests.benchmarks.window", path], check=True)
