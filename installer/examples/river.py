"""An invented river with five dams and two fisheries, and surveys simulated from a known stock."""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T
from eeldesk.models.river.inputs.measures import USUAL
from eeldesk.project.document import Node

YEARS = range(2013, 2025)
#: Places have invented proper names, since the cells of a table are not translated.
#: Name, hectares, first dam, sites, eels per 100 m² in the first year, mean cm above 8 cm.
REACHES = (
    ("Lorvane", 310, None, 4, 24, 10),
    ("Mirvane", 420, "Tavrel", 4, 11, 14),
    ("Ulmane", 260, "Gorge", 3, 4, 19),
    ("Elvane", 180, "Orlac", 3, 7, 16),
    ("Halvane", 90, "Hautmor", 0, 2, 20),
    ("Polder", 140, "Pontmarin", 2, 14, 14),
)
#: Name, next dam, mortality, share at the intake, yearly costs of a rack, a stop and removal.
DAMS = (
    ("Tavrel", None, 22, 70, 60000, 90000, 240000),
    ("Gorge", "Tavrel", 35, 90, 45000, 120000, 400000),
    ("Hautmor", "Gorge", 70, 100, 80000, 200000, 900000),
    ("Orlac", "Tavrel", 40, 60, 9000, 8000, 15000),
    ("Pontmarin", None, 55, 100, 25000, 70000, None),
)
_COUNTS = (13900, 10400, 12700, 8400, 11600, 9500)
#: The years in which glass eels were released in the lowest reach, and the kg of each.
_STOCKED_YEARS, _STOCKED_KG = range(2010, 2017), 8


def fished(rng: np.random.Generator, eels: int, passes: int, efficiency: float) -> list[int]:
    """The catch of each pass."""
    catches: list[int] = []
    for _ in range(passes):
        catches.append(int(rng.binomial(eels - sum(catches), efficiency)))
    return catches


def lengths_mm(rng: np.random.Generator, eels: int, mean_cm: float) -> Floats:
    return np.minimum(80 + rng.gamma(1.6, 10 * mean_cm / 1.6, eels), 950).round()


def silver_eels(origin: Origin) -> Table:
    """Sixty eels of each counted season, of which half are females."""
    rng = np.random.default_rng(16)
    years = np.repeat(YEARS[-len(_COUNTS) :], 60)
    is_female = rng.random(len(years)) < 0.5
    mm = rng.normal(np.where(is_female, 620, 410), np.where(is_female, 100, 50)).round()
    grams = 1.088e-3 * (mm / 10) ** 3.136 * rng.lognormal(0, 0.1, len(years))
    return Table.of(origin, year=years, length=mm, mass=grams.round())


def tables() -> dict[str, Table]:
    rng = np.random.default_rng(15)
    operations: list[tuple[object, ...]] = []
    eels = []
    for reach, _, _, sites, per_100_m2, mean_cm in REACHES:
        for number in range(1, sites + 1):
            site, level = f"{reach} {number}", per_100_m2 / 100 * rng.lognormal(0, 0.35)
            area_m2 = int(rng.integers(15, 30)) * 10
            for year in YEARS:
                expected = area_m2 * level * 0.95 ** (year - YEARS[0]) * rng.lognormal(0, 0.2)
                catches = fished(rng, rng.poisson(expected), 2, 0.6)
                name = f"{year}-{len(operations) // len(YEARS) + 1:02}"
                operations.append(
                    (name, site, reach, f"{year}-09-{10 + number}", area_m2, *catches)
                )
                eels += [(name, mm) for mm in lengths_mm(rng, sum(catches), mean_cm)]
    landings = [
        (year, stage, round(kg * 0.95 ** (year - YEARS[0]) * rng.lognormal(0, 0.1), -1))
        for year in YEARS
        for stage, kg in (("yellow", 1500), ("silver", 700))
    ]
    invented = Origin(standing="illustrative", note=T("These data were invented for this example."))
    dams = ("dam", "next_dam", "mortality_percent", "intake_percent")
    return {
        "operations": Table.from_rows(
            ("operation", "site", "reach", "date", "area_m2", "pass1", "pass2"),
            operations,
            invented,
        ),
        "eels": Table.from_rows(("operation", "length"), eels, invented),
        "reaches": Table.from_rows(
            ("reach", "area_ha", "dam", "like"),
            [(*row[:3], None if row[3] else "Ulmane") for row in REACHES],
            invented,
        ),
        "dams": Table.from_rows((*dams, "rack_cost", "stop_cost", "removal_cost"), DAMS, invented),
        "landings": Table.from_rows(("year", "stage", "kg"), landings, invented),
        "counts": Table.of(invented, year=YEARS[-len(_COUNTS) :], number=_COUNTS),
        "silver_eels": silver_eels(invented),
        "stocking": Table.from_rows(
            ("year", "kg", "reach"),
            [(year, _STOCKED_KG, "Lorvane") for year in _STOCKED_YEARS],
            invented,
        ),
    }


def build() -> Node:
    river = Node(kind="river", name=T("River"), tables=tables(), scenarios=USUAL.scenarios)
    river = river.with_values({"b0_kg_ha": 6.0, "stocking_cost_per_kg": 450.0}, "illustrative")
    plan = Scenario(
        name=T("Two racks and no silver eel fishing"),
        measures=(
            Measure(kind="rack_and_bypass", values={"dam": "Tavrel"}, target=river.id),
            Measure(kind="rack_and_bypass", values={"dam": "Pontmarin"}, target=river.id),
            Measure(kind="less_silver_fishing", values={"percent": 100.0}, target=river.id),
        ),
    )
    basin = Node(kind="basin", name=T("Invented basin"), children=(river,), scenarios=(plan,))
    return Node(
        kind="project",
        name=T("A river with dams"),
        note=T("Electrofishing, landings and five dams in an invented river, with simulated data."),
        children=(
            basin.with_values(
                {"absent_impacts": ("glass_eel_fishing", "intakes"), "currency": "€"}
            ),
        ),
    )
