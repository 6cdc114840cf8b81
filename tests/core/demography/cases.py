"""Inputs that several tests and the benchmarks share."""

import numpy as np

from eeldesk.core.checks import perform
from eeldesk.core.demography import camargue
from eeldesk.core.demography.kind import KIND
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.text import english
from tests.core.demography import twin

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
    index = given.tables["recruitment"].numbers("value")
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
