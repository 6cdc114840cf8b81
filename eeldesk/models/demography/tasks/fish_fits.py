"""Mass, growth and silvering, fitted to individual fish."""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import note, warning
from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.fitting import Estimate
from eeldesk.core.parameters import Values
from eeldesk.core.table import Table
from eeldesk.core.text import T, at_most
from eeldesk.models.demography.inputs.labels import SEX_LABELS
from eeldesk.models.demography.inputs.previews import LENGTH
from eeldesk.models.demography.model import curves
from eeldesk.models.demography.model.curves import SEXES
from eeldesk.models.demography.model.simulation import BIN_MM
from eeldesk.models.demography.tasks.trait_fit import (
    TraitFit,
    Unsupported,
    bounded_fit,
    estimate,
    thinned,
    with_estimates,
)

_FEWEST_FISH = 10
_FEWEST_AGES = 3
_FEWEST_OF_A_STAGE = 5
#: A fish this many times heavier or lighter than the curve is probably a slip of the pen.
_SUSPECT_FACTOR = 3
_LONGEST_MM = 1500


def _fitted_curve(sex: str, x: Floats, y: Floats) -> Series:
    label = T("{name}, fitted", name=SEX_LABELS[sex])
    return Series(label=label, x=x, y=y, colour=SEXES.index(sex))


def fit_mass(fish: Table, values: Values) -> TraitFit:
    """A straight line through the logarithms of mass and length."""
    length_mm, mass_g = fish.numbers("length_mm"), fish.numbers("weight_g")
    rows = np.flatnonzero((length_mm > 0) & (mass_g > 0))
    length_mm, mass_g = length_mm[rows], mass_g[rows]
    if len(rows) < _FEWEST_FISH or np.ptp(length_mm) == 0:
        raise Unsupported(
            T("It needs at least 10 eels of different lengths, each with its weight.")
        )
    (exponent, intercept), covariance = np.polyfit(np.log(length_mm), np.log(mass_g), 1, cov=True)
    errors = np.sqrt(np.diag(covariance))
    power = estimate("mass_exponent", values, exponent, errors[0] / abs(exponent))
    estimates = [estimate("mass_coefficient", values, np.exp(intercept), errors[1]), power]
    fitted = with_estimates(values, estimates)

    notices = []
    misses = np.abs(np.log(mass_g / curves.mass_g(fitted, length_mm)))
    if suspects := (rows[misses > np.log(_SUSPECT_FACTOR)] + 1).tolist():
        text = T(
            "Some eels are over three times heavier or lighter than is usual for their length, "
            "and were kept. Check rows {rows}.",
            rows=at_most(suspects, 10),
        )
        notices.append(warning(text, table="fish"))
    if length_mm.min() > values.number("differentiation_length_mm"):
        text = T(
            "No eel under {length:,.0f} mm was weighed, so the weight of young eels, which sets "
            "their natural mortality, is less sure.",
            length=length_mm.min(),
        )
        notices.append(warning(text, table="fish"))
    x, drawn = np.linspace(length_mm.min(), length_mm.max(), 80), thinned(len(rows))
    chart = Chart(
        title=T("Length and weight"),
        caption=T(
            "This is worked out from {n:,} of your eels. Check that each curve follows the "
            "points before you apply the result.",
            n=len(rows),
        ),
        x=LENGTH,
        y=Axis(label=T("Weight"), unit="g", minimum=0),
        series=(
            Series(
                label=T("Observed"),
                style="points",
                x=length_mm[drawn],
                y=mass_g[drawn],
                colour="muted",
            ),
            Series(label=T("Curve from your data"), x=x, y=curves.mass_g(fitted, x), colour=0),
            Series(
                label=T("Curve used until now"),
                style="dashed",
                x=x,
                y=curves.mass_g(values, x),
                colour="ink",
            ),
        ),
    )
    return TraitFit(estimates, chart, notices)


def fit_growth(fish: Table, values: Values) -> TraitFit:
    """Eq. 1: the logarithm of length is that of the median curve, plus a normal ln g.

    Unsexed eels follow the mean of the two curves. Leaving them out would keep only the fast
    growers among the young, since small eels cannot be sexed.
    """
    length_mm, age = fish.numbers("length_mm"), 12 * fish.numbers("age_years")
    aged = np.isfinite(length_mm * age)
    length_mm, age, sexes = length_mm[aged], age[aged], np.array(fish.texts("sex"))[aged]
    split_mm = values.number("differentiation_length_mm")
    bounds, notices, fitted_sexes = {}, [], []
    for sex in SEXES:
        if (
            sum(sexes == sex) >= _FEWEST_FISH
            and len(set(age[sexes == sex].round())) >= _FEWEST_AGES
        ):
            fitted_sexes.append(sex)
            bounds[f"{sex}_max_length_mm"] = (max(1.05 * split_mm, 100), _LONGEST_MM)
            bounds[f"{sex}_growth_rate"] = (0.01, 5)
        else:
            text = T(
                "{name}: too few have a known age, so their growth is not fitted.",
                name=SEX_LABELS[sex],
            )
            notices.append(warning(text, table="fish"))
    if not fitted_sexes:
        raise Unsupported(T("It needs at least 10 aged eels of one sex, of three ages or more."))
    if sum((length_mm < split_mm) & (age > 0)) >= _FEWEST_FISH:
        bounds["differentiation_age_months"] = (1, 180)
    else:
        text = T(
            "Too few small eels have a known age, so the age at sexual differentiation keeps "
            "its value."
        )
        notices.append(note(text, parameter="differentiation_age_months"))
    unsexed = ~np.isin(sexes, SEXES)
    used = unsexed | np.isin(sexes, fitted_sexes)
    female_weight = np.where(unsexed, 0.5, sexes == "female")

    def residuals(trial: Values) -> Floats:
        female, male = (np.log(curves.median_length_mm(trial, sex, age)) for sex in SEXES)
        return (np.log(length_mm) - female_weight * female - (1 - female_weight) * male)[used]

    estimates, variance = bounded_fit(residuals, values, bounds)
    spread_error = (2 * (used.sum() - len(bounds))) ** -0.5
    estimates.append(estimate("growth_sd", values, np.sqrt(variance), spread_error))
    fitted, x = with_estimates(values, estimates), np.linspace(0, age.max(), 100)
    text = T(
        "Growth may be too low for old eels, because the fast growers have already left as silver "
        "eels."
    )
    notices.append(note(text, table="fish"))
    groups = [(SEX_LABELS[sex], sexes == sex) for sex in SEXES] + [(T("Unsexed"), unsexed)]
    chart = Chart(
        title=T("Growth"),
        caption=T(
            "This is worked out from {n:,} of your eels. Check that each curve follows the "
            "points before you apply the result.",
            n=used.sum(),
        ),
        x=Axis(label=T("Age"), unit=T("years")),
        y=LENGTH.replace(minimum=0),
        series=(
            *(
                Series(
                    label=label,
                    style="points",
                    x=age[own][thinned(own.sum())] / 12,
                    y=length_mm[own][thinned(own.sum())],
                    colour=place,
                )
                for place, (label, own) in enumerate(groups)
                if own.any()
            ),
            *(
                _fitted_curve(s, x / 12, curves.median_length_mm(fitted, s, x))
                for s in fitted_sexes
            ),
        ),
    )
    return TraitFit(estimates, chart, notices)


def fit_silvering(fish: Table, values: Values) -> TraitFit:
    """Eq. 13 by maximum likelihood, on the eels caught in the months of silvering."""
    length_mm, dates = fish.numbers("length_mm"), fish.dates("date")
    stages, sexes = np.array(fish.texts("stage")), np.array(fish.texts("sex"))
    months = dates.astype("datetime64[M]").astype(int) % 12 + 1
    in_season = np.isin(months, [int(month) for month in values.several("silvering_months")])
    staged = np.isfinite(length_mm) & np.isin(stages, ("yellow", "silver"))
    used = staged & (in_season | np.isnat(dates))
    text = T(
        "The share of silver eels in your sample is taken as the share that turns silver each "
        "month. That is too high if silver eels are held back or are easier to catch."
    )
    estimates, notices = [], [note(text, table="fish")]
    if (used & np.isnat(dates)).any():
        text = T("Eels without a date are taken as caught in the months of silvering.")
        notices.append(warning(text, table="fish"))
    series: list[Series] = []
    for sex in SEXES:
        own = used & (sexes == sex)
        lengths, silver = length_mm[own], stages[own] == "silver"
        if min(silver.sum(), (~silver).sum()) < _FEWEST_OF_A_STAGE:
            text = T(
                "{name}: too few of each stage, so their silvering is not fitted.",
                name=SEX_LABELS[sex],
            )
            notices.append(warning(text, table="fish"))
            used &= ~own
            continue
        estimates += _silvering_of(sex, lengths, silver, values)
        bins, place = np.unique(lengths // BIN_MM, return_inverse=True)
        x = np.linspace(lengths.min(), lengths.max(), 100)
        share = curves.silvering_share(with_estimates(values, estimates), sex, x)
        observed = Series(
            label=SEX_LABELS[sex],
            style="points",
            x=BIN_MM * (bins + 0.5),
            y=100 * np.bincount(place, silver) / np.bincount(place),
            colour=SEXES.index(sex),
        )
        series += [observed, _fitted_curve(sex, x, 100 * share)]
    if not estimates:
        raise Unsupported(
            T("It needs 5 yellow and 5 silver eels of one sex, from the months of silvering.")
        )
    chart = Chart(
        title=T("Silvering"),
        caption=T(
            "This is worked out from {n:,} of your eels. Check that each curve follows the "
            "points before you apply the result.",
            n=(used & np.isin(sexes, SEXES)).sum(),
        ),
        x=LENGTH,
        y=Axis(label=T("Share of silver eels"), unit="%", minimum=0, maximum=100),
        series=tuple(series),
    )
    return TraitFit(estimates, chart, notices)


def _silvering_of(
    sex: str, length_mm: Floats, silver: np.ndarray, values: Values
) -> list[Estimate]:
    """Least squares on deviance residuals, which is maximum likelihood."""

    def chance(trial: Values) -> Floats:
        return np.clip(curves.silvering_share(trial, sex, length_mm), 1e-12, 1 - 1e-12)

    def deviances(trial: Values) -> Floats:
        return np.sqrt(-2 * np.log(np.where(silver, chance(trial), 1 - chance(trial))))

    bounds = {
        f"{sex}_silvering_length_mm": (100, _LONGEST_MM),
        f"{sex}_silvering_spread_mm": (1, 300),
    }
    found, _ = bounded_fit(deviances, values, bounds)
    # Intervals come from the Fisher information, which the deviances' slopes do not give.
    fitted, step = with_estimates(values, found), 1e-5
    p = chance(fitted)
    moved = [Values({**fitted, each.name: each.value * np.exp(step)}) for each in found]
    slopes = np.array([(chance(trial) - p) / step for trial in moved])
    errors = np.sqrt(np.abs(np.diag(np.linalg.pinv(slopes / (p * (1 - p)) @ slopes.T))))
    return [
        each if each.status == "on_bound" else estimate(each.name, values, each.value, error)
        for each, error in zip(found, errors, strict=True)
    ]
