import numpy as np
import pytest
import shapely
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl

from eeldesk.gui.data.dropping import dropped_file, table_for
from eeldesk.gui.dialogs.guide import GuideDialog
from eeldesk.models import registry
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.map_files import degrees, on_earth, shaped, spotted, write

LINES = [[(0, 0), (4000, 0)], [(4000, 0), (8000, 3000)], [(4000, 0), (8000, -3000)]]
LEFT = Qt.MouseButton.LeftButton


def map_tab(window, qtbot, workspace):
    window.session.open(workspace, None)
    window.tree.go_to(workspace.project.children[0].children[0].id)
    window.page.show_tab("map")
    qtbot.waitUntil(lambda: not window.page.map.busy, timeout=60_000)
    qtbot.wait(1)
    return window.page.map


def test_the_mouth_is_confirmed_or_moved_before_there_is_any_survey(window, qtbot):
    tables = {
        "network": shaped(LINES, width_m=[20, 5, 5]),
        "barriers": spotted([(4000, 2500), (2000, 0)], dam=["Far", "<b>Mill</b>"]),
    }
    basin = Node.new("basin").replace(children=(Node.new("river").with_tables(tables),))
    tab = map_tab(window, qtbot, Workspace(Node.new("project").replace(children=(basin,))))

    def at(*xy):
        return tab.view.canvas.place_of(*np.ravel(degrees([xy])))

    def mouth():
        return [window.page.node.values.get(f"mouth_{name}") for name in ("longitude", "latitude")]

    assert tab.view.canvas.spot_at(at(2000, 0)).text.startswith("<b>Mill</b>\n")
    assert "Not on the river" in tab.view.canvas.spot_at(at(4000, 2500)).text
    tab.confirm.click()
    assert mouth() == pytest.approx(np.ravel(degrees([(0, 0)])), abs=2e-6)
    qtbot.waitUntil(lambda: not tab.busy and tab.confirm.isHidden(), timeout=60_000)
    tab.choose.click()
    qtbot.mouseClick(tab.view.canvas, LEFT, pos=at(8000, 3000).toPoint() + QPoint(-5, 3))
    assert mouth() == pytest.approx(np.ravel(degrees([(8000, 3000)])), abs=2e-6)
    qtbot.waitUntil(lambda: not tab.busy, timeout=60_000)
    qtbot.wait(1)

    before, canvas = at(2000, 0).toPoint(), tab.view.canvas
    qtbot.mousePress(canvas, LEFT, pos=before)
    qtbot.mouseMove(canvas, before + QPoint(30, 10))
    qtbot.mouseRelease(canvas, LEFT, pos=before + QPoint(30, 10))
    assert (at(2000, 0).toPoint(), window.page.tab) == (before + QPoint(30, 10), "map")
    qtbot.mouseClick(canvas, LEFT, pos=at(2000, 0).toPoint())
    assert window.page.tab == "data"
    assert "barriers" in window.page.data.table_list.currentItem().text()
    assert window.page.data.grid.currentIndex().row() == 1


def test_results_colour_the_map_which_is_saved_and_exported(window, qtbot, user, example, tmp_path):
    workspace = example("mapped_river")
    river = workspace.project.children[0].children[0]
    tab = map_tab(window, qtbot, engine.run(workspace, river.id))
    assert tab.view.canvas.keys[0].heading == "Silver eels produced each year (kg/ha)"
    tab.view.canvas.magnify(2)
    zoom = tab.view.canvas.zoom
    tab.colouring.setCurrentIndex(1)
    tab.colouring.activated.emit(1)
    assert tab.view.canvas.keys[0].heading == "Share of the silver eels that reach the sea (%)"
    assert tab.view.canvas.zoom == zoom
    tab.view.save(tmp_path / "map.svg")
    assert "illustrative" in (tmp_path / "map.svg").read_text(encoding="utf-8")
    user.files.append(tmp_path / "map")
    tab.export.click()
    qtbot.waitUntil((tmp_path / "map.gpkg").exists, timeout=30_000)


@pytest.fixture
def rivers(tmp_path):
    write(tmp_path / "rivers.shp", on_earth(shapely.linestrings(LINES)), width_m=[20.0, 5.0, 5.0])
    return tmp_path / "rivers.shp"


def test_a_dropped_shapefile_goes_to_the_table_of_its_shapes(rivers, qapp):
    data, kind = QMimeData(), registry.kind("river")
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in rivers.parent.iterdir()])
    assert dropped_file(data) == rivers
    write(points := rivers.with_name("points.gpkg"), on_earth(shapely.points([(0, 0)])))
    for path, shown, chosen in (
        (rivers, "operations", "network"),
        (points, "network", "barriers"),
        (points, "operations", "operations"),
    ):
        assert table_for(path, kind.table(shown), kind.tables).name == chosen


def test_the_guide_takes_a_map_in_place_of_an_area(window, qtbot, user, rivers):
    guide = GuideDialog(window)
    guide.waters["river"].setChecked(True)
    panel = guide.panels["river"]
    panel.figure.setText("120")
    assert panel.buttons["barriers"].isHidden()
    user.files.append(rivers)
    panel.buttons["network"].click()
    assert set(guide.project().children[0].children[0].tables) == {"network"}
    assert panel.buttons["reaches"].isHidden()
    assert not panel.buttons["barriers"].isHidden()
