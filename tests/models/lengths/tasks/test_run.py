import csv

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eeldesk.core.fitting import FitChoice
from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.recruits import Recruits
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.lengths.kind import KIND
from eeldesk.models.lengths.link import fitted_by_year
from tests.models.lengths.twin import LENGTHS_CM, Twin

TWIN = Twin()
EXACT = {"trend_range": 0.0, "natural_mortality_range": 1.0}


def inputs(table, values=None, sites=None, **others):
    tables = {"lengths": table} | ({"sites": sites} if sites else {})
    return KIND.inputs({"bootstrap_samples": 100} | (values or {}), tables, **others)


def run(*args, seed=1, **others):
    return perform(KIND, inputs(*args, **others), seed=seed)


def exact(share=0.7, h=0.05, twin=TWIN, stage="yellow"):
    return np.round(1e6 * twin.proportions(share, h, stage)).astype(int)


def frequencies(counts=None, **columns):
    counts = exact() if counts is None else counts
    constant = {name: [value] * len(counts) for name, value in columns.items()}
    return Table.of(length=LENGTHS_CM * 10, count=counts, **constant)


def joined(*tables):
    names = {name for table in tables for name in table.columns}
    return Table.of(**{name: [c for t in tables for c in t.cells(name)] for name in names})


def value(result, name="spy_percent"):
    return result.indicator(name).value


def said(result):
    return " ".join(str(notice.text) for notice in result.notices)


def test_individuals_and_frequencies_give_the_same_result():
    rng = np.random.default_rng(3)
    counts = TWIN.counts(0.7, 0.05, 600, rng)
    each_mm = np.repeat(LENGTHS_CM * 10, counts) + rng.uniform(0, 9.9, 600)
    result = run(Table.of(length=[*each_mm, 299.9, 120, None]))
    for each, counted in zip(result.indicators, run(frequencies(counts)).indicators, strict=True):
        assert (each.value, each.high) == pytest.approx((counted.value, counted.high))
    assert "2 eels shorter than 30 cm" in said(result) and "1 row with no length" in said(result)
    spy = result.indicator("spy_percent")
    assert spy.low < TWIN.spy(0.7, 0.05) < spy.high
    assert run(frequencies(counts), seed=2).indicator("spy_percent").low != spy.low


def test_a_good_sample_is_recovered_with_no_warning():
    result = run(frequencies())
    assert value(result, "female_share") == pytest.approx(0.7, abs=0.002)
    assert value(result, "mortality_per_year") == pytest.approx(0.05 * 5.2, rel=0.002)
    assert [n for n in result.notices if n.level == "warning"] == [] and not result.unreliable
    cut = value(result, "reduction_needed_percent") / 100
    assert TWIN.spy(0.7, 0.05 * (1 - cut)) == pytest.approx(40, abs=0.05)
    assert result.changes.values["mortality_per_cm"] == value(result, "mortality_per_cm")


@pytest.mark.parametrize(
    ("width", "first", "shift_mm"), [(5, 0, 0), (5, 0, 25), (2, 0, 0), (4, 2, 0)]
)
def test_wide_classes_are_recognised_and_do_not_bias_the_fit(width, first, shift_mm):
    starts = np.arange(first, 91, width)
    table = Table.of(length=(30 + starts) * 10 + shift_mm, count=np.add.reduceat(exact(), starts))
    result = run(table)
    assert value(result) == pytest.approx(TWIN.spy(0.7, 0.05), abs=0.1)
    assert f"classes of {width} cm" in said(result)


def test_sites_and_years_are_fitted_apart_or_pooled():
    truth = {("A", 2020): 0.02, ("A", 2021): 0.04, ("B", 2021): 0.1}
    table = joined(
        *(
            frequencies(exact(0.7, h), site=site, date=f"{year}-06-01")
            for (site, year), h in truth.items()
        ),
        Table.of(length=[150], count=[3], site=["C"], year=[2021]),
    )
    given = inputs(table)
    result = perform(KIND, given)
    samples = result.table("samples")
    assert list(map(str, samples.cells("sample"))) == [
        "A, 2020",
        "A, 2021",
        "B, 2021",
        "All sites, 2020",
        "All sites, 2021",
    ]
    expected = [TWIN.spy(0.7, h) for h in truth.values()]
    assert samples.cells("spy_percent")[:3] == pytest.approx(expected, abs=0.1)
    assert value(result) == pytest.approx((expected[1] + expected[2]) / 2, abs=0.1)
    assert "no yellow eel in them reaches 30 cm: C, 2021" in said(result)
    assert "Enter the area that each site stands for" in said(result)
    assert [indicator for indicator in result.indicators if indicator.target] == []
    for fit_by, names in (
        ("site", ["A", "B", "All sites"]),
        ("year", ["2020", "2021"]),
        ("pooled", ["All eels"]),
    ):
        found = run(table, {"fit_by": fit_by}).table("samples").cells("sample")
        assert list(map(str, found)) == names
    together, of_b = (fitted_by_year(given, result, site) for site in (None, "B"))
    assert 0.02 < together[2020].mortality_per_cm[0] < together[2021].mortality_per_cm[0]
    assert together[2021].mortality_per_cm[0] == value(result, "mortality_per_cm")
    assert list(of_b) == [2021] and of_b[2021].mortality_per_cm[0] == pytest.approx(0.1, abs=1e-3)


def test_a_site_may_have_its_own_growth():
    table = joined(frequencies(exact(twin=Twin(9)), site="Fast"), frequencies(site="Usual"))
    result = run(table, sites=Table.of(site=["Fast"], female_growth_cm_year=[9]))
    assert result.table("fits").cells("mortality_per_cm")[:2] == pytest.approx([0.05] * 2, abs=1e-4)


def test_silver_eels_are_left_out_unless_asked_for():
    silver = frequencies(exact(0.7, 0.09, stage="silver"), stage="silver")
    table = joined(frequencies(), silver)
    without = run(table)
    assert value(without, "mortality_per_cm") == pytest.approx(0.05, abs=1e-4)
    assert "silver eels were left out" in said(without)
    assert value(run(table, {"use_silver": True}), "cost") > 0.001 > value(without, "cost")
    agreeing = joined(frequencies(), frequencies(exact(stage="silver"), stage="silver"))
    result = run(agreeing, {"use_silver": True})
    assert value(result, "mortality_per_cm") == pytest.approx(0.05, abs=1e-4)
    assert "Lengths of silver eels, measured and modelled" in [str(f.title) for f in result.figures]


def test_an_eel_over_120_cm_is_kept():
    assert value(run(Table.of(length=[310, 400, 1334])), "eels") == 3


def test_scenarios():
    def scenario(kind, **values):
        return Scenario(name=kind, measures=(Measure(kind=kind, values=values),))

    scenarios = (
        scenario("reduce_mortality", percent=50),
        scenario("reduce_mortality", percent=100, cause="fishing"),
        scenario("landing_size", length_cm=30),
        scenario("landing_size", length_cm=120),
        scenario("landing_size", length_cm=45),
    )
    result = run(frequencies(), {"fishing_percent": 80}, scenarios=scenarios)
    borne_cm = 0.2 * (LENGTHS_CM - 30) + 0.8 * np.maximum(LENGTHS_CM - 45, 0)
    pristine = np.array(TWIN.silver(0.7, 0))
    above_45 = (
        100 * (pristine * np.exp(-0.05 * np.outer([1, 1.8], borne_cm))).sum() / pristine.sum()
    )
    expected = [*(TWIN.spy(0.7, h) for h in (0.05, 0.025, 0.01, 0.05, 0.01)), above_45]
    assert result.table("scenarios").cells("spy_percent") == pytest.approx(expected, abs=0.05)


def test_a_dated_measure_takes_a_lifetime_to_act_in_full():
    given = inputs(frequencies())
    fitted = fitted_by_year(given, perform(KIND, given), None)[None]
    halved = [Measure(kind="reduce_mortality", start_year=2030)]
    spy = [
        100 * fitted.outcome(halved, year, np.array([0]))[0][0] for year in (2029, 2030, 2033, 2070)
    ]
    assert spy[0] == pytest.approx(TWIN.spy(0.7, 0.05), abs=0.05)
    # By the middle of the first year an eel has been spared half a year of half the mortality.
    assert spy[1] / spy[0] == pytest.approx(np.exp(0.05 * 5.2 / 4), rel=1e-3)
    assert spy[1] < spy[2] < spy[3] == pytest.approx(TWIN.spy(0.7, 0.025), abs=0.05)


def test_an_unticked_value_is_held():
    result = run(
        frequencies(), {"female_share": 0.9}, fit={"female_share": FitChoice(ticked=False)}
    )
    share, mortality = result.estimates
    assert (share.value, share.status, mortality.status) == (0.9, "held", "fitted")
    assert list(result.changes.values) == ["mortality_per_cm"]


def test_a_link_gives_the_trend_of_the_years_when_the_eels_arrived():
    years = np.arange(1980, 2021)
    kg = 1000 * np.exp(-0.12 * (np.clip(years, 1995, 2008) - 1995))
    recruits = Recruits(years=years, kg=kg, survival=np.ones(len(years)))
    result = run(frequencies(exact(twin=Twin(trend=-0.12)), year=2010), recruits=recruits)
    assert result.table("silver").cells("recruitment_trend") == pytest.approx([-0.12])
    assert value(result, "mortality_per_cm") == pytest.approx(0.05, abs=1e-4)
    assert "nearest years" not in said(result)
    assert "nearest years" in said(run(frequencies(year=2040), recruits=recruits))
    undated = said(run(frequencies(), recruits=recruits))
    assert "have no date" in undated and "nearest years" not in undated


def test_a_sensitivity_curve_gives_what_a_run_at_that_value_gives():
    silver = frequencies(exact(0.6, 0.07, stage="silver"), stage="silver")
    table, values = joined(frequencies(), silver), {"use_silver": True}
    charts = {str(figure.title): figure for figure in run(table, values).figures}
    for name, words in (
        ("recruitment_trend", "the trend in recruitment"),
        ("natural_mortality", "natural mortality"),
    ):
        curve = charts[f"Habitat survival if {words} were different"].series[0]
        alone = value(run(table, values | {name: curve.x[-1]}))
        assert curve.y[-1] == pytest.approx(alone, abs=0.01)


def test_the_sensitivity_curves_refit_the_lengths():
    charts = {str(figure.title): figure for figure in run(frequencies()).figures}
    curve = charts["Habitat survival if the trend in recruitment were different"].series[0]
    h = 0.05 - (curve.x[-1] + 0.0649) / 5.2
    assert curve.y[-1] == pytest.approx(Twin(trend=curve.x[-1]).spy(0.7, h), abs=0.1)
    curve = charts["Habitat survival if natural mortality were different"].series[0]
    h = 0.05 - (curve.x[0] - 0.138) / 5.2
    assert curve.y[0] == pytest.approx(Twin(natural=curve.x[0]).spy(0.7, h), abs=0.1)


def test_few_females_and_heavy_mortality_are_said_to_look_alike():
    table = frequencies(np.round(150 * TWIN.proportions(0.99, 0.1)))
    result = run(table)
    assert "many deaths from many males" in said(result)
    known = run(table, EXACT, fit={"female_share": FitChoice(low=0.9)})
    assert known.indicator("spy_percent").high < 20 and "many deaths from many males" not in said(
        known
    )


def test_small_samples_are_flagged_and_short_ones_refused():
    result = run(frequencies(TWIN.counts(0.7, 0.05, 12, np.random.default_rng(1))))
    assert "only rough" in said(result) and result.unreliable
    with pytest.raises(InputError, match="No yellow eel reaches 30 cm, the shortest length"):
        run(Table.of(length=[35.0, 62.0, 299.0]))
    with pytest.raises(InputError, match="ticked gears"):
        run(frequencies(gear="pot"), {"gears_left_out": ("pot",)})


def test_the_real_vilaine_lengths_fit_on_both_bounds_and_raise_the_warnings(shared):
    with shared("data/vilaine/yellow_eel_lengths_2013.csv").open(encoding="utf-8") as file:
        rows = [(r["date"], r["device"], float(r["length_mm"])) for r in csv.DictReader(file)]
    table = Table.from_rows(("date", "gear", "length"), rows)
    result = run(table, {"gears_left_out": ("eel ladder",)})
    found = [value(result, name) for name in ("eels", "female_share", "mortality_per_cm", "cost")]
    assert found == pytest.approx([321, 0.99, 0, 0.1453], abs=5e-5)
    assert [estimate.status for estimate in result.estimates] == ["on_bound"] * 2
    assert "cannot reproduce these lengths" in said(result)
    assert "more long eels than expected" in said(result)
    assert "Do not rely" in str(result.answer)


def test_the_assumed_rates_are_told_as_yearly_percentages():
    values = {"natural_mortality": np.log(1 / 0.8), "recruitment_trend": np.log(0.9)}
    notes = said(run(frequencies(), values))
    assert "20% of the yellow eels die" in notes and "changed by -10.0% a year" in notes


def test_a_run_can_be_cancelled():
    monitor = Monitor(lambda fraction, step: monitor.cancel())
    with pytest.raises(Cancelled):
        perform(KIND, inputs(frequencies()), monitor=monitor)


def any_value(parameter):
    if parameter.kind == "integer":
        return st.integers(int(parameter.minimum), int(parameter.maximum))
    return st.floats(parameter.minimum, parameter.maximum)


NUMERIC = [p for g in KIND.groups for p in g.parameters if p.minimum is not None]


@pytest.mark.filterwarnings("error")
@settings(max_examples=25)
@given(
    st.fixed_dictionaries({p.name: any_value(p) for p in NUMERIC} | {"use_silver": st.booleans()}),
    st.lists(st.tuples(st.floats(250, 2000), st.sampled_from(["yellow", "silver"])), min_size=1),
)
def test_any_allowed_input_gives_a_percentage_or_a_refusal(values, rows):
    try:
        result = run(Table.from_rows(("length", "stage"), rows), values)
    except InputError as error:
        assert "yellow eel" in str(error) or "silvered" in str(error)
    else:
        assert 0 <= value(result) <= 100 + 1e-9


def test_a_survival_that_is_not_reliable_stays_out_of_the_headline():
    too_long = frequencies(exact(h=-0.02), site="C")
    sites = [frequencies(exact(h=h), site=site) for site, h in (("A", 0.08), ("B", 0.01))]
    result = run(joined(*sites, too_long))
    least, most = TWIN.spy(0.7, 0.08), TWIN.spy(0.7, 0.01)
    assert f"At 2 of the 3 sites, roughly {least:.0f} to {most:.0f}%" in str(result.headline)
    assert value(result, "highest_spy_percent") == pytest.approx(most, abs=0.2)
    assert "100" not in str(result.answer) and "All sites" not in str(result.answer)
    chart = result.figures[0]
    assert list(map(str, chart.y.categories)) == ["A", "B", "C"]
    assert [list(bars.y) for bars in chart.series if bars.colour == "muted"] == [[2]]
    alone = run(joined(sites[0], too_long))
    assert f"At “A”, roughly {least:.0f}%" in str(alone.headline)
