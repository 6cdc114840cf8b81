"""What to do next about an uncertain input, once the usual first step has been taken."""

from collections.abc import Iterator

from eeldesk.core.text import Label, T
from eeldesk.models.river.inputs.river import River


def advice_on(river: River, name: str, usual: Label) -> Label:
    """``usual``, unless it would ask for data that the river already has."""
    return dict(_next_steps(river)).get(name, usual)


def _next_steps(river: River) -> Iterator[tuple[str, Label]]:
    tables, biology = river.inputs.tables, river.biology
    if "counts" in tables:
        yield "density", T("Fish 20 sites in deep water, by boat or with fyke nets.")
    if len(river.mean_masses.kg) or "silver_eels" in tables:
        yield "mean_mass", T("Measure 100 silver eels a season for three more seasons.")
        yield "silvering", T("Work out the mean length of the silver females already measured.")
    if biology.mass and river.values.flag("fit_mass"):
        yield "mass", T("Weigh 100 more eels of over 50 cm.")
    elif biology.mass:
        yield "mass", T("Tick “Take mass from the eels that were weighed” under Parameters.")
    if "ages" in tables or "recaptures" in tables:
        if biology.growth and not biology.growth_is_fitted:
            yield "growth", T("Use the growth of the eels already tagged or aged.")
        else:
            yield "growth", T("Age 30 more eels from other parts of the river.")
        yield "growth_ratio", T("Age 30 males and 30 females from their otoliths.")
