"""What each picture shows. Things are found by their names in the code, never by their labels."""

from collections.abc import Callable
from functools import partial

from eeldesk.core.kind import RUN, SEARCH
from eeldesk.core.parameters import Value
from eeldesk.gui.dialogs.guide import GuideDialog
from eeldesk.gui.pages.parameters import set_value
from eeldesk.gui.smoke import wait
from installer.screenshots import imports, report
from installer.screenshots.studio import Picture, Studio, photograph


def guide(studio: Studio) -> Picture:
    dialog = GuideDialog(studio.window)
    dialog.waters["river"].setChecked(True)
    dialog.panels["river"].b0.setText("6")
    for impact in ("glass_eel_fishing", "intakes"):
        dialog.absent[impact].setChecked(True)
    dialog.resize(1100, 570)
    dialog.show()
    picture = photograph(dialog)
    dialog.close()
    return picture


def basin_answer(studio: Studio, task: str = RUN) -> Picture:
    studio.open("river", task)
    studio.show("basin", "results").results.choose(task)
    return photograph(studio.window)


def model_answer(studio: Studio, example: str, kind: str) -> Picture:
    """Without the tree, so that the help has to shrink the text less."""
    studio.open(example)
    return photograph(studio.show(kind, "results"))


def no_verdict(studio: Studio) -> Picture:
    studio.open("river")
    studio.put(studio.first("basin").with_values({"absent_impacts": ()}))
    studio.put(studio.first("river").with_values({"b0_kg_ha": None}))
    studio.run_all()
    return photograph(studio.show("basin", "results"))


def edited_parameter(studio: Studio) -> Picture:
    studio.open("river")
    page = studio.show("river", "parameters")
    set_value(studio.session, page.node_id, "b0_kg_ha", 12.0)
    page.parameters.reveal("b0_kg_ha")
    wait(lambda: not page.parameters.before_after.busy)
    return photograph(studio.window)


def plan(studio: Studio) -> Picture:
    """The first rack is made less effective, which leaves the plan's name true."""
    studio.open("river")
    basin = studio.first("basin")
    studio.window.tree.go_to(basin.id, basin.scenarios[0].id)
    tab = studio.page.scenarios
    assert tab.projection is not None
    forecast = tab.projection.forecast
    wait(lambda: not forecast.busy)
    next(row.slider for row in tab.cards[0].form.rows.values() if row.slider).setValue(30)
    wait(lambda: not forecast.busy)
    return photograph(studio.window)


def river_table(studio: Studio, table: str) -> Picture:
    studio.open("river")
    page = studio.show("river", "data")
    page.data.reveal(table)
    return photograph(page)


def river_map(studio: Studio) -> Picture:
    studio.open("mapped_river")
    page = studio.show("river", "map")
    wait(lambda: not page.map.busy)
    return photograph(studio.window)


def basin_overview(studio: Studio) -> Picture:
    studio.open("whole_chain")
    studio.show("basin", "overview")
    return photograph(studio.window)


def states(studio: Studio) -> Picture:
    """One model is edited, so that the tree shows what has gone out of date with it."""
    studio.open("whole_chain")
    studio.put(studio.first("demography").with_values({"area_ha": 8000.0}))
    studio.show("demography", "results")
    return photograph(studio.window)


def ices_settings(studio: Studio) -> Picture:
    studio.open("river")
    unit: dict[str, Value] = {
        "emu_code": "FR_Bret",
        "covered_f_percent": 100.0,
        "covered_t_percent": 0.0,
        "absent_habitats": ("C", "MO"),
    }
    studio.put(studio.first("basin").with_values(unit))
    cards = studio.show("basin", "parameters").parameters.cards
    return photograph(next(card for card in cards if "emu_code" in card.form.rows))


SCENES: dict[str, Callable[[Studio], Picture]] = {
    "guide": guide,
    "results": basin_answer,
    "parameters": edited_parameter,
    "verdicts": no_verdict,
    "import": imports.first_import,
    "river": partial(river_table, table="reaches"),
    "map": river_map,
    "counts": partial(model_answer, example="river", kind="river"),
    "lagoon": partial(model_answer, example="camargue", kind="demography"),
    "estuary": partial(model_answer, example="vilaine", kind="estuary"),
    "lengths": partial(model_answer, example="garonne", kind="lengths"),
    # This example holds the same model as the recruitment example, which is slow to run.
    "recruitment": partial(model_answer, example="whole_chain", kind="recruitment"),
    "basin": basin_overview,
    "scenarios": plan,
    "search": partial(basin_answer, task=SEARCH),
    "reports": report.first_page,
    "update": imports.update,
    "changes": imports.changes,
    "ices": ices_settings,
    "projects": states,
}
