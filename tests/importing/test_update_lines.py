"""What the list of an update's differences shows."""

from eeldesk.core.table import Table
from eeldesk.importing.updating import account
from eeldesk.importing.updating.changes import Decisions
from eeldesk.importing.updating.files import update_with
from eeldesk.models import registry


def test_a_whole_row_shows_its_figure_on_the_side_that_has_it():
    spec = registry.kind("river").table("landings")
    old = Table.of(year=[2022, 2023], stage=["silver"] * 2, kg=[300.0, 370.0])
    new = Table.of(year=[2023, 2024], stage=["silver"] * 2, kg=[420.0, 490.0])
    update = update_with(spec, {"landings": old}, new, False, Decisions())
    assert [line.texts()[1:5] for line in account.lines_of(update)] == [
        ("2023 · silver", "Landings (kg)", "370", "420"),
        ("2024 · silver", "Landings (kg)", "", "490"),
        ("2022 · silver", "Landings (kg)", "300", ""),
    ]
