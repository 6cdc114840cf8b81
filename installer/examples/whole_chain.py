"""An invented basin that uses every model, from recruitment to a management plan."""

import numpy as np

from eeldesk.core.fitting import FitChoice
from eeldesk.core.inputs import Link
from eeldesk.core.parameters import Value
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T
from eeldesk.project.document import Node
from installer.examples import garonne, recruitment

_INVENTED = Origin(standing="illustrative", note=T("These data were invented for this example."))
_START = 2015
#: Invented costs a year, in euros, of removing each loss in full.
_LICENCES, _INTAKE, _YELLOW, _SILVER = 1_200_000, 250_000, 450_000, 90_000
_RIVER_FISHING, _RIVER_WEIRS, _TURBINES = 60_000, 300_000, 500_000


def _measure(
    target: Node | None, kind: str, cost: float, start: int = _START, **values: Value
) -> Measure:
    model = target.id if target else None
    return Measure(kind=kind, values=values, start_year=start, target=model, cost=round(cost))


def estuary_model() -> Node:
    values: dict[str, Value] = {
        "volume_m3": 3.5e7,
        "licences": 16,
        "fishing_closes": "03-31",
        "season_year": 2013,
        "intake_m3_day": 1e6,
    }
    node = Node(kind="estuary", name=T("Estuary"), values={"setup": "simple"})
    return node.with_values(values, "illustrative")


def lagoon_model() -> Node:
    nets = (80, 90, 150, 190, 170, 110, 50, 40, 140, 220, 220, 160)
    return Node(
        kind="demography",
        name=T("Lagoon"),
        values={"area_ha": 9000.0},
        standings={"area_ha": "illustrative"},
        tables={
            "effort": Table.of(_INVENTED, month=range(1, 13), nets=nets),
            "stocking": Table.of(_INVENTED, year=range(2009, 2014), stocked_kg=[150] * 5),
        },
    )


def _plans(estuary: Node, lagoon: Node, river: Node) -> tuple[Scenario, ...]:
    def fishing(percent: float) -> tuple[Measure, ...]:
        share = percent / 100
        return (
            _measure(estuary, "licences", share * _LICENCES, reduction_percent=percent),
            _measure(lagoon, "effort", share * (_YELLOW + _SILVER), change=-percent),
            _measure(
                river, "reduce_mortality", share * _RIVER_FISHING, percent=percent, cause="fishing"
            ),
        )

    works = (
        _measure(None, "spare_turbines", 0.8 * _TURBINES, 2018, percent=80.0),
        _measure(estuary, "intake_reduction", 0.8 * _INTAKE, 2018, reduction_percent=80.0),
    )
    stocking = _measure(lagoon, "stocking", 120_000, kg=300.0)
    return (
        Scenario(name=T("Turbines, intake and stocking"), measures=(*works, stocking)),
        Scenario(name=T("Less fishing"), measures=fishing(60.0)),
        Scenario(name=T("Far less fishing, and works"), measures=(*fishing(85.0), *works)),
    )


def _main_basin(source: Node) -> Node:
    arrivals = Link(source=source.id, part="catchment:Vilaine")
    estuary = estuary_model().replace(link=arrivals)
    lagoon = lagoon_model().replace(link=Link(source=estuary.id, share=0.3))
    lengths_mm = garonne.simulated_mm(900, 4.7, 0.8, 0.03, np.random.default_rng(2013), -0.12)
    river = Node(
        kind="lengths",
        name=T("River"),
        link=arrivals,
        tables={"lengths": Table.of(_INVENTED, year=[2013] * len(lengths_mm), length=lengths_mm)},
    )
    river = river.with_values({"female_growth_cm_year": 4.7}, "published")
    river = river.with_values({"fishing_percent": 70.0}, "illustrative")
    basin = Node(
        kind="basin",
        name=T("Northern basin"),
        values={"absent_impacts": ("barriers", "silver_fishing"), "currency": "€"},
        children=(estuary, lagoon, river),
        scenarios=_plans(estuary, lagoon, river),
        fit={
            name: FitChoice(cost=cost)
            for name, cost in (
                (f"{estuary.id}.licences", _LICENCES),
                (f"{estuary.id}.intakes", _INTAKE),
                (f"{lagoon.id}.yellow", _YELLOW),
                (f"{lagoon.id}.silver", _SILVER),
                (f"{river.id}.fishing", _RIVER_FISHING),
                (f"{river.id}.other", _RIVER_WEIRS),
                ("turbines", _TURBINES),
            )
        },
    )
    basin = basin.with_member_values(river.id, {"route": "through"})
    invented = {"bbest_kg": 3e4, "b0_kg": 6e4, "turbine_percent": 25.0}
    basin = basin.with_member_values(river.id, invented, "illustrative")
    return basin.with_values({"first_year": 1990}).with_values(
        {"turbine_percent": 5.0}, "illustrative"
    )


def _typed_basin() -> Node:
    years = np.arange(2005, 2014)
    habitats = Table.of(
        _INVENTED,
        habitat=["Marais"] * len(years),
        year=years,
        b0_kg=[40000] * len(years),
        bbest_kg=np.linspace(30000, 22000, len(years)),
        survival_percent=np.linspace(70, 90, len(years)),
        route=["through"] * len(years),
    )
    basin = Node(
        kind="basin",
        name=T("Southern basin"),
        values={"absent_impacts": ("turbines",)},
        tables={"habitats": habitats},
    )
    return basin.with_values({"settled_percent": 90.0}, "illustrative")


def build() -> Node:
    source = recruitment.model()
    return Node(
        kind="project",
        name=T("From glass eels to a plan (illustrative)"),
        note=T("Two invented basins that use every model, with plans to compare. Not real data."),
        children=(source, _main_basin(source), _typed_basin()),
    )
