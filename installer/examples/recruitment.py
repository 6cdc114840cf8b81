"""Recruitment in France: the paper's zones and monitored catchments, with simulated series."""

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T
from eeldesk.project.document import Node

_MEDITERRANEAN = "Rhône-Méditerranée-Corse"

#: The area in km² (Drouineau et al. 2016, Table 2) and the share of recruits to simulate. The
#: three largest shares are the paper's medians; the rest is split arbitrarily.
_ZONES = {
    "Seine-Artois": (114_293, 0.035),
    "Bretagne": (30_561, 0.26),
    "Loire": (127_813, 0.346),
    "Garonne": (97_340, 0.25),
    "Adour": (20_228, 0.06),
    _MEDITERRANEAN: (129_586, 0.049),
}
#: Table 3: the zone and the area in km².
_MONITORED = {
    "Bresle": ("Seine-Artois", 748),
    "Somme": ("Seine-Artois", 6_550),
    "Vilaine": ("Bretagne", 10_500),
    "Loire": ("Loire", 117_000),
    "Sèvre Niortaise": ("Loire", 3_650),
    "Charente": ("Garonne", 9_855),
    "Seudre": ("Garonne", 855),
    "Garonne": ("Garonne", 78_870),
    "Adour": ("Adour", 16_880),
    "Vaccarès": (_MEDITERRANEAN, 6.5),
}
#: Table 3: the catchment, the kind, and the first and last year.
_SERIES = {
    "Bres": ("Bresle", "relative", 1994, 2010),
    "Somme": ("Somme", "absolute", 1992, 2012),
    "Vil": ("Vilaine", "absolute", 1971, 2011),
    "LoGERMA": ("Loire", "absolute", 2004, 2006),
    "Loi": ("Loire", "relative", 1960, 2008),
    "SevN": ("Sèvre Niortaise", "relative", 1962, 2008),
    "ChGEMAC": ("Charente", "absolute", 2007, 2008),
    "SeGEMAC": ("Seudre", "absolute", 2007, 2008),
    "GiGEMAC": ("Garonne", "absolute", 1999, 1999),
    "GiCP": ("Garonne", "relative", 1961, 2008),
    "GiSc": ("Garonne", "relative", 1992, 2013),
    "AdGERMA": ("Adour", "absolute", 1999, 2005),
    "AdCP": ("Adour", "relative", 1966, 2008),
    "Vaccares": ("Vaccarès", "absolute", 2004, 2011),
}
#: The paper's β, and the course of recruitment in tonnes that its text describes.
_BETA = 0.51
_COURSE_T = {1960: 4000, 1979: 4000, 1993: 1490, 2010: 187, 2013: 140}
_YEARS = np.arange(1960, 2014)
_OTHER_CATCHMENTS = 15


def _catchments() -> list[tuple[str, str, float]]:
    """The monitored catchments, then invented ones that make up each zone's area."""
    rows = [(zone, name, float(area)) for name, (zone, area) in _MONITORED.items()]
    sizes = 1 / np.arange(1, _OTHER_CATCHMENTS + 1) ** 2
    for zone, (area, _share) in _ZONES.items():
        rest = area - sum(row[2] for row in rows if row[0] == zone)
        areas = np.round(rest * sizes / sizes.sum(), 1)
        rows += [(zone, f"{zone} {number + 1}", each) for number, each in enumerate(areas)]
    return rows


def _scatter(rng: np.random.Generator, sd: float, count: int) -> NDArray[np.float64]:
    return np.exp(rng.normal(-(sd**2) / 2, sd, count))


def _three_digits(values: NDArray[np.float64]) -> list[float]:
    return [float(f"{value:.3g}") for value in values]


def model() -> Node:
    rng, catchments = np.random.default_rng(2016), _catchments()
    course = np.interp(_YEARS, list(_COURSE_T), np.log(list(_COURSE_T.values())))
    total_kg = 1000 * np.exp(course) * _scatter(rng, 0.15, len(_YEARS))
    observations = []
    for name, (catchment, kind, first, last) in _SERIES.items():
        zone, area = _MONITORED[catchment]
        weight = area**_BETA / sum(row[2] ** _BETA for row in catchments if row[0] == zone)
        years = np.arange(first, last + 1)
        values = total_kg[years - _YEARS[0]] * _ZONES[zone][1] * weight
        values *= _scatter(rng, 0.3, len(years)) * (10 / values.mean() if kind == "relative" else 1)
        observations += [(name, *row) for row in zip(years, _three_digits(values), strict=True)]
    series = [
        (name, catchment, kind, "index" if kind == "relative" else "kg")
        for name, (catchment, kind, *_years) in _SERIES.items()
    ]
    fished = (_YEARS >= 1980) & (_YEARS <= 2010)
    catch_kg = total_kg[fished] * rng.uniform(0.2, 0.3, fished.sum())
    index = total_kg / total_kg[:20].mean() * _scatter(rng, 0.2, len(_YEARS))

    simulated = Origin(
        standing="illustrative",
        note=T("Simulated, with values close to those of Drouineau et al. 2016."),
    )
    partly_invented = Origin(
        standing="illustrative",
        note=T(
            "Zones and monitored catchments from Drouineau et al. 2016, Tables 2 and 3. "
            "The numbered catchments are invented, to make up the area of each zone."
        ),
    )
    published = Origin(standing="published", note=T("Drouineau et al. 2016, Table 3."))
    tables = {
        "catchments": Table.from_rows(
            ("zone", "catchment", "area_km2"), catchments, partly_invented
        ),
        "series": Table.from_rows(("series", "catchment", "kind", "unit"), series, published),
        "observations": Table.from_rows(("series", "year", "value"), observations, simulated),
        "catches": Table.of(simulated, year=_YEARS[fished], catch_kg=_three_digits(catch_kg)),
        "outside_index": Table.of(simulated, year=_YEARS, value=_three_digits(index)),
    }
    node = Node.new("recruitment", T("Recruitment in France (simulated)")).with_tables(tables)
    return node.with_values({"target_rate_percent": 20}, "illustrative")


def build() -> Node:
    return Node(
        kind="project",
        name=T("Glass eel recruitment in France"),
        note=T(
            "Six zones and fourteen simulated series give the yearly arrivals of any catchment."
        ),
        children=(model(),),
    )
