"""The task that fits what needs no simulation: the paper's off-line calibration."""

import numpy as np

from eeldesk.core.builders import indicator, note, warning
from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.fitting import Changes, Estimate
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Result
from eeldesk.core.table import Table
from eeldesk.core.text import T
from eeldesk.models.demography.inputs.arrivals import units
from eeldesk.models.demography.inputs.task_settings import TRAITS
from eeldesk.models.demography.model.curves import SEXES
from eeldesk.models.demography.tasks.fish_fits import fit_growth, fit_mass, fit_silvering
from eeldesk.models.demography.tasks.trait_fit import TraitFit, Unsupported, estimate

_FISH_FITS = {"mass": fit_mass, "growth": fit_growth, "silvering": fit_silvering}
#: Below this many recaptures, Chapman's estimate is biased and very uncertain.
_FEW_RECAPTURES = 7


def fit_traits(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    fits, done, refusals = [], [], []
    for position, trait in enumerate(TRAITS):
        monitor.report(position / len(TRAITS), trait.label)
        if trait.value not in inputs.values.several("traits"):
            continue
        table = "fish" if trait.value in _FISH_FITS else "marking"
        try:
            if table == "fish":
                fits.append(
                    _FISH_FITS[trait.value](inputs.tables.get(table, Table()), inputs.values)
                )
            else:
                fits.append(fit_index(inputs))
            done.append(trait.label)
        except Unsupported as error:
            text = T(
                "“{name}” could not be worked out. {reason}", name=trait.label, reason=error.reason
            )
            refusals.append(Problem(text=text, table=table))
    if not fits:
        raise InputError(
            refusals or Problem(text=T("Tick at least one thing to work out."), parameter="traits")
        )
    estimates = [each for fit in fits for each in fit.estimates]
    notices = [notice for fit in fits for notice in fit.notices]
    if bounded := [each.label for each in estimates if each.status == "on_bound"]:
        text = T(
            "The data are not enough to estimate: {names}. The curve holds over the lengths and "
            "ages sampled, but may be wrong beyond them.",
            names=bounded,
        )
        notices.append(warning(text, table="fish", effect=0.3))
    if "draws" in inputs.tables or inputs.standings.get("q_yellow") == "fitted":
        text = T(
            "The calibration was made with the former values. Repeat it once these are applied."
        )
        notices.append(warning(text, table="survey", effect=0.4))
    return Result(
        answer=T(
            "Your data give new curves for the model: {names}. Check each curve before you "
            "apply it.",
            names=done,
        ),
        indicators=tuple(
            indicator(e.name, e.label, e.value, e.unit, low=e.low, high=e.high) for e in estimates
        ),
        estimates=tuple(estimates),
        changes=Changes(values={each.name: each.value for each in estimates}),
        figures=tuple(fit.chart for fit in fits),
        notices=(*notices, *(note(p.text, table=p.table) for p in refusals)),
        unreliable=T("A bound of the search, not the data, set “{name}”.", name=bounded[0])
        if bounded
        else None,
        unused=tuple(sorted({*inputs.values, *inputs.tables} - _read_by(estimates))),
    )


def _read_by(estimates: list[Estimate]) -> set[str]:
    """The tables that the fits read, and the parameters that they took as given."""
    fitted = {each.name for each in estimates}
    read = {"marking", "recruitment"} if "recruits_per_index" in fitted else set()
    if fitted - {"recruits_per_index"}:
        read.add("fish")
    if "growth_sd" in fitted:
        read |= {"settler_length_mm", "differentiation_length_mm", "differentiation_age_months"}
    for sex in SEXES:
        if f"{sex}_silvering_length_mm" in fitted:
            read |= {"silvering_months", f"{sex}_silvering_max"}
    return read - fitted


def fit_index(inputs: Inputs) -> TraitFit:
    """Chapman's form of the Lincoln-Petersen estimate, summed over years, over the summed index."""
    marking, series = (inputs.tables.get(name, Table()) for name in ("marking", "recruitment"))
    years, marked, caught, again = map(marking.numbers, ("year", "marked", "caught", "recaptured"))
    for row in np.flatnonzero(again > np.minimum(marked, caught)):
        text = T(
            "In {year}, more eels were recaptured than marked or caught.", year=int(years[row])
        )
        raise InputError(Problem(text=text, table="marking", row=int(row), column="recaptured"))
    rows = zip(
        series.cells("year"), series.numbers("value"), units(series, inputs.values), strict=True
    )
    indices = {year: value for year, value, unit in rows if unit == "index"}
    index = np.array([indices.get(year, np.nan) for year in years])
    used = np.isfinite(index) & (again > 0)
    if not index[used].any():
        raise Unsupported(T("It needs a year with recaptures and a recruitment index above 0."))
    notices = []
    if left_out := years[~used].astype(int).tolist():
        text = T("Years with no recapture or no index are left out: {years}.", years=left_out)
        notices.append(warning(text, table="marking"))
    years, index, marked, caught, again = (a[used] for a in (years, index, marked, caught, again))
    if few := years[again < _FEW_RECAPTURES].astype(int).tolist():
        text = T("Fewer than 7 eels were recaptured in {years}: the estimate is rough.", years=few)
        notices.append(warning(text, table="marking"))

    eels = (marked + 1) * (caught + 1) / (again + 1) - 1
    variances = (eels + 1) * (marked - again) * (caught - again) / ((again + 1) * (again + 2))
    factor = eels.sum() / index.sum()
    # Years usually differ by more than the counting error: the larger of the two is kept.
    scatter = np.sum((eels - factor * index) ** 2) * len(eels) / max(len(eels) - 1, 1)
    log_error = np.sqrt(max(variances.sum(), scatter)) / eels.sum()
    if np.exp(1.96 * log_error) > 2:
        text = T(
            "These experiments are too imprecise: the glass eels per unit of index could be "
            "under half or over twice the estimate."
        )
        notices.append(warning(text, table="marking"))
    spread, x = np.exp(1.96 * np.sqrt(variances) / eels), np.array([0, 1.1 * index.max()])
    chart = Chart(
        title=T("Glass eels per unit of index"),
        x=Axis(label=T("Recruitment index"), minimum=0),
        y=Axis(label=T("Glass eels arriving"), unit=T("millions"), minimum=0),
        series=(
            Series(
                label=T("Marking and recapture"),
                style="points",
                x=index,
                y=eels / 1e6,
                low=eels / spread / 1e6,
                high=eels * spread / 1e6,
                names=tuple(str(int(year)) for year in years),
                colour="ink",
            ),
            Series(label=T("Curve from your data"), x=x, y=factor * x / 1e6, colour=0),
        ),
    )
    return TraitFit(
        [estimate("recruits_per_index", inputs.values, factor, log_error)], chart, notices
    )
