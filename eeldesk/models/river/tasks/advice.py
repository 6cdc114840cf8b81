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
        yield "silvering", T("Type the mean length of your silver females under Parameters.")
    if biology.mass and river.values.flag("fit_mass"):
        yield "mass", T("The weighed eels are used. Narrow this range if many of them were large.")
    elif biology.mass:
        yield "mass", T("Under Parameters, take the mass from the eels that were weighed.")
    if "ages" in tables or "recaptures" in tables:
        if biology.growth and not biology.growth_is_fitted:
            yield "growth", T("Under Parameters, take the growth from the tagged or aged eels.")
        else:
            yield "growth", T("Add tagged or aged eels from other parts of the river.")
        yield "growth_ratio", T("Compare the growth of your males and females, and type the ratio.")
        yield "natural_mortality", T("Estimate survival from tagged eels in water with no fishing.")
