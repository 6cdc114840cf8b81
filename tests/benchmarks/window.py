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
from eeldesk.gui.look.widgets import Card
Card.paintEvent = lambda *_: os._exit(0)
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
            seconds(
                lambda c=command, e=environment: subprocess.run(c, env=e, check=True, timeout=60)
            )
            for _ in range(7)
        ]
        print(f"launch to first paint, {language}: {statistics.median(times):.2f} s (aim: 1.5 s)")


def hundred_basins(path):
    """The whole-chain example, its full basin copied with its results until there are 100."""
    from eeldesk.project import engine, storage
    from eeldesk.system.folders import bundled

    workspace = storage.load(bundled("projects", "whole_chain.eeldesk"))
    workspace = engine.run(workspace, workspace.project.id)
    basin = next(node for node in workspace.project.children if node.kind == "basin")
    fed = next(node for node in basin.children if node.kind == "estuary")
    while sum(node.kind == "basin" for node in workspace.project.children) < 100:
        project, copy_id = workspace.project.duplicated(basin.id)
        estuary = next(node for node in project.find(copy_id).children if node.kind == "estuary")
        # A catchment's glass eels may be counted only once.
        project = project.updated(estuary.replace(link=fed.link.replace(share=0.0)))
        workspace, copy = workspace.with_project(project), project.find(copy_id)
        for old, new in zip((*basin.children, basin), (*copy.children, copy), strict=True):
            stamp = {"node": new.id, "fingerprint": workspace.fingerprint(new.id)}
            workspace = workspace.with_result(workspace.stored(old.id).replace(**stamp))
    began = time.perf_counter()
    workspace = engine.run(workspace, project.id)
    print(f"adding up 100 basins: {time.perf_counter() - began:.1f} s")
    storage.save(workspace, path)
    print(f"{len(list(project.walk()))} nodes with results, {path.stat().st_size / 1e6:.0f} MB")


def use(path):
    from PySide6.QtWidgets import QApplication

    from eeldesk.gui import smoke
    from eeldesk.gui.look import appearance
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
