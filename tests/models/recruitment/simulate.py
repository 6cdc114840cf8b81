"""Data drawn from the model, straight from its equations, with the truth behind them."""

from dataclasses import dataclass

import numpy as np

from eeldesk.core.table import Table
from eeldesk.models.recruitment.kind import KIND

AREAS = {
    "North": {"Aa": 9000, "Bb": 700, "Cc": 60, "Dd": 2500, "Ee": 150},
    "Middle": {"Ff": 20000, "Gg": 300, "Hh": 1200, "Ii": 40},
    "South": {"Jj": 4000, "Kk": 800, "Ll": 90},
}
ZONE_OF = {name: zone for zone, areas in AREAS.items() for name in areas}
COLUMNS = ("series", "zone", "catchment", "kind", "unit", "error_percent")
PRIOR_COLUMNS = ("prior_a", "prior_b", "prior_min", "prior_max")
#: Every kind of series, with the part of the period that each covers.
SERIES = [
    (("big", None, "Aa", "absolute", "kg", None), None, (0.3, 1)),
    (("small", None, "Cc", "absolute", "kg", 25), None, (0.5, 1)),
    (("index", None, "Bb", "relative", "index", None), None, (0, 0.9)),
    (("fishery", None, "Ff", "catch", "kg", None), (10, 4, 0.5, 0.95), (0, 0.8)),
    (("ladder", None, "Gg", "trap", "kg", None), (4, 10, 0.01, 0.35), (0.4, 1)),
    (("trawl", "Middle", None, "relative", "index", None), None, (0.2, 1)),
    (("census", "South", None, "absolute", "kg", None), None, (0.6, 0.9)),
    (("cpue", None, "Jj", "relative", "index", None), None, (0, 1)),
]


@dataclass
class Simulated:
    tables: dict
    beta: float
    total_t: np.ndarray
    #: By name and year.
    zone_t: dict
    catchment_t: dict

    def inputs(self, **values):
        """Leaving series out is slow, so a test asks for it."""
        return KIND.inputs({"leave_one_out": False} | values, self.tables)


def allotted(rng, whole, share, unit_t):
    """Equations 1 and 2, kept positive by drawing again."""
    mean = whole * share
    sd, drawn = np.sqrt(unit_t * mean * (1 - share)), np.zeros_like(mean)
    while np.any(drawn <= 0):
        drawn = np.where(drawn > 0, drawn, rng.normal(mean, sd))
    return drawn


def simulate(seed, years=24, steadiness=None, local_sd=0.0, unit_t=0.0, first_t=800.0):
    """The shares drift as the paper's Dirichlet walk, not as the model's approximation of it."""
    rng = np.random.default_rng(seed)
    beta = rng.uniform(0.2, 1.1)
    total = first_t * np.exp(np.r_[0, rng.normal(0, rng.uniform(0.15, 0.3), years - 1).cumsum()])
    shares = [rng.dirichlet([3, 3, 3])]
    while len(shares) < years:
        step = rng.dirichlet(steadiness * shares[-1]) if steadiness else shares[0]
        # The Dirichlet walk can empty a zone for good, which leaves nothing to observe.
        shares.append(step if step.min() > 0.002 else shares[-1])
    zone_t, catchment_t = {}, {}
    for (zone, areas), share in zip(AREAS.items(), np.transpose(shares), strict=True):
        zone_t[zone] = allotted(rng, total, share, unit_t)
        effects = np.exp(rng.normal(-(local_sd**2) / 2, local_sd, len(areas)))
        weights = np.array(list(areas.values())) ** beta * effects
        for name, weight in zip(areas, weights / weights.sum(), strict=True):
            catchment_t[name] = allotted(rng, zone_t[zone], weight, unit_t)

    observations = []
    for (name, zone, catchment, kind, _unit, error), prior, (start, stop) in SERIES:
        sd = np.sqrt(np.log(1 + (error / 100) ** 2)) if error else rng.uniform(0.2, 0.5)
        factor = 1000 if kind != "relative" else rng.uniform(0.1, 5)
        if prior:
            caught = rng.beta(*prior[:2], 1000)
            factor *= caught[(caught > prior[2]) & (caught < prior[3])][0]
        truth = catchment_t[catchment] if catchment else zone_t[zone]
        for t in range(int(start * years), int(stop * years)):
            observations.append(
                (name, 1970 + t, factor * truth[t] * rng.lognormal(-(sd**2) / 2, sd))
            )
    tables = {
        "catchments": Table.from_rows(
            ("zone", "catchment", "area_km2"),
            [(zone, *row) for zone, areas in AREAS.items() for row in areas.items()],
        ),
        "series": Table.from_rows(
            COLUMNS + PRIOR_COLUMNS, [row + (prior or (None,) * 4) for row, prior, _ in SERIES]
        ),
        "observations": Table.from_rows(("series", "year", "value"), observations),
    }
    return Simulated(tables, beta, total, zone_t, catchment_t)


def lopsided(
    seed, tiny=20.0, odd_zone=1.0, first_t=500.0, years=12, stray=0.3, zones=0.7, betas=(0.4, 0.9)
):
    """Five zones, of which the last, Z4, is scaled only by a catchment of 5 to 20 km².

    That catchment gets ``tiny`` times, and its zone ``odd_zone`` times, what it otherwise would.
    Zones and catchments stray from the rule of area by log deviations of ``zones`` and ``stray``.
    """
    rng = np.random.default_rng(seed)
    beta, course = rng.uniform(*betas), np.exp(np.r_[0, rng.normal(0, 0.2, years - 1).cumsum()])
    sizes = np.arange(1, 41) ** -rng.uniform(1, 2, (5, 1))
    areas = rng.uniform(20_000, 130_000, (5, 1)) * sizes / sizes.sum(axis=1, keepdims=True)
    areas[4, -1] = rng.uniform(5, 20)
    weights = areas**beta * rng.lognormal(0, zones, (5, 1)) * rng.lognormal(0, stray, areas.shape)
    weights[4] *= odd_zone
    weights[4, -1] *= tiny
    tonnes = first_t * weights[:, :, None] / weights.sum() * course
    places = [(z, c) for z, n in enumerate((3, 2, 1, 1)) for c in rng.choice(10, n, replace=False)]
    series, observations = [], []
    for kind, (z, c) in [("relative", (0, 0)), *(("absolute", p) for p in (*places, (4, 39)))]:
        name = "tiny" if z == 4 else f"{kind} {z}.{c}"
        series.append((name, f"C{z}.{c}", kind, "kg"))
        for t in range(0 if kind == "relative" else years - rng.integers(4, 9), years):
            observations.append(
                (name, 1970 + t, 1000 * tonnes[z, c, t] * rng.lognormal(-0.045, 0.3))
            )
    catchments = [(f"Z{z}", f"C{z}.{c}", area) for (z, c), area in np.ndenumerate(areas)]
    tables = {
        "catchments": Table.from_rows(("zone", "catchment", "area_km2"), catchments),
        "series": Table.from_rows(("series", "catchment", "kind", "unit"), series),
        "observations": Table.from_rows(("series", "year", "value"), observations),
    }
    zone_t = {f"Z{z}": each.sum(axis=0) for z, each in enumerate(tonnes)}
    catchment_t = {f"C{z}.{c}": tonnes[z, c] for z, c in np.ndindex(areas.shape)}
    return Simulated(tables, beta, first_t * course, zone_t, catchment_t)


def edited(table, row, **cells):
    """The table with some cells of one row changed."""
    columns = {name: list(table.cells(name)) for name in (*table.columns, *cells)}
    for name, cell in cells.items():
        columns[name][row] = cell
    return Table.of(**columns)


def filtered(table, keep):
    return Table.from_rows(list(table.columns), [list(r.values()) for r in table.rows() if keep(r)])


def rows(table, **wanted):
    """A result table's numeric columns, for the rows whose cells are those wanted."""
    kept = np.all([[str(c) == str(v) for c in table.cells(n)] for n, v in wanted.items()], axis=0)
    return {c.name: np.array(c.cells)[kept] for c in table.columns if c.kind != "text"}


def covered(data, result):
    """For each sort of figure, the share of a result's intervals that hold the truth."""

    def inside(table, truth_t, **wanted):
        found = rows(result.table(table), **{"basis": "estimate"} | wanted)
        unit, truth = ("t", truth_t) if "recruitment_t" in found else ("kg", 1000 * truth_t)
        truth = truth[found["year"] - 1970]
        return np.mean(
            (found[f"recruitment_{unit}_low"] < truth) & (truth < found[f"recruitment_{unit}_high"])
        )

    def catchments(names):
        return np.mean([inside("catchment_years", data.catchment_t[n], catchment=n) for n in names])

    monitored, beta = {row[2] for row, *_ in SERIES if row[2]}, result.indicator("beta")
    return {
        "whole area": inside("recruitment", data.total_t),
        "zones": np.mean([inside("zone_years", t, zone=z) for z, t in data.zone_t.items()]),
        "monitored catchments": catchments(sorted(monitored)),
        "unmonitored catchments": catchments(["Dd", "Ii", "Kk"]),
        "forecast": inside("recruitment", data.total_t, basis="forecast"),
        "β": beta.low < data.beta < beta.high,
    }
