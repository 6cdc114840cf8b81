"""An invented map of a branching river, and surveys simulated from a known stock."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from eeldesk.core import shapes
from eeldesk.core.arrays import Floats
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T, Text
from eeldesk.project.document import Node
from installer.examples.river import fished, lengths_mm

YEARS = range(2016, 2025)
#: Out at sea, so that nobody takes the map for a real river's.
MOUTH = (-7.0, 47.0)
_KM_A_DEGREE, _STEP_KM, _M3_S_A_KM = np.array([76.06, 111.17]), 0.25, 0.09
#: The size of each bend in radians, and its length in steps.
_MEANDERS = ((0.3, 14), (0.35, 4.3), (0.35, 1.5))
#: Name, the river that it joins, the km along that river, its heading in degrees and its km.
RIVERS = (
    ("Alder", None, 0, 8, 78),
    ("Heron", "Alder", 14, 58, 36),
    ("Otter", "Alder", 27, -42, 38),
    ("Rush", "Alder", 44, 55, 22),
    ("Teal", "Alder", 58, -38, 17),
    ("Marsel", "Alder", 5, -62, 15),
    ("Wilna", "Heron", 15, 118, 13),
    ("Sedra", "Otter", 13, -98, 12),
    ("Birna", "Otter", 24, 2, 12),
)
#: Name, river, km along it, type, mortality, whether it stops young eels.
BARRIERS = (
    ("Tidel", "Alder", 9, "weir", None, None),
    ("Tormel", "Alder", 21, "hydropower", 18, None),
    ("Abrel", "Alder", 33, "weir", None, None),
    ("Gorge", "Alder", 40, "hydropower", 35, None),
    ("Hautmor", "Alder", 54, "hydropower", 60, "yes"),
    ("Forlan", "Heron", 6, "weir", None, None),
    ("Parnac", "Heron", 20, "hydropower", 25, None),
    ("Gaudrel", "Otter", 5, "weir", None, None),
    ("Orfal", "Otter", 19, "hydropower", 30, None),
    ("Rodal", "Sedra", 2, "culvert", None, "yes"),
    ("Rusval", "Rush", 8, "sluice", None, None),
    ("Marsac", "Marsel", 2, "pump", 45, None),
)
#: Type, mortality, and the yearly costs of an eel pass, a rack and removal.
TYPES = (
    ("weir", 1, 3000, None, 9000),
    ("sluice", 1, 2000, None, 6000),
    ("culvert", 0, 1000, None, 4000),
    ("hydropower", None, 15000, 40000, 220000),
    ("pump", None, None, 20000, None),
)
SITES = {
    "Alder": (3, 12, 18, 25, 36, 48),
    "Heron": (3, 18, 24, 32),
    "Otter": (3, 10, 22, 33),
    "Rush": (4, 15),
    "Marsel": (6, 12),
    "Wilna": (7,),
    "Birna": (6,),
}


class Course(NamedTuple):
    name: str
    #: In km east and north of the mouth, from its lower end.
    points: Floats
    to_the_sea_km: float
    #: The course that it joins, and the place among that one's points.
    joins: tuple[str | None, int]


def _courses(rng: np.random.Generator) -> dict[str, Course]:
    found: dict[str, Course] = {}

    def add(name: str, parent: str | None, at_km: float, heading: float, km: float) -> Course:
        steps, at = np.arange(round(km / _STEP_KM)), round(at_km / _STEP_KM)
        bends = [size * np.sin(steps / wave + rng.uniform(0, 6)) for size, wave in _MEANDERS]
        angle = np.radians(heading) + np.sum(bends, axis=0)
        points = np.r_[[[0, 0]], _STEP_KM * np.cumsum(np.c_[np.cos(angle), np.sin(angle)], 0)]
        start = found[parent].points[at] if parent else 0
        below = found[parent].to_the_sea_km + at_km if parent else 0
        return Course(name, start + points, below, (parent, at))

    for river in RIVERS:
        found[river[0]] = add(*river)
    for name, _, _, heading, km in RIVERS:
        for number, at_km in enumerate(np.arange(3.5, km - 1, 3)):
            side = (-1) ** number * rng.uniform(40, 65)
            brook = add(f"{name} {number + 1}", name, at_km, heading + side, rng.uniform(2.5, 6))
            others = np.concatenate([course.points for course in found.values()])
            gaps = np.linalg.norm(brook.points[:, None] - others, axis=2).min(1)
            if (gaps[2:] > np.minimum(0.12 * np.arange(2, len(gaps)), 1.2)).all():
                found[brook.name] = brook
    return found


def _degrees(points: Floats) -> Floats:
    return (MOUTH + points / _KM_A_DEGREE).round(6)


def _texts(lines: list[Floats]) -> list[str]:
    starts = np.cumsum([0, *map(len, lines)])
    parts = shapes.Parts(_degrees(np.concatenate(lines)), starts, np.arange(len(lines)))
    return shapes.encode(parts, len(lines))


def _network(courses: dict[str, Course], origin: Origin) -> Table:
    """A line from each confluence to the next, with a discharge that grows with the km above."""
    names, lines, flows, km_of = [], [], [], dict[str, float]()
    for course in reversed(courses.values()):
        inflows = [
            (c.joins[1], km_of[c.name]) for c in courses.values() if c.joins[0] == course.name
        ]
        last = len(course.points) - 1
        cuts = sorted({0, last, *(at for at, _ in inflows)})
        for first, end in pairwise(cuts):
            above = (last - first) * _STEP_KM + sum(km for at, km in inflows if at > first)
            names.append(course.name)
            lines.append(course.points[first : end + 1][::-1])
            flows.append(round(_M3_S_A_KM * above, 2))
        km_of[course.name] = last * _STEP_KM + sum(km for _, km in inflows)
    return Table.of(
        origin, name=names[::-1], discharge_m3_s=flows[::-1], geometry=_texts(lines[::-1])
    )


def tables() -> dict[str, Table]:
    rng = np.random.default_rng(26)
    courses = _courses(rng)

    def point(river: str, km: float) -> Floats:
        found: Floats = courses[river].points[round(km / _STEP_KM)]
        return found

    operations: list[tuple[object, ...]] = []
    eels = []
    for river, km in ((river, km) for river, places in SITES.items() for km in places):
        site, far_km = f"{river}, km {km}", courses[river].to_the_sea_km + km
        level, area_m2 = 0.14 * 0.5 ** (far_km / 20) * rng.lognormal(0, 0.25), 200
        place = _degrees(point(river, km)).tolist()
        for year in YEARS:
            expected = area_m2 * level * 0.96 ** (year - YEARS[0]) * rng.lognormal(0, 0.2)
            catches = fished(rng, rng.poisson(expected), 2, 0.6)
            name = f"{year}-{len(operations) // len(YEARS) + 1:02}"
            operations.append((name, site, f"{year}-09-15", area_m2, *catches, *place))
            eels += [(name, mm) for mm in lengths_mm(rng, sum(catches), 11 + far_km / 20)]
    turn = np.linspace(0, 2 * np.pi, 41)[:-1]
    radius = 1 + 0.18 * np.sin(3 * turn) + 0.1 * np.cos(5 * turn)
    shore = point("Heron", 28) + radius[:, None] * np.c_[0.7 * np.cos(turn), 1.1 * np.sin(turn)]
    invented = Origin(standing="illustrative", note=T("These data were invented for this example."))
    visit = ("operation", "site", "date", "area_m2", "pass1", "pass2", "longitude", "latitude")
    return {
        "operations": Table.from_rows(visit, operations, invented),
        "eels": Table.from_rows(("operation", "length"), eels, invented),
        "network": _network(courses, invented),
        "lakes": Table.of(invented, lake=["Heron"], geometry=_texts([shore[[*range(40), 0]]])),
        "barriers": Table.from_rows(
            ("dam", "longitude", "latitude", "type", "mortality_percent", "impassable"),
            [(name, *_degrees(point(on, km)).tolist(), *rest) for name, on, km, *rest in BARRIERS],
            invented,
        ),
        "barrier_types": Table.from_rows(
            ("type", "mortality_percent", "pass_cost", "rack_cost", "removal_cost"), TYPES, invented
        ),
    }


def build() -> Node:
    river = Node(kind="river", name=T("River"), tables=tables()).with_values(
        {"b0_kg_ha": 10.0, "mouth_longitude": MOUTH[0], "mouth_latitude": MOUTH[1]}, "illustrative"
    )

    def plan(name: Text, *works: tuple[str, str]) -> Scenario:
        measures = (Measure(kind=kind, values={"dam": dam}, target=river.id) for kind, dam in works)
        return Scenario(name=name, measures=tuple(measures))

    racks = (("rack_and_bypass", dam) for dam in ("Tormel", "Gorge", "Marsac"))
    plans = (
        plan(T("An eel pass at Hautmor dam"), ("eel_pass", "Hautmor")),
        plan(T("Racks at three barriers"), *racks),
    )
    basin = Node(kind="basin", name=T("Invented basin"), children=(river,), scenarios=plans)
    absent = ("glass_eel_fishing", "intakes", "fishing")
    return Node(
        kind="project",
        name=T("A river from its map"),
        note=T("An invented map with weirs, turbines and a lake, and simulated surveys."),
        children=(basin.with_values({"absent_impacts": absent, "currency": "€"}),),
    )
