"""The curves drawn beside the parameter forms."""

from collections.abc import Callable

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Axis, Chart, Guide, Series
from eeldesk.core.inputs import Inputs
from eeldesk.core.text import T
from eeldesk.models.demography.inputs.labels import EELS_HA, PER_YEAR, SEX_LABELS
from eeldesk.models.demography.model import curves
from eeldesk.models.demography.model.curves import SEXES

LENGTH = Axis(label=T("Length"), unit="mm")


def _by_sex(x: Floats, curve: Callable[[str], Floats]) -> tuple[Series, ...]:
    return tuple(Series(label=SEX_LABELS[sex], x=x, y=curve(sex)) for sex in SEXES)


def settlement(inputs: Inputs) -> Chart:
    recruits_ha = np.geomspace(0.01, 300, 60) / inputs.values.number("rho")
    return Chart(
        title=T("Settlement of glass eels"),
        x=Axis(label=T("Glass eels arriving"), unit=EELS_HA, scale="log"),
        y=Axis(label=T("Young eels that settle"), unit=EELS_HA, minimum=0),
        series=(Series(x=recruits_ha, y=curves.settlers_ha(inputs.values, recruits_ha)),),
        guides=(
            Guide(
                value=curves.settlement_cap_ha(inputs.values), label=T("The most that can settle")
            ),
        ),
    )


def sex_ratio(inputs: Inputs) -> Chart:
    settled_ha = np.linspace(0, curves.settlement_cap_ha(inputs.values), 60)
    return Chart(
        title=T("Males and females"),
        x=Axis(label=T("Young eels that settle"), unit=EELS_HA),
        y=Axis(label=T("Share of males"), unit="%", minimum=0, maximum=100),
        series=(Series(x=settled_ha, y=100 * curves.male_share(inputs.values, settled_ha)),),
    )


def growth(inputs: Inputs) -> Chart:
    years = np.linspace(0, 15, 91)
    return Chart(
        title=T("Growth of a typical eel"),
        x=Axis(label=T("Age"), unit=T("years")),
        y=LENGTH.replace(minimum=0),
        series=_by_sex(years, lambda sex: curves.median_length_mm(inputs.values, sex, 12 * years)),
    )


def mass(inputs: Inputs) -> Chart:
    length_mm = np.linspace(60, 900, 60)
    return Chart(
        title=T("Length and weight"),
        x=LENGTH,
        y=Axis(label=T("Mass"), unit="g", minimum=0),
        series=(Series(x=length_mm, y=curves.mass_g(inputs.values, length_mm)),),
    )


def mortality(inputs: Inputs) -> Chart:
    length_mm = np.linspace(75, 900, 60)
    rate = curves.natural_mortality_per_year(inputs.values, curves.mass_g(inputs.values, length_mm))
    return Chart(
        title=T("Natural mortality"),
        x=LENGTH,
        y=Axis(label=T("Natural mortality"), unit=PER_YEAR, minimum=0),
        series=(Series(x=length_mm, y=rate),),
    )


def selectivity(inputs: Inputs) -> Chart:
    values = inputs.values
    mesh_mm, minimum_mm = values.number("mesh_mm"), values.number("minimum_size_mm")
    length_mm = np.linspace(
        0, 1.5 * max(values.number("selectivity_95") * mesh_mm, minimum_mm), 120
    )
    with np.errstate(all="ignore"):
        kept = curves.selectivity(values, length_mm, mesh_mm, minimum_mm)
    return Chart(
        title=T("Eels that a net keeps"),
        x=LENGTH,
        y=Axis(label=T("Share kept"), unit="%", minimum=0, maximum=100),
        series=(Series(x=length_mm, y=100 * kept),),
    )


def silvering(inputs: Inputs) -> Chart:
    length_mm = np.linspace(200, 900, 100)
    return Chart(
        title=T("Silvering"),
        x=LENGTH,
        y=Axis(label=T("Turning silver each month"), unit="%", minimum=0, maximum=100),
        series=_by_sex(
            length_mm, lambda sex: 100 * curves.silvering_share(inputs.values, sex, length_mm)
        ),
    )


def gates(inputs: Inputs) -> Chart:
    opened = np.linspace(0, max(5, 2 * inputs.values.number("gate_threshold")), 120)
    return Chart(
        title=T("Passing the gates"),
        x=Axis(label=T("Gates open")),
        y=Axis(label=T("Leaving each month"), unit="%", minimum=0, maximum=100),
        series=(Series(x=opened, y=100 * curves.leaving_share(inputs.values, opened)),),
    )
