"""Inputs that several tests and the benchmarks share."""

import numpy as np

from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.table import Table
from eeldesk.core.text import english
from eeldesk.models.checks import perform
from eeldesk.models.demography.inputs import camargue
from eeldesk.models.demography.kind import KIND
from tests.models.demography import twin

CLASSES = ("YU", "YF", "YM", "SF", "SM")
NETS = camargue.TABLES["effort"].numbers("nets").tolist()


def inputs(values=None, scenarios=(), recruits=None, **tables):
    """The Camargue, with some tables replaced, or removed by None."""
    kept = {name: t for name, t in (camargue.TABLES | tables).items() if t is not None}
    return KIND.inputs(values, kept, scenarios=tuple(scenarios), recruits=recruits)


def run(*args, **more):
    return perform(KIND, inputs(*args, **more))


def measure(kind, start_year=None, **values):
    return Measure(kind=kind, values=values, start_year=start_year)


def scenario(*measures):
    return Scenario(name="Plan", measures=measures)


def said(result):
    return "\n".join(english(notice.text) for notice in result.notices)


def twin_of(given, values=None, survey=False):
    """The twin on the recruitment index and gates of ``given``, with the Camargue's effort."""
    p = dict(given.values) | (values or {})
    index = given.tables["recruitment"].numbers("value")[-17:]
    gates = given.tables["gates"].numbers("gates").tolist()
    return twin.simulate(
        p,
        (index * p["recruits_per_index"] / p["area_ha"]).tolist(),
        [lambda month: (NETS[month % 12], NETS[month % 12], p["mesh_mm"], 0)],
        gates.__getitem__,
        survey,
    )


def as_array(totals, what, months):
    """A twin's totals by month and class, number then kilograms."""
    return np.array(
        [[[t.get((what, m, group), 0) for t in totals] for group in CLASSES] for m in range(months)]
    )


#: A site unlike the Camargue, whose gates let eels through gradually.
TRUTH = {
    "rho": 3.2e-3,
    "sex_balance_ha": 160.0,
    "sex_slope": 7e-3,
    "q_yellow": 4.5e-6,
    "q_silver": 1.1e-5,
    "gate_threshold": 3.4,
    "gate_slope": 1.6,
}


def informative_site(values=None, **tables):
    """Recruitment that is often far from saturating, and gates open by every degree."""
    rng = np.random.default_rng(7)
    years = np.arange(1993, 2010)
    # After three years with none it starts 1993 empty, as the twin does.
    index = np.r_[0, 0, 0, np.exp(rng.uniform(-3.5, 2, 17))]
    built = {
        "recruitment": Table.of(year=range(1990, 2010), value=index),
        "gates": Table.of(
            year=np.repeat(years, 12), month=[*range(1, 13)] * 17, gates=rng.uniform(0, 4.5, 204)
        ),
        "survey": None,
    }
    return inputs({"warm_up_years": 9} | (values or {}), **built | tables)


def expected_survey(site, net_days):
    """The twin's catch under `TRUTH`, by trimester from 1993 and class, number then kilograms."""
    monthly = as_array(twin_of(site, TRUTH, survey=True), "net_day", 204)
    return net_days * monthly.reshape(68, 3, 5, 2).mean(axis=1)


def counts_table(counts, net_days):
    rows = [
        (1993 + trimester // 4, 1 + trimester % 4, group, counts[trimester, place], net_days)
        for trimester in range(68)
        for place, group in enumerate(CLASSES)
    ]
    return Table.from_rows(("year", "trimester", "class", "number", "net_days"), rows)
