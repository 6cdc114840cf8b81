"""A first guess from the data, and the priors: the paper's Table 1, or set from the guess."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from eeldesk.core.arrays import Floats
from eeldesk.core.parameters import Values
from eeldesk.models.recruitment.model.monitoring import Monitoring, Survey, has_local_effects

Bounds = tuple[float, float]

BETA_BOUNDS: Bounds = (0.01, 2.0)
CONCENTRATION_BOUNDS: Bounds = (0.3, 10.0)
LOCAL_SD_BOUNDS: Bounds = (0.05, 5.0)
#: A catchment with this share of its zone's area is usually within a factor of 2 of what its
#: area suggests.
SMALL_SHARE = 0.03
#: The default's priors were chosen on simulated regions (docs/validation.md). Looser ones raise the
#: total, since a zone can then be far above its estimate but never below zero. The beta
#: distribution of β gives 15% to values over 1, which the paper calls unlikely.
BETA_SHAPES = (3.0, 6.0)
LOCAL_MEDIAN, ZONE_MEDIAN = 0.3, 0.7
#: The paper's model and that of version 1.0.0 keep these.
_UNIFORM = (1.0, 1.0)
LOCAL_LOG_MEDIAN, ZONE_LOG_MEDIAN = math.log(0.5), 0.0
_NEGLIGIBLE_SD = 0.02
_PAPER_FIRST_YEAR: Bounds = (5.0, 10.0)
_PAPER_CATCHABILITY: Bounds = (-10.0, 10.0)
#: Automatic bounds lie this far on each side of the guess, on the log scale.
_FIRST_YEAR_MARGIN, _CATCHABILITY_MARGIN = math.log(1000), 15.0
#: Automatic priors multiply that of a series' variance by exp(-σ² / (2 × this²)). Without it, a
#: zone scaled by one or two values has a posterior that only the bounds keep finite.
_LARGE_ERROR = 1.5
_USUAL_BETA = 0.5
#: The least λp at which the variance of a share's step is matched to the Dirichlet's.
_LEAST_CONCENTRATION = 2.0


@dataclass(frozen=True, kw_only=True)
class Guess:
    """A least-squares estimate with one trend. Logarithms are of tonnes."""

    beta: float
    #: By year, with a mean of zero.
    trend: Floats
    #: By zone: the log recruitment of an average year, and of each km² raised to β.
    log_zone: Floats
    log_density: Floats

    @classmethod
    def of(cls, study: Monitoring, beta: float) -> "Guess":
        trend, first, catchments = _trend(study), study.years[0], study.catchments
        zones = range(len(catchments.zones))
        log_sums = [
            special.logsumexp(beta * catchments.log_area[catchments.zone == z]) for z in zones
        ]

        def log_density(survey: Survey) -> float:
            level = np.mean(survey.log_values - trend[survey.years - first])
            if survey.efficiency:
                level -= math.log(survey.efficiency.typical)
            if survey.catchment is None:
                return float(level - log_sums[survey.zone])
            return float(level - beta * catchments.log_area[survey.catchment])

        densities = np.array([np.mean([log_density(s) for s in study.scaling(z)]) for z in zones])
        return cls(beta=beta, trend=trend, log_zone=densities + log_sums, log_density=densities)

    def log_catchability(self, study: Monitoring, survey: Survey) -> float:
        level = self.log_zone[survey.zone]
        if survey.catchment is not None:
            log_area = study.catchments.log_area[survey.catchment]
            level = self.log_density[survey.zone] + self.beta * log_area
        return float(np.mean(survey.log_values - self.trend[survey.years - study.years[0]]) - level)


def _trend(study: Monitoring) -> Floats:
    """Year effects beside series effects, smoothed a little so that every year has one."""
    steps = np.diff(np.eye(len(study.years)), axis=0)
    normal, pull = 2 * steps.T @ steps + 1 / len(study.years), np.zeros(len(study.years))
    for survey in study.surveys:
        at = survey.years - study.years[0]
        normal[np.ix_(at, at)] += np.eye(len(at)) - 1 / len(at)
        pull[at] += survey.log_values - survey.log_values.mean()
    return np.asarray(np.linalg.solve(normal, pull))


@dataclass(frozen=True, kw_only=True)
class Priors:
    """Everything assumed before the fit. Equal bounds fix a value."""

    guess: Guess
    beta: Bounds
    #: The bounds of the log of the first year's tonnes.
    first_year: Bounds
    #: The bounds of the log catchability of each relative series, by name.
    catchability: dict[str, Bounds]
    #: The prior of each series' variance is multiplied by exp(-this × σ² / 2).
    error_damping: float
    #: None without local effects.
    local_sd: Bounds | None
    #: By zone, the variance of the yearly step in its log share before normalising. None if shares
    #: are fixed.
    drift_variance: Floats | None
    #: Zero without allocation noise.
    unit_t: float
    #: See `untypical_sd`. If it is above zero, each zone's level is also informed by the other
    #: zones.
    small_share: float = 0.0
    #: The shapes of the beta distribution of β between its bounds.
    beta_shapes: tuple[float, float] = _UNIFORM
    #: The prior medians of the logs of the spreads between catchments and between zones. A zone
    #: that alone leans on the others takes the second as its spread.
    local_log_median: float = LOCAL_LOG_MEDIAN
    zone_log_median: float = ZONE_LOG_MEDIAN

    @classmethod
    def of(cls, study: Monitoring, values: Values) -> "Priors":
        beta = values.optional("beta")
        local_sd = values.optional("local_sd") if values.flag("local_effects") else None
        guess, paper = Guess.of(study, beta or _USUAL_BETA), values.text("priors") == "paper"
        first = float(special.logsumexp(guess.log_zone) + guess.trend[0])
        drifts = values.flag("drifting_shares") and len(guess.log_zone) > 1
        concentrations = values.number("share_steadiness") * special.softmax(guess.log_zone)
        local_bounds = (local_sd, local_sd) if local_sd else LOCAL_SD_BOUNDS
        is_default = values["allocation_noise"] is None
        return cls(
            guess=guess,
            beta=(beta, beta) if beta else BETA_BOUNDS,
            first_year=_PAPER_FIRST_YEAR if paper else _around(first, _FIRST_YEAR_MARGIN),
            catchability={
                survey.name: _PAPER_CATCHABILITY
                if paper
                else _around(guess.log_catchability(study, survey), _CATCHABILITY_MARGIN)
                for survey in study.surveys
                if not survey.gives_scale
            },
            error_damping=0.0 if paper else _LARGE_ERROR**-2,
            local_sd=local_bounds if has_local_effects(values) else None,
            drift_variance=step_variance(concentrations) if drifts else None,
            unit_t=values.flag("allocation_noise") * values.number("allocation_unit_kg") / 1000,
            small_share=SMALL_SHARE if is_default else 0.0,
            beta_shapes=BETA_SHAPES if is_default and not paper else _UNIFORM,
            local_log_median=math.log(LOCAL_MEDIAN) if is_default else LOCAL_LOG_MEDIAN,
            zone_log_median=math.log(ZONE_MEDIAN) if is_default else ZONE_LOG_MEDIAN,
        )


def untypical_sd(area_share: Floats, small_share: float) -> Floats:
    """Equation 7: the sd of the log of a small catchment's departure from the rule of area.

    The departure is a factor with a median of 1, so it depends on no unit. A catchment that covers
    most of its zone has none. One that covers a ten-thousandth may be 300 times off, and so tells
    almost nothing about the zone.
    """
    sd = np.log1p(small_share * np.maximum(1 - area_share, 0) / area_share)
    return np.where(sd > _NEGLIGIBLE_SD, sd, 0.0)


def step_variance(concentrations: Floats) -> Floats:
    """The variance of the log of each gamma variable that makes up a Dirichlet draw."""
    return np.asarray(special.polygamma(1, np.maximum(concentrations, _LEAST_CONCENTRATION)))


def _around(centre: float, margin: float) -> Bounds:
    return centre - margin, centre + margin
