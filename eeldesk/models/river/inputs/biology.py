"""A river's growth and mass: the parameters, or what its own eels show."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from eeldesk.core.arrays import Floats
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table import Table
from eeldesk.core.text import T
from eeldesk.models.river.inputs.survey import Survey
from eeldesk.models.river.model import fits
from eeldesk.models.river.model.life import GLASS_EEL_CM, Life

_LEAST_YEARS_APART = 0.5
_DAYS_A_YEAR = 365.25
#: A tag that gains or loses more than this was misread.
_POSSIBLE_CM_YEAR = (-5.0, 25.0)
_SLOWEST_CM_YEAR = 0.3


def central_life(values: Values) -> Life:
    def one(name: str) -> Floats:
        return np.array([values.number(name)])

    female, male = (
        (values.number(f"{sex}_silvering_mean_cm"), values.number(f"{sex}_silvering_sd_cm"))
        for sex in ("female", "male")
    )
    return Life(
        female_growth_cm_year=one("female_growth_cm_year"),
        growth_ratio=one("growth_ratio"),
        natural_mortality=one("natural_mortality"),
        female_share=one("female_share"),
        silvering_cm=(female, male),
        silvering_factor=np.ones((1, 2)),
        mass_a=one("mass_a"),
        mass_b=values.number("mass_b"),
    )


def _recaptured(table: Table) -> pd.DataFrame:
    """Each eel from its first capture to its last."""
    captures = pd.DataFrame(
        {
            "eel": table.texts("eel"),
            "day": table.dates("date").astype(float),
            "cm": table.numbers("length") / 10,
        }
    )
    by_eel = captures[captures["cm"] > 0].sort_values("day", kind="stable").groupby("eel")
    first, last = by_eel.first(), by_eel.last()
    years = (last["day"] - first["day"]) / _DAYS_A_YEAR
    eels = pd.DataFrame({"start": first["cm"], "end": last["cm"], "years": years, "female": np.nan})
    eels = eels[years >= _LEAST_YEARS_APART]
    return eels[((eels["end"] - eels["start"]) / eels["years"]).between(*_POSSIBLE_CM_YEAR)]


def _aged(table: Table) -> pd.DataFrame:
    female = [{"female": 1.0, "male": 0.0}.get(sex, np.nan) for sex in table.texts("sex")]
    eels = pd.DataFrame(
        {
            "start": GLASS_EEL_CM,
            "end": table.numbers("length") / 10,
            "years": table.numbers("age"),
            "female": female,
        }
    )
    return eels[(eels["years"] >= 1) & (eels["end"] > GLASS_EEL_CM)]


def _growth(eels: pd.DataFrame, life: Life) -> fits.Growth:
    start, end, years, female = (
        eels[name].to_numpy(float) for name in ("start", "end", "years", "female")
    )
    return fits.growth(end - start, years, partial(fits.relative_growth, start, end, female, life))


@dataclass(frozen=True)
class Biology:
    #: With one row, and the fits that were asked for.
    life: Life
    #: What the tables give, used or not. None with too few eels.
    growth: fits.Growth | None
    mass: fits.Mass | None
    growth_is_fitted: bool

    @classmethod
    def of(cls, inputs: Inputs, survey: Survey) -> "Biology":
        values, tables, life = inputs.values, inputs.tables, central_life(inputs.values)
        readers = {"recaptures": _recaptured, "ages": _aged}
        given = [name for name in readers if name in tables]
        eels = pd.concat([readers[name](tables[name]) for name in given]) if given else ()
        growth = _growth(pd.DataFrame(eels), life) if len(eels) >= fits.LEAST_EELS else None
        is_fitted = growth is not None and values.flag("fit_growth")
        if growth and is_fitted:
            if growth.female_cm_year < _SLOWEST_CM_YEAR:
                text = T("These eels hardly grew. Check their dates and the unit of their lengths.")
                raise InputError(Problem(text=text, table=given[0]))
            life = replace(life, female_growth_cm_year=np.array([growth.female_cm_year]))
        alone = survey.measured == 1
        mass = fits.mass(survey.length_cm[alone], survey.eels.numbers("mass")[alone])
        if values.flag("fit_mass"):
            if mass is None:
                text = T(
                    "Taking mass from the weighed eels needs at least 30 of them, of 20 cm or "
                    "more and of varied lengths."
                )
                raise InputError(Problem(text=text, parameter="fit_mass"))
            life = replace(life, mass_a=np.array([mass.a]), mass_b=mass.b)
        return cls(life, growth, mass, is_fitted)
