"""What must hold for any basin, tried on seeded random ones."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

from eeldesk.core.habitat.impacts import IMPACTS
from eeldesk.core.inputs import Link
from eeldesk.core.table import Table
from tests.models.basin.build import (
    EXACT,
    assessed,
    basin,
    estuary,
    habitats,
    lagoon,
    measure,
    plan,
    river,
    said,
)

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

FIGURES = ("b0_kg", "bbest_kg", "bcurrent_kg", "bcurrent_percent", "sum_a", "survival_percent")
TYPED, MODELLED = range(100, 109), range(2)
SEEDS = pytest.mark.parametrize("seed", [*MODELLED, *TYPED])


@dataclass(frozen=True)
class Random:
    rows: list
    values: dict
    series: dict
    models: tuple = ()
    settings: dict | None = None

    def result(self, plans=(), **values):
        tables = habitats(*self.rows) | self.series
        values = self.values | values
        return assessed(
            basin(*self.models, tables=tables, settings=self.settings, plans=plans, **values)
        )


def random_basin(seed):
    rng = np.random.default_rng(seed)
    rows = []
    for number in range(rng.integers(1, 4)):
        b0 = 10 ** rng.uniform(4, 5)
        fixed = {
            "habitat": f"H{number}",
            "b0_kg": b0,
            "fishing_percent": rng.uniform(10, 90),
            "route": str(rng.choice(["through", "bypass"])),
            "turbine_percent": rng.uniform(0, 30) if rng.random() < 0.5 else None,
        }
        rows += [
            fixed
            | {
                "year": year,
                "bbest_kg": b0 * rng.uniform(0.3, 1.3),
                "survival_percent": rng.uniform(30, 100),
            }
            for year in ([None], [2005, 2011], range(2007, 2012))[rng.integers(3)]
        ]
    values = {
        "year": None if any(row["year"] for row in rows) else 2011,
        "draws": 200,
        "horizon": 2025,
        "absent_impacts": tuple(impact for impact in IMPACTS if rng.random() < 0.9),
        "other_years": str(rng.choice(["nearest", "mean"])),
        "target_percent": rng.uniform(15, 60),
    }
    if seed in TYPED:
        series = Table.of(year=[1998, 2003, 2010], settled_percent=rng.uniform(50, 100, 3))
        return Random(rows, values, {"series": series})
    mouth = estuary(licences=int(rng.integers(2, 20)), recruitment_kg=rng.uniform(1e3, 5e3))
    area, nets = rng.uniform(1e3, 9e3), rng.uniform(20, 150)
    water = lagoon(source=mouth, area_ha=area, nets=nets, temperature_c=rng.uniform(9, 17))
    stream = river(h=rng.uniform(0.01, 0.04), eels=3000)
    kept = {stream.id: {"b0_kg": 3e4, "bbest_kg": rng.uniform(1e4, 3e4), "route": "through"}}
    return Random(rows, values | {"draws": 40}, {}, (mouth, water, stream), kept)


def assert_same(first, second, rel=1e-6):
    for name in FIGURES:
        one, other = first.indicator(name), second.indicator(name)
        expected = pytest.approx((one.value, one.low, one.high), rel=rel)
        assert (other.value, other.low, other.high) == expected, name
    assert first.verdict.state == second.verdict.state
    future = [each.table("plans").cells("bcurrent_percent") for each in (first, second)]
    assert future[1] == pytest.approx(future[0], rel=rel)


def part(row, share, **changes):
    return row | {"b0_kg": share * row["b0_kg"], "bbest_kg": share * row["bbest_kg"]} | changes


@SEEDS
def test_splitting_a_habitat_changes_nothing(seed):
    whole = random_basin(seed)
    rows = [part(row, 0.3) for row in whole.rows]
    rows += [part(row, 0.7, habitat=row["habitat"] + "b") for row in whole.rows]
    models = list(whole.models)
    if models:
        water = models.pop(1)
        for share in (0.3, 0.7):
            # Each part has its share of the water, of the glass eels and of the nets.
            effort = water.tables["effort"]
            nets = Table.of(
                month=effort.cells("month"), nets=share * np.array(effort.cells("nets"))
            )
            half = water.with_values({"area_ha": share * water.values["area_ha"]})
            link = Link(source=water.link.source, share=share)
            models.append(
                half.replace(
                    id=f"part{share}", name=f"L{share}", link=link, tables={"effort": nets}
                )
            )
    assert_same(whole.result(), replace(whole, rows=rows, models=tuple(models)).result())


@pytest.mark.parametrize("seed", TYPED)
def test_merging_unlike_habitats_keeps_the_biomasses_and_the_survival(seed):
    rng = np.random.default_rng(seed)
    bbest, survival = rng.uniform(100, 9000, 3), rng.uniform(1, 100, 3)
    rows = [
        {"habitat": f"H{n}", "b0_kg": 1.2 * kg, "bbest_kg": kg, "survival_percent": percent}
        for n, (kg, percent) in enumerate(zip(bbest, survival, strict=True))
    ]
    pooled = np.average(survival, weights=bbest)
    merged = part(rows[0], bbest.sum() / bbest[0], survival_percent=pooled)
    apart, together = (assessed(basin(tables=habitats(*each))) for each in (rows, [merged]))
    for name in set(FIGURES) - {"sum_a"}:
        assert apart.indicator(name).value == pytest.approx(together.indicator(name).value)
    assert f"leave {pooled:.0f}% of the escapement" in str(apart.answer)


@SEEDS
def test_a_negligible_habitat_changes_nothing(seed):
    whole = random_basin(seed)
    pond = {"habitat": "Pond", "b0_kg": 0.001, "bbest_kg": 0.001, "survival_percent": 5}
    pond |= [{"year": 2019}, {"turbine_percent": 100}, {"year": 1970}][seed % 3]
    assert_same(whole.result(), replace(whole, rows=[*whole.rows, pond]).result(), rel=1e-4)


@pytest.mark.parametrize("seed", MODELLED)
def test_a_longer_warm_up_changes_nothing(seed):
    whole = random_basin(seed)
    mouth, water, stream = whole.models
    longer = water.with_values({"warm_up_before": True, "warm_up_years": 60})
    assert_same(whole.result(), replace(whole, models=(mouth, longer, stream)).result(), rel=1e-3)


@SEEDS
def test_a_stricter_measure_never_lowers_escapement(seed):
    whole = random_basin(seed)
    levers = [
        lambda cut: measure(None, "spare_turbines", percent=cut),
        lambda cut: measure(None, "spare_habitat", percent=cut, cause="fishing"),
        lambda cut: measure(None, "spare_habitat", 2005, percent=cut),
        lambda cut: measure(None, "spare_estuary", percent=cut),
    ]
    if whole.models:
        mouth, water, stream = whole.models
        levers[2:] = [
            lambda cut: measure(mouth, "licences", reduction_percent=cut),
            lambda cut: measure(water, "effort", change=-cut),
            lambda cut: measure(stream, "reduce_mortality", percent=cut),
        ]
    cuts = (0.0, 30.0, 70.0, 100.0)
    plans = [plan(f"{n} {cut}", lever(cut)) for n, lever in enumerate(levers) for cut in cuts]
    table = whole.result(tuple(plans), draws=20).table("plans")
    for column in ("bcurrent_percent", "bcurrent_percent_low", "bcurrent_percent_high"):
        steps = np.diff(np.reshape(table.cells(column)[1 : 1 + len(plans)], (-1, len(cuts))))
        assert steps.min() > -1e-9 and steps.max() > 0


@SEEDS
def test_a_wider_range_never_makes_a_verdict_more_certain(seed):
    whole = random_basin(seed)
    one = sorted(EXACT)[seed % len(EXACT)]
    for names in [EXACT] if whole.models else (EXACT, [one]):
        states = [
            whole.result(**dict.fromkeys(names, width), absent_impacts=tuple(IMPACTS)).verdict.state
            for width in (1.05, 1.5, 3)
        ]
        sure = [state != "cannot_tell" for state in states]
        assert sure == sorted(sure, reverse=True) and not {"met", "not_met"} <= set(states)


@SEEDS
def test_bbest_is_below_b0_or_a_warning_says_why(seed):
    whole = random_basin(seed)
    result = replace(
        whole, rows=[r | {"bbest_kg": 1.4 * r["bbest_kg"]} for r in whole.rows]
    ).result()
    bbest, b0 = (result.table("habitats").cells(name) for name in ("bbest_kg", "b0_kg"))
    # A B0 that was raised to Bbest equals it.
    assert ("Bbest is above" in said(result, "warning")) == any(np.greater_equal(bbest, b0))
