"""Small estuaries for the tests and the benchmark."""

import numpy as np

from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Table
from eeldesk.models.checks import perform
from eeldesk.models.estuary.kind import KIND

START = np.datetime64("2021-01-01")
DAYS = START + np.arange(120)


def areas(*rows):
    return Table.from_rows(("area", "volume_m3", "length_km", "recruit_share"), rows)


def links(*rows):
    return Table.from_rows(("from", "to", "share"), rows)


def gears(*rows):
    return Table.from_rows(("gear", "kind", "filtration_m3_day", "factor"), rows)


def effort(*spells):
    """Each spell is (dates, area, gear, units)."""
    rows = [(day, *rest) for dates, *rest in spells for day in dates]
    return Table.from_rows(("date", "area", "gear", "units"), rows)


def water(temperature_c, salinities, dates=DAYS):
    rows = [(day, area, temperature_c, s) for area, s in salinities.items() for day in dates]
    return Table.from_rows(("date", "area", "temperature_c", "salinity"), rows)


def case_a():
    return {
        "areas": areas(("bay", 3.5e7, 10, 1)),
        "gears": gears(("net", "fishery", 1.4e5, 1)),
        "effort": effort((DAYS[:45], "bay", "net", 20)),
        "environment": water(12, {None: 10}),
        "recruitment": Table.of(date=DAYS[:60], value=[100] * 60),
    }


def case_b():
    return case_a() | {
        "areas": areas(("low", 1.5e9, 20, 1), ("mid", 6e8, 30, 0), ("up", 5e7, 25, 0)),
        "links": links(("low", "mid", 1), ("mid", "up", 1)),
        "gears": gears(
            ("large", "fishery", 2e6, 1),
            ("small", "fishery", 1.4e4, 1),
            ("plant", "intake", 12.6e6, 0.15),
        ),
        "effort": effort(
            (DAYS[:90], "low", "large", 30),
            (DAYS[:90], "up", "small", 70),
            (DAYS, "mid", "plant", 1),
        ),
        "environment": water(10, {"low": 25, "mid": 10, "up": 0}),
    }


def random_estuary(seed, n_areas, n_seasons=1, n_days=212):
    """A branching estuary whose water and effort differ on every day and in every area."""
    random = np.random.default_rng(seed)
    names = [f"a{n}" for n in range(n_areas)]
    years = 2001 + np.arange(n_seasons)
    ends = np.array([f"{year}-05-31" for year in years], dtype="datetime64[D]")
    dates = (ends[:, None] + np.arange(1 - n_days, 1)).ravel()
    date, area = np.tile(dates, n_areas), np.repeat(names, len(dates))
    return {
        "areas": areas(
            *(
                (name, 10 ** random.uniform(7, 9), random.uniform(4, 40), float(n < 2))
                for n, name in enumerate(names)
            )
        ),
        "links": links(
            *(
                (names[random.integers(n)], names[n], random.uniform(1, 9))
                for n in range(1, n_areas)
            )
        ),
        "gears": gears(("net", "fishery", 1e5, 2), ("pump", "intake", 5e6, 0.3)),
        "effort": Table.of(
            date=np.tile(date, 2),
            area=np.tile(area, 2),
            gear=np.repeat(["net", "pump"], len(date)),
            units=np.r_[random.integers(0, 40, len(date)), random.integers(0, 2, len(date))],
        ),
        "environment": Table.of(
            date=date,
            area=area,
            temperature_c=random.uniform(3, 18, len(date)),
            salinity=random.uniform(0, 33, len(date)),
        ),
        "recruitment": Table.of(date=dates, value=random.uniform(1, 100, len(dates))),
        "seasons": Table.of(season=years, start=ends - n_days + 1, end=ends),
    }


def inputs(tables, values=None, **others):
    return KIND.inputs(values, tables, **others)


SIMPLE_VILAINE = {
    "setup": "simple",
    "volume_m3": 3.5e7,
    "licences": 87,
    "fishing_closes": "03-31",
    "season_year": 1999,
}


def run(tables, values=None, task="run", seed=1, **others):
    return perform(KIND, inputs(tables, values, **others), task, seed)


def value(result, name):
    return result.indicator(name).value


def said(result):
    return " ".join(str(notice.text) for notice in result.notices)


def measure(kind, start_year=None, **values):
    return Measure(kind=kind, values=values, start_year=start_year)


def scenario(*measures):
    return Scenario(name="plan", measures=measures)
