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
        yield "density", T("Sample the deep water too.")
    if len(river.mean_masses.kg) or "silver_eels" in tables:
        yield "mean_mass", T("Go on measuring silver eels for more seasons.")
        yield "silvering", T("Work out the mean length of the silver females already measured.")
    if biology.mass and river.values.flag("fit_mass"):
        yield "mass", T("Add large eels to those already weighed.")
    elif biology.mass:
        yield "mass", T("Use the masses of the eels already weighed.")
    if "ages" in tables or "recaptures" in tables:
        if biology.growth and not biology.growth_is_fitted:
            yield "growth", T("Use the growth of the eels already tagged or aged.")
        else:
            yield "growth", T("Add tagged or aged eels from other parts of the river.")
        yield "growth_ratio", T("Compare the growth of the males with that of the females.")
        yield "natural_mortality", T("Estimate survival from tagged eels in water with no fishing.")
