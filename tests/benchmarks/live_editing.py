"""How soon the window follows a slider, and a changed parameter, in each example.

python -m tests.benchmarks.live_editing [EXAMPLE...]

A slider's time runs from its move until the new curve is painted. Processor time counts every
thread, and is what the clock shows on idle cores.
"""

import os
import statistics
import sys
import tempfile
import time

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from eeldesk.gui.look import appearance
from eeldesk.gui.window import MainWindow
from eeldesk.project import engine, storage
from eeldesk.system.folders import bundled

EXAMPLES = ("river", "whole_chain", "camargue", "gironde", "garonne")
MOVES, EDITS = 12, 3


def wait(until):
    loop, timer = QEventLoop(), QTimer()
    timer.timeout.connect(lambda: until() and loop.quit())
    timer.start(3)
    loop.exec()


def timed(window, action, until):
    clock, processor = time.perf_counter(), time.process_time()
    action()
    wait(until)
    window.repaint()
    return time.perf_counter() - clock, time.process_time() - processor


def summary(times):
    clock, processor = zip(*times, strict=True)
    return (
        f"median {statistics.median(clock) * 1e3:.0f} ms, worst {max(clock) * 1e3:.0f} ms "
        f"(processor: {statistics.median(processor) * 1e3:.0f}, {max(processor) * 1e3:.0f})"
    )


def slide(window, node):
    """The plan with the most measures."""
    plan = max(node.scenarios, key=lambda each: len(each.measures))
    window.tree.go_to(node.id, plan.id)
    tab = window.page.scenarios
    forecast, drawn = tab.projection.forecast, []
    forecast.found.connect(lambda *_: drawn.append(True))
    forecast.blanked.connect(lambda why: sys.exit(why) if forecast.baseline else None)
    wait(lambda: not forecast.busy)
    rows = [row for card in tab.cards for row in card.form.rows.values()]
    sliders = [row.slider for row in rows if row.slider and row.slider.isVisible()]
    if not sliders or forecast.baseline is None:
        return
    central, band = [], []
    for move in range(MOVES):
        slider = sliders[move % len(sliders)]
        drawn.clear()
        value = (slider.value() + 7) % (slider.maximum() + 1)
        central.append(timed(window, lambda s=slider, v=value: s.setValue(v), lambda: drawn))
        band.append(timed(window, lambda: None, lambda: not forecast.busy))
    print(f"  slider, {len(plan.measures)} measures: {summary(central)}; aim: 200 ms")
    print(f"  then its band: {summary(band)}")
    window.session.history.setIndex(0)


def edit(window, node):
    window.tree.go_to(node.id)
    window.page.show_tab("parameters")
    strip, times = window.page.parameters.before_after, []
    for seed in range(2, 2 + EDITS):

        def change(seed=seed):
            window.session.edit(node.id, "", lambda node: node.replace(seed=seed))

        times.append(timed(window, change, lambda: not strip.busy))
    print(f"  headline after an edit: {summary(times)}")
    window.session.history.setIndex(0)


def main():
    QApplication([])
    appearance.apply_preferences()
    window = MainWindow()
    window.resize(1366, 705)
    window.show()
    window.filing.may_leave = lambda: True
    for name in sys.argv[1:] or EXAMPLES:
        workspace = storage.load(bundled("projects", f"{name}.eeldesk"))
        window.session.open(engine.run(workspace, workspace.project.id), None)
        basin = next(node for node in workspace.project.children if node.kind == "basin")
        for node in ([basin] if basin.scenarios else []) + [
            m for m in basin.children if m.scenarios
        ]:
            print(f"{name}, {node.name}", flush=True)
            slide(window, node)
            edit(window, node)
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["EELDESK_HOME"] = folder
        main()
