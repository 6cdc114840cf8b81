import pytest
from PySide6.QtWidgets import QApplication

from eeldesk.project import engine, storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from tests.gui.driving import click_in_tree, form_row, open_tab
from tests.models.recruitment.simulate import rows, simulate


def test_any_catchment_shows_with_no_new_run_until_the_inputs_change(window, tmp_path):
    node = Node.new("recruitment").with_tables(simulate(1, years=8).tables)
    node = node.with_values({"max_draws": 200, "leave_one_out": False})
    done = engine.run(Workspace(Node(kind="project", name="P", children=(node,))), node.id)
    storage.save(done, tmp_path / "p.eeldesk")
    window.filing.open(tmp_path / "p.eeldesk")
    click_in_tree(window, node.id)
    view = open_tab(window, "results").page.view
    view.show_sheet("look_up")
    QApplication.processEvents()
    view.look_up.combo.setCurrentIndex(view.look_up.combo.findText("Kk"))
    wanted = rows(done.result(node.id).table("catchment_years"), catchment="Kk")["recruitment_kg"]
    assert view.look_up.table.cells("recruitment_kg") == pytest.approx(wanted, rel=2e-5)
    assert window.runner.idle

    combo = form_row(window, "allocation_noise").editor.combo
    assert (combo.count(), combo.currentText()) == (3, "small catchments may be untypical")
    combo.activated.emit(combo.findText("always typical, as in version 1.0.0"))
    assert window.session.workspace.inputs(node.id).values["allocation_noise"] is False
    open_tab(window, "results")
    assert view.look_up.table is None
    assert not view.look_up.combo.isEnabled()
