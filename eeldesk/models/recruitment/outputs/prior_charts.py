"""Prior against posterior: what was assumed beforehand, and what the data made of it."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import special

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Axis, Chart, Gallery, Series
from eeldesk.core.text import Label, T
from eeldesk.models.recruitment.model.monitoring import Efficiency
from eeldesk.models.recruitment.model.priors import CONCENTRATION_BOUNDS, Bounds
from eeldesk.models.recruitment.model.terms.data import (
    LOCAL_LOG_SD,
    VAGUE,
    ZONE_LOG_SD,
)
from eeldesk.models.recruitment.outputs.charts import LOG_TONNES, gallery
from eeldesk.models.recruitment.records.assessment import Assessment

_BINS = 50
#: The prior probability of lying below each value.
Below = Callable[[Floats], Floats]


def before_and_after(assessed: Assessment) -> Gallery:
    return gallery(
        T("What the data added to the starting assumptions"),
        T("Figure shown"),
        list(_charts(assessed)),
    )


def efficiency_below(assumed: Efficiency, values: Floats) -> Floats:
    """The distribution function of the truncated beta prior. NaN if its range holds no mass."""
    low, high = special.betainc(assumed.a, assumed.b, [assumed.low, assumed.high])
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.asarray((special.betainc(assumed.a, assumed.b, values) - low) / (high - low))


def _zone_spread_below(log_median: float, values: Floats) -> Floats:
    """A lognormal, cut to the values given."""
    below = special.ndtr((np.log(values) - log_median) / ZONE_LOG_SD)
    return np.asarray(below / np.ptp(below))


def _charts(assessed: Assessment) -> Iterator[Chart]:
    priors, posterior, draws = assessed.priors, assessed.posterior, assessed.posterior.draws
    if np.ptp(priors.beta):
        yield _chart(
            T("Effect of catchment area (β)"),
            draws.beta,
            priors.beta,
            lambda beta: special.betainc(
                *priors.beta_shapes, (beta - priors.beta[0]) / np.ptp(priors.beta)
            ),
        )
    label = T("Recruitment in {year}", year=draws.years[0])
    yield _chart(label, draws.log_total[:, 0], priors.first_year, log_axis=LOG_TONNES)
    yield _chart(
        T("Usual change from one year to the next"),
        assessed.walk_sd,
        (1e-6, 1.5 * np.quantile(assessed.walk_sd, 0.995)),
        lambda sd: special.gammaincc(VAGUE, VAGUE / sd**2),
    )
    if priors.local_sd and np.ptp(priors.local_sd):
        yield _chart(
            T("Differences between catchments of the same size"),
            draws.local_sd,
            (priors.local_sd[0], max(2.0, draws.local_sd.max())),
            lambda sd: special.ndtr((np.log(sd) - priors.local_log_median) / LOCAL_LOG_SD),
        )
    zones = assessed.study.catchments.zones
    if len(zones) > 1 and priors.small_share:
        yield _chart(
            T("Differences between zones"),
            posterior.concentration,
            (CONCENTRATION_BOUNDS[0], max(4.0, posterior.concentration.max())),
            partial(_zone_spread_below, priors.zone_log_median),
        )
    elif len(zones) > 1:
        yield _chart(
            T("How evenly the zones share the glass eels (γ)"),
            posterior.concentration,
            CONCENTRATION_BOUNDS,
        )
        alphas = np.linspace(*CONCENTRATION_BOUNDS, 200)[:, None] / len(zones)
        for zone, name in enumerate(zones):
            yield _chart(
                T("Share of {name} in {year}", name=name, year=draws.years[0]),
                np.exp(draws.log_share[:, 0, zone]),
                (0, 1),
                lambda p: special.betainc(alphas, alphas * (len(zones) - 1), p).mean(axis=0),
            )
    for survey, log_factor in zip(assessed.study.surveys, posterior.log_factor.T, strict=True):
        if (assumed := survey.efficiency) and assumed.high > assumed.low:
            label, bounds = (
                T("Share of the arrivals taken by {name} (1 is all)", name=survey.name),
                (assumed.low, assumed.high),
            )
            yield _chart(label, np.exp(log_factor), bounds, partial(efficiency_below, assumed))
        elif not survey.gives_scale:
            label, bounds = (
                T("Scale of the index “{name}” (catchability)", name=survey.name),
                priors.catchability[survey.name],
            )
            yield _chart(label, log_factor, bounds, log_axis=Axis(label=label, scale="log"))


def _chart(
    label: Label,
    draws: Floats,
    bounds: Bounds,
    below: Below | None = None,
    log_axis: Axis | None = None,
) -> Chart:
    """The prior is uniform unless ``below`` is given. With ``log_axis``, the values are logs."""
    edges = np.linspace(*bounds, _BINS + 1)
    before = np.diff(below(edges)) if below else np.full(_BINS, 1 / _BINS)
    after = np.histogram(draws, edges)[0] / len(draws)
    middles = (edges[1:] + edges[:-1]) / 2
    x = np.exp(middles) if log_axis else middles
    return Chart(
        title=label,
        caption=T(
            "The higher a curve, the likelier the value. If the two curves are alike, your data "
            "say little about this figure."
        ),
        x=log_axis or Axis(label=label),
        y=Axis(label=T("Probability"), unit="%", minimum=0),
        series=(
            Series(label=T("With your data"), style="area", x=x, y=100 * after),
            Series(
                label=T("Starting assumption"), style="dashed", x=x, y=100 * before, colour="ink"
            ),
        ),
    )
