from dataclasses import replace
from math import log

import numpy as np
import openpyxl
import pytest

from eeldesk.core.inputs import Link, Member
from eeldesk.core.recruits import Recruits
from eeldesk.core.result import Result
from eeldesk.core.table import Origin, Table
from eeldesk.models.basin.kind import KIND
from eeldesk.models.basin.project_kind import KIND as PROJECT
from eeldesk.models.checks import perform
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.reports.export import write_export
from tests.models.basin.build import (
    ABSENT,
    EXACT_LAGOON,
    YEARS,
    assessed,
    basin,
    estuary,
    habitats,
    lagoon,
    marsh,
    project,
    river,
    said,
    values,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def typed(name, *rows, **settings):
    return basin(name=name, tables=habitats(*rows), **settings)


def test_the_total_adds_biomasses_weights_mortality_and_names_what_it_leaves_out():
    result = assessed(
        project(
            typed("A", marsh()),
            typed("B", marsh(bbest_kg=900, survival_percent=80), first_year=2005),
            typed("No B0", marsh(b0_kg=None)),
            basin(river(), name="Lengths only"),
            basin(name="Empty"),
        )
    )
    assert values(result, "b0_kg", "bbest_kg", "bcurrent_kg", "sum_a") == pytest.approx(
        [2000, 1500, 1020, -0.4 * log(0.5) - 0.6 * log(0.8)]
    )
    for words in ("0 basins out of 4", "result: Empty", "biomass: Lengths only", "(B0): No B0"):
        assert words in str(result.answer)
    assert result.table("biomass").cells("year") == (2011,)
    bubbles = result.figures[0].series[1]
    assert (bubbles.names, bubbles.x, bubbles.sizes) == (("A", "B"), [30, 72], [600, 900])


def test_a_project_with_no_basin_passes_on_what_its_recruitment_says():
    source = Member(
        id="r",
        name="R",
        kind="recruitment",
        inputs=KIND.inputs(),
        load=lambda: Result(answer="Few came."),
    )
    answer = str(perform(PROJECT, PROJECT.inputs(members=(source,))).answer)
    assert answer.startswith("Few came. No basin is assessed")


def test_ices_comments_say_once_that_figures_are_made_up():
    made_up = {
        "habitats": habitats(marsh())["habitats"].replace(origin=Origin(standing="simulated"))
    }
    water = lagoon().with_values({"area_ha": 9000.0}, "illustrative")
    comment = assessed(basin(water, tables=made_up)).table("ices_annex_10").cells("eel_comment")[0]
    assert comment.count("These figures use") == 1
    assert comment.count("data (not real)") == 1


def test_basins_of_different_years_are_said_to_be():
    result = assessed(project(typed("A", marsh()), typed("B", marsh(), year=2020)))
    assert "different years" in said(result, "warning") and "2011–2020" in str(result.answer)


def test_basins_fed_by_one_model_rise_and_fall_together():
    kg, factors = np.full(12, 500.0), np.linspace(0.5, 1.5, 20)
    recruits = Recruits(
        years=np.array(YEARS), kg=kg, draws_kg=np.outer(factors, kg), survival=np.ones(12)
    )

    def assessed_basin(name, supplied):
        node = basin(lagoon(**EXACT_LAGOON), name=name, mean_years=1, horizon=2012)
        inputs = Workspace(project(node)).inputs(node.id)
        water = inputs.members[0]
        water = replace(
            water, inputs=replace(water.inputs, recruits=supplied), load=lambda: Result(answer="")
        )
        inputs = replace(inputs, members=(water,))
        result = perform(KIND, inputs)
        return Member(id=name, name=name, kind="basin", inputs=inputs, load=lambda: result)

    pair = assessed_basin("A", recruits), assessed_basin("B", recruits)
    one = pair[0].result.indicator("bcurrent_kg")
    lowest = assessed_basin("C", replace(recruits, kg=kg / 2, draws_kg=None))
    assert [one.low] == pytest.approx(values(lowest.result, "bcurrent_kg"))
    total = perform(PROJECT, PROJECT.inputs(members=pair)).indicator("bcurrent_kg")
    assert (total.low, total.high) == pytest.approx((2 * one.low, 2 * one.high))


def test_the_share_of_glass_eels_is_drawn_however_it_is_divided():
    kg = np.full(12, 5.0)
    recruits = Recruits(
        years=np.array(YEARS), kg=kg, draws_kg=np.tile(kg, (20, 1)), survival=np.ones(12)
    )

    def spread(*shares):
        node = basin(*(lagoon(f"L{n}", **EXACT_LAGOON) for n in range(len(shares))), draws=200)
        inputs = Workspace(project(node.with_values({"horizon": 2012}))).inputs(node.id)
        members = [
            replace(
                m,
                inputs=replace(
                    m.inputs, recruits=recruits.scaled(s), link=Link(source="r", share=s)
                ),
                load=lambda: Result(answer=""),
            )
            for m, s in zip(inputs.members, shares, strict=True)
        ]
        found = perform(KIND, replace(inputs, members=tuple(members))).indicator("bbest_kg")
        return found.low / found.value, found.high / found.value

    # So few glass eels are not crowded: the biomass follows their number.
    assert [*spread(0.2), *spread(0.1, 0.1)] == pytest.approx([1 / 1.5, 1.5] * 2, rel=0.02)
    assert spread(0.8) == pytest.approx((1 / 1.5, 1.25), rel=0.02)
    assert spread(0.5, 0.5) == pytest.approx((1, 1))


@pytest.mark.parametrize(
    ("first", "second", "refused"),
    [
        (("catchment:A", 1), ("catchment:B", 1), False),
        (("catchment:A", 0.5), ("catchment:A", 0.5), False),
        (("catchment:A", 0.6), ("catchment:A", 0.5), True),
        ((None, 1), ("catchment:A", 1), True),
        (("zone:North", 1), ("catchment:A", 1), True),
        (("zone:North", 1), ("catchment:B", 1), False),
    ],
)
def test_two_basins_cannot_take_the_same_glass_eels(first, second, refused):
    catchments = Table.of(zone=["North", "South"], catchment=["A", "B"], area_km2=[10, 20])
    source = Node(kind="recruitment", name="Region", tables={"catchments": catchments})
    links = (Link(source=source.id, part=part, share=share) for part, share in (first, second))
    node = project(source, *(basin(estuary().replace(link=link)) for link in links))
    assert bool(Workspace(node).problems(node.id)) == refused


def test_ices_rows_add_up_the_basins_of_one_unit():
    unit = {
        "emu_code": "FR_Bret",
        "covered_f_percent": 30,
        "absent_habitats": ("MO",),
        "first_year": 2010,
        **ABSENT,
    }
    result = assessed(project(typed("A", marsh(), **unit), typed("B", marsh(), **unit)))
    rows = list(
        zip(*(column.cells for column in result.table("ices_annex_10").columns), strict=True)
    )
    assert [row[:3] for row in rows] == [
        ("b0_kg", 0, 2000),
        *(
            (name, year, kg)
            for name, kg in (
                ("bbest_kg", 1200),
                ("bcurrent_kg", 600),
                ("b_current_without_stocking_kg", 600),
            )
            for year in (2010, 2011)
        ),
    ]
    assert {row[3:10] for row in rows} == {(None, "FR_Bret", "FR", 60, None, None, "NP")}
    assert result.table("ices_annex_11").cells("eel_value") == (*[0.6931] * 4, None, None)
    assert result.table("ices_annex_11").cells("eel_missvaluequal")[4:] == ("NP", "NP")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("table", "annex"),
    [("ices_annex_10", "10_Biomass_Indicators"), ("ices_annex_11", "11_Mortality_rates")],
)
def test_ices_rows_match_the_official_workbooks(shared, tmp_path, table, annex):
    workbook = openpyxl.load_workbook(
        shared(f"data/ices/Eel_Data_Call_Annex{annex}.xlsx"), read_only=True
    )
    node = typed("A", marsh())
    types = next(sheet for sheet in workbook if sheet.title.startswith("tr_typeseries"))
    allowed = {str(row[1]).lower() for row in types.iter_rows(values_only=True)}
    for rows in (assessed(node).table(table), assessed(project(node)).table(table)):
        headers = next(workbook[rows.export_sheet].iter_rows(values_only=True))
        write_export(rows, tmp_path / "rows.xlsx")
        first, *written = openpyxl.load_workbook(tmp_path / "rows.xlsx")["new_data"].values
        assert first == headers
        assert {row[0] for row in written} <= allowed
        assert tuple(row[2] for row in written) == rows.cells("eel_value")
    workbook.close()


@pytest.mark.parametrize(("survival", "state"), [(10, "not_met"), (90, "none")])
def test_a_basin_with_no_b0_withholds_the_total_only_if_it_could_rescue_it(survival, state):
    failing = typed("A", marsh(survival_percent=10), **ABSENT)
    without = typed("B", marsh(b0_kg=None, survival_percent=survival), **ABSENT)
    assert assessed(project(failing, without)).verdict.state == state
