import pyogrio

from eeldesk.gui import smoke


def test_the_smoke_test_writes_and_imports_a_map(tmp_path):
    for _again in range(2):
        smoke.import_a_map(tmp_path / "fenêtre.xlsx")
    assert pyogrio.read_info(tmp_path / "fenêtre.gpkg")["features"] == 1
