"""Read and draw: a basin from the models that have a result and the figures that were typed.

Each estuary, habitat and set of turbines declares its uncertain inputs to the sampler as it is
built. Nothing later declares any.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.impacts import IMPACTS, IN_THE_ESTUARY, Impact
from eeldesk.core.habitat.interface import B0_ADVICE, Habitat, Question, Site
from eeldesk.core.habitat.passage import Estuary
from eeldesk.core.habitat.place import Place
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.habitat.uncertainty import Sampler, Uncertain
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.text import T
from eeldesk.models.basin.inputs.layout import Layout, role
from eeldesk.models.basin.inputs.typed import Turbines, TypedEstuary, TypedHabitat
from eeldesk.models.basin.inputs.years import timeline_of, years_of_data
from eeldesk.models.basin.model.survival import past_turbines
from eeldesk.models.basin.model.totals import habitat_shares, negligible
from eeldesk.models.basin.records import basin as records
from eeldesk.models.basin.tasks.obstacles import obstacles_of
from eeldesk.models.estuary.link import ModelledEstuary

_Source = tuple[Callable[[Site], Habitat], Place, Estuary]


def assemble(inputs: Inputs, seed: int) -> records.Basin:
    values, layout = inputs.values, Layout(inputs)
    sampler = Sampler(values.integer("draws"), seed)
    models = [*layout.estuaries, *(place.member for place in layout.places if place.member)]
    missing = [model for model in models if model.result is None]

    modelled = {e.id: ModelledEstuary(e, sampler, seed) for e in layout.estuaries if e.result}
    settled = layout.typed("settled_percent")
    stand_in = TypedEstuary(settled, values, sampler) if settled else Estuary()

    sources = list(_habitat_sources(layout, modelled, stand_in))
    estuary_only = not sources
    if estuary_only:
        estuaries = modelled.values() or ([stand_in] if settled else [])
        sources = [(TypedHabitat, Place(each.name, None, {}), each) for each in estuaries]
    if not sources:
        raise InputError(
            Problem(text=T("“{name}” gave no result.", name=model.name), node=model.id)
            for model in missing
        )
    turbines: dict[Habitat, Turbines] = {}
    for build, place, estuary in sources:
        site = Site(
            place=place,
            estuary=estuary,
            turbine_percent=layout.turbines(place),
            lag_years=values.integer("years_to_silver"),
            seed=seed,
            sampler=sampler,
            basin_values=values,
            share_taken=layout.share_taken(place),
        )
        habitat = build(site)
        turbines[habitat] = Turbines(site)
    habitats = list(turbines)
    typed_b0 = _typed_b0(values, sampler)

    counted = [habitat for habitat in habitats if habitat.in_kg] or habitats
    data_years = years_of_data(counted)
    timeline = timeline_of(values, data_years)
    shares = _shares(counted, turbines, timeline)
    material = _material(shares)
    # A negligible habitat with later data must not move the year of the whole assessment.
    if len({habitat.covered for habitat in counted}) > 1:
        data_years = years_of_data(material) or data_years
        timeline = timeline_of(values, data_years)
    basin = records.Basin(
        layout=layout,
        sampler=sampler,
        timeline=timeline,
        data_years=data_years,
        missing=missing,
        modelled=modelled,
        stand_in=stand_in,
        habitats=habitats,
        estuary_only=estuary_only,
        turbines=turbines,
        unknown={habitat: _unknown_impacts(habitat, layout) for habitat in habitats},
        counted=counted,
        shares=shares,
        material=material,
        typed_b0=typed_b0,
        without_b0=[] if typed_b0 else _without_b0(counted, timeline),
    )
    return replace(basin, obstacles=obstacles_of(basin))


def _habitat_sources(
    layout: Layout, modelled: Mapping[str, Estuary], stand_in: Estuary
) -> Iterator[_Source]:
    """For each habitat that has figures: what builds it, its place, and the estuary before it."""
    for place in layout.places:
        model = layout.estuary(place)
        estuary = modelled.get(model.id if model else "", stand_in)
        if not layout.passes(place):
            estuary = Estuary()
        if place.member is None:
            yield TypedHabitat, place, estuary
        elif place.member.result is not None and (model_role := role(place.member)):
            yield model_role.build, place, estuary


def _typed_b0(values: Values, sampler: Sampler) -> Uncertain | None:
    if values["b0_kg"] is None:
        return None
    kg, by = values.number("b0_kg"), 1 if values.flag("b0_fixed") else values.number("b0_range")
    return sampler.factor("b0", "B0", kg, by, unit="kg", parameter="b0_range", advice=B0_ADVICE)


def _shares(
    counted: Sequence[Habitat], turbines: Mapping[Habitat, Turbines], timeline: Timeline
) -> dict[Habitat, float]:
    if len(counted) == 1 or not counted[0].in_kg:
        return dict.fromkeys(counted, 1 / len(counted))
    question = Question(Plan((), timeline.year + 1), timeline, timeline.recent, CENTRAL, Monitor())
    kg = []
    for habitat in counted:
        track = past_turbines(habitat.track(question), turbines[habitat].survival(question))
        kg.append(
            (habitat.b0(question)[0, 0], track.bbest[0].mean(), track.with_stocking[0].mean())
        )
    return dict(zip(counted, habitat_shares(np.array(kg)), strict=True))


def _material(shares: Mapping[Habitat, float]) -> list[Habitat]:
    sizes = np.array(list(shares.values()))
    return list(compress(shares, ~negligible(sizes)) if sizes.any() else shares)


def _without_b0(counted: Sequence[Habitat], timeline: Timeline) -> list[Habitat]:
    question = Question(Plan((), timeline.year + 1), timeline, timeline.past, CENTRAL, Monitor())
    return [h for h in counted if h.in_kg and np.isnan(h.b0(question)[0, 0])]


def _unknown_impacts(habitat: Habitat, layout: Layout) -> frozenset[Impact]:
    absent = layout.inputs.values.several("absent_impacts")
    known = {*habitat.assessed, *habitat.estuary.assessed, *absent}
    if not layout.passes(habitat.place):
        known |= IN_THE_ESTUARY
    if habitat.turbine_percent:
        known.add("turbines")
    if not habitat.misses_silver_fishing or "fishing" in absent:
        known.add("silver_fishing")
    return frozenset(impact for impact in IMPACTS if impact not in known)
