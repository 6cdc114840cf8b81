import csv
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from eeldesk.core.problems import InputError
from eeldesk.core.table import Table
from eeldesk.models.checks import obstacles
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.kind import KIND
from tests.models.estuary import cases
from tests.models.estuary.cases import DAYS, SIMPLE_VILAINE, run, said, value


def test_a_new_model_is_led_to_the_simple_set_up():
    assert obstacles(KIND, cases.inputs({}))[0].parameter == "setup"
    lacking = obstacles(KIND, cases.inputs({}, KIND.presets[0].values))
    assert [problem.parameter for problem in lacking] == ["volume_m3", "licences"]


def test_the_description_and_its_checks_load_nothing_heavy():
    code = (
        "import sys; from tests.models.estuary import cases; from eeldesk.models.checks import "
        "obstacles;"
        "k, i = cases.KIND, cases.inputs(cases.case_b()); obstacles(k, i, 'calibrate');"
        "assert k.overview(i).arrows; [g.preview(i) for g in k.groups if g.preview];"
        "assert not {'numba', 'scipy', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, cwd=Path(__file__).parents[4])


def test_the_simple_set_up_equals_the_same_tables_and_says_that_it_understates():
    values = SIMPLE_VILAINE | {
        "recruitment_kg": 500,
        "intake_m3_day": 2e6,
        "closed_weekdays": ("saturday",),
        "temperatures": "own",
    }
    values |= {f"temperature_{month}_c": 9 for month in range(1, 13)}
    dates = np.arange("1998-11-01", "1999-06-01", dtype="datetime64[D]")
    fished = [
        day
        for day in dates
        if "1998-11-15" <= str(day) <= "1999-03-31" and day.item().weekday() != 5
    ]
    tables = {
        "areas": cases.areas(("bay", 3.5e7, 10, 1)),
        "gears": cases.gears(("net", "fishery", 1.4e5, 1), ("pump", "intake", 2e6, 0.15)),
        "effort": cases.effort((fished, "bay", "net", 87), (dates, "bay", "pump", 1)),
        "environment": cases.water(9, {None: 10}, dates),
    }
    simple, detailed = run({}, values), run(tables, {"recruitment_kg": 500})
    for name in ("settled_percent", "catch_kg", "intake_kg"):
        assert value(simple, name) == pytest.approx(value(detailed, name))
    assert "survival too low" in said(simple)
    assert "survival too low" not in said(detailed)


def test_a_simple_vilaine_is_near_the_published_one():
    result = run({}, SIMPLE_VILAINE | {"recruitment_kg": 17_200})
    assert value(result, "catch_kg") == pytest.approx(15_300, rel=0.02)
    assert 2 < value(result, "settled_percent") < 10


def test_unknown_recruitment_gives_shares_and_no_mass():
    result, known = run({}, SIMPLE_VILAINE), run({}, SIMPLE_VILAINE | {"recruitment_kg": 40})
    assert value(result, "catch_kg") is None
    assert value(result, "settled_percent") == pytest.approx(value(known, "settled_percent"))
    assert result.table("seasons").cells("catch_percent")[0] == pytest.approx(
        100 * value(known, "catch_kg") / 40
    )


def test_curves_follow_their_parameters():
    def season(**values):
        return prepare(cases.inputs({}, SIMPLE_VILAINE | values)).seasons[0]

    def monthly(each):
        return 100 * np.bincount(each.calendar.months, each.arrivals)[[11, 12, 1, 2, 3, 4, 5]]

    assert monthly(season()) == pytest.approx([3, 13, 27, 29, 23, 5, 0])
    assert monthly(season(late_percent=24)) == pytest.approx([2.4, 10.4, 21.6, 23.2, 18.4, 24, 0])
    assert monthly(season(curve="monthly", arrivals_4_percent=0, late_percent=5))[
        5
    ] == pytest.approx(5)
    peaked = season(curve="peak", peak_day="12-30", spread_days=10)
    assert str(peaked.calendar.dates[peaked.arrivals.argmax()]) == "1998-12-30"
    assert np.cov(np.arange(212), aweights=peaked.arrivals, ddof=0) == pytest.approx(100, rel=1e-3)


def test_short_gaps_are_filled_along_a_line_with_a_note():
    kept = np.delete(np.arange(120), [10, 11, 12])
    temperatures = [None if day == 50 else 5 + day / 10 for day in kept]
    tables = cases.case_a() | {"environment": Table.of(date=DAYS[kept], temperature_c=temperatures)}
    assert prepare(cases.inputs(tables)).seasons[0].temperature_c[:, 0] == pytest.approx(
        5 + np.arange(120) / 10
    )
    assert "4 days without a temperature" in said(run(tables))
    with pytest.raises(InputError, match="from 11 Jan 2021 to 13 Jan 2021"):
        run(tables, {"longest_gap_days": 2})


def test_the_real_vilaine_temperatures_run(shared):
    with shared("data/vilaine/water_temperature_2008.csv").open(encoding="utf-8") as file:
        rows = [(row["date"], float(row["temperature_c"])) for row in csv.DictReader(file)]
    dates = np.arange("2008-01-04", "2008-04-01", dtype="datetime64[D]")
    tables = cases.case_a() | {
        "environment": Table.from_rows(("date", "temperature_c"), rows),
        "effort": cases.effort((dates, "bay", "net", 20)),
        "recruitment": Table.of(date=dates, value=[10] * len(dates)),
    }
    result = run(tables)
    assert f"{362 - len(rows)} days without a temperature were filled" in said(result)
    assert 0 < value(result, "settled_percent") < 100
    assert "salinity" not in result.unused


def test_an_areas_own_reading_comes_before_the_estuarys():
    rows = [(day, None, 8, None) for day in DAYS] + [(DAYS[3], "mid", 15, 4)]
    tables = cases.case_b() | {
        "environment": Table.from_rows(("date", "area", "temperature_c", "salinity"), rows)
    }
    tables["areas"] = Table.of(**tables["areas"].columns, salinity=[30, 20, None])
    season = prepare(cases.inputs(tables, {"salinity": 1})).seasons[0]
    assert season.temperature_c[2:4].tolist() == [[8, 8, 8], [8, 15, 8]]
    assert season.salinity[0].tolist() == [30, 4, 1]


def test_effort_may_be_repeated_and_need_not_name_a_lone_area_or_gear():
    tables = cases.case_a() | {"effort": Table.of(date=DAYS[:1], units=[20], until=DAYS[44:45])}
    assert value(run(tables), "catch_kg") == value(run(cases.case_a()), "catch_kg")


def effort_rows(*rows):
    return Table.from_rows(("date", "area", "gear", "units", "until"), rows)


@pytest.mark.parametrize(
    ("name", "table", "row", "words"),
    [
        ("links", cases.links(("low", "mid", 1), ("mid", "low", 1)), None, "circle"),
        ("links", cases.links(("low", "low", 1)), None, "circle"),
        ("links", cases.links(("low", "mid", None), ("low", "up", 2)), 0, "discharge"),
        (
            "areas",
            cases.areas(("low", 1e9, 20, 1), ("mid", 1e8, None, 0), ("up", 1e7, 5, 0)),
            1,
            "length",
        ),
        (
            "areas",
            cases.areas(("low", 1e9, 20, 0), ("mid", 1e8, 9, 0), ("up", 1e7, 5, 0)),
            None,
            "enter",
        ),
        (
            "gears",
            cases.gears(
                ("large", "fishery", 1, 3), ("small", "fishery", 1, 1), ("plant", "intake", 1, 15)
            ),
            2,
            "0.15",
        ),
        ("effort", effort_rows((DAYS[0], None, "large", 3, None)), 0, "which of these"),
        ("effort", effort_rows((DAYS[5], "low", "large", 3, DAYS[1])), 0, "before it starts"),
        (
            "effort",
            effort_rows((DAYS[0], "low", "large", 3, DAYS[9]), (DAYS[5], "low", "large", 4, None)),
            1,
            "second time",
        ),
        ("environment", cases.water(10, {"low": 25, "mid": 10}), None, "“up” has no temperature"),
        ("recruitment", Table.of(date=["1990-01-01"], value=[5]), None, "no glass eels"),
        (
            "seasons",
            Table.of(season=[2020], start=DAYS[:1], end=DAYS[-1:]),
            0,
            "year in which it ends",
        ),
        ("seasons", Table.of(season=[2021], start=DAYS[-1:], end=DAYS[:1]), 0, "before it starts"),
        ("seasons", Table.of(season=[2021, 2022], start=DAYS[:2], end=[None, None]), 1, "overlap"),
    ],
)
def test_bad_tables_are_refused_with_their_place(name, table, row, words):
    (problem,) = obstacles(KIND, cases.inputs(cases.case_b() | {name: table}))
    assert (problem.table, problem.row) == (name, row)
    assert words in str(problem.text)


@pytest.mark.parametrize(
    ("changed", "values", "words"),
    [
        ({}, {"speed_km_day": 22}, "too fast for the model to follow: low."),
        ({"links": cases.links(("low", "mid", 1))}, {}, "No glass eel reaches up"),
        ({"links": cases.links(("low", "mid", 0.5), ("low", "up", 0.2))}, {}, "add up to 0.7"),
        (
            {"effort": cases.effort((DAYS - 365, "low", "large", 3))},
            {},
            "120 days of fishing are outside",
        ),
        ({"effort": cases.effort((DAYS, "low", "large", 3))}, {}, "no row for small, plant"),
        ({"recruitment": Table.of(date=DAYS - 2, value=[5] * 120)}, {}, "(10 kg) are outside"),
        ({"recruitment": Table()}, {}, "Only 84% of the glass eels usually arrive"),
    ],
)
def test_what_is_left_out_or_capped_is_said(changed, values, words):
    assert words in said(run(cases.case_b() | changed, values))


def any_value(parameter):
    if parameter.kind == "choice":
        return st.sampled_from([choice.value for choice in parameter.choices])
    if parameter.kind == "day":
        return st.sampled_from(["01-01", "02-29", "04-01", "07-14", "11-01", "12-31"])
    if parameter.kind in ("year", "integer"):
        return st.integers(parameter.minimum, parameter.maximum)
    return st.sampled_from([parameter.minimum, parameter.maximum]) | st.floats(
        parameter.minimum, parameter.maximum
    )


ANY_VALUES = st.lists(
    st.sampled_from([p for g in KIND.groups for p in g.parameters if p.kind != "choices"]),
    max_size=12,
).flatmap(lambda chosen: st.fixed_dictionaries({p.name: any_value(p) for p in chosen}))


@pytest.mark.filterwarnings("error")
@given(ANY_VALUES, st.sampled_from(["simple", "detailed"]))
def test_any_allowed_values_give_a_result_or_a_reason(values, setup):
    values = SIMPLE_VILAINE | {"setup": setup} | values
    inputs = cases.inputs(cases.case_b(), values)
    assert all(group.preview(inputs).series for group in KIND.groups if group.preview)
    if not obstacles(KIND, inputs):
        assert 0 <= value(run(cases.case_b(), values), "settled_percent") <= 100 + 1e-9
