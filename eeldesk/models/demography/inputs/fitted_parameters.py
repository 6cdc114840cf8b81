"""The seven parameters that calibration can fit, and the bootstrap draws kept for them."""

import math
from dataclasses import dataclass

from eeldesk.core.builders import note, warning
from eeldesk.core.calibration import FACTOR_OF_THREE
from eeldesk.core.fitting import Fittable
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.result import Notice
from eeldesk.core.table import Column, TableSpec
from eeldesk.core.text import T
from eeldesk.models.demography.inputs.life_parameters import SETTLEMENT, SEX
from eeldesk.models.demography.inputs.parameters import FISHING, WAY_OUT

#: The probability of every bootstrap interval, in percent.
LEVEL = 95
_FEWEST_DRAWS = 10


@dataclass(frozen=True)
class Searched:
    """How a parameter is searched for."""

    low: float
    high: float
    logarithmic: bool
    #: The standard error, on the scale of the search, above which the value counts as not
    #: identified by the data.
    vague: float


SEARCHED = {
    "rho": Searched(1e-4, 5e-2, True, FACTOR_OF_THREE),
    "sex_balance_ha": Searched(0, 1000, False, 100),
    "sex_slope": Searched(1e-4, 5e-2, True, FACTOR_OF_THREE),
    "q_yellow": Searched(1e-7, 1e-4, True, FACTOR_OF_THREE),
    "q_silver": Searched(1e-7, 1e-4, True, FACTOR_OF_THREE),
    "gate_threshold": Searched(0, 10, False, 1),
    "gate_slope": Searched(0.2, 100, True, FACTOR_OF_THREE),
}
PARAMETERS = {
    parameter.name: parameter
    for group in (SETTLEMENT, SEX, FISHING, WAY_OUT)
    for parameter in group.parameters
    if parameter.name in SEARCHED
}

DRAWS = TableSpec(
    name="draws",
    label=T("Repeated calibrations"),
    help=T(
        "You need not fill in this table. EelDesk does so when you apply the result of “Margins "
        "of error”, and then uses it for the 95% intervals. Each row is one set of values that "
        "matches your catches."
    ),
    columns=(
        Column(
            name="draw",
            label=T("Draw"),
            help=T("0 is the calibration itself, and the other numbers are its repeats."),
            kind="integer",
            synonyms=("tirage",),
            minimum=0,
        ),
        *(
            Column(
                name=name,
                label=parameter.label,
                help=parameter.help,
                unit=parameter.unit,
                required=False,
                minimum=parameter.minimum,
                maximum=parameter.maximum,
            )
            for name, parameter in PARAMETERS.items()
        ),
        Column(
            name="unexplained_percent",
            label=T("Variance unexplained"),
            help=T(
                "For the calibration itself only: the share of the variation in the catches that "
                "the model misses."
            ),
            unit="%",
            required=False,
            minimum=0,
        ),
    ),
    key=("draw",),
)


def fittable(inputs: Inputs) -> list[Fittable]:
    offered = []
    for name, parameter in PARAMETERS.items():
        searched, value = SEARCHED[name], inputs.values[name]
        floor = max(parameter.minimum or 0, 1e-12 if searched.logarithmic else 0)
        offered.append(
            Fittable(
                name=name,
                label=parameter.label,
                unit=parameter.unit,
                value=value if isinstance(value, int | float) else None,
                low=searched.low,
                high=searched.high,
                ticked="gates" in inputs.tables or not name.startswith("gate_"),
                minimum=floor,
                maximum=parameter.maximum,
            )
        )
    return offered


def read_draws(inputs: Inputs) -> tuple[tuple[Values, ...], list[Notice]]:
    """The model's values under each bootstrap draw.

    There are none if the parameters have changed since the bootstrap.
    """
    table = inputs.tables.get("draws")
    if table is None:
        return (), []
    drawn = [name for name in PARAMETERS if table.has(name)]
    rows = {row["draw"]: {name: row[name] for name in drawn} for row in table.rows()}
    has_blanks = any(None in row.values() for row in rows.values())
    centre = rows.pop(0, None)
    if centre is None or has_blanks or not drawn or len(rows) < _FEWEST_DRAWS:
        text = T(
            "The table “Repeated calibrations” is incomplete, so it is not used. Run “Margins of "
            "error” again and apply it."
        )
        return (), [warning(text, table="draws", effect=0.2)]
    edited = [
        name
        for name in drawn
        if not math.isclose(inputs.values.number(name), Values(centre).number(name), rel_tol=1e-9)
    ]
    if edited:
        text = T(
            "The margins of error of the calibration are not used, because these parameters have "
            "changed since: {names}. Run “Margins of error” again and apply it.",
            names=[PARAMETERS[name].label for name in edited],
        )
        return (), [warning(text, parameter=edited[0], effect=0.2)]
    text = T(
        "The margins of error of these values come from your catches, by {n} repeats of the "
        "calibration: {names}.",
        n=len(rows),
        names=[PARAMETERS[name].label for name in drawn],
    )
    values = tuple(Values({**inputs.values, **row}) for row in rows.values())
    return values, [note(text, table="draws")]
