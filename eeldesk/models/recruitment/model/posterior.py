"""From the sampler's positions to the model's quantities."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from eeldesk.core.arrays import Floats
from eeldesk.models.recruitment.model.draws import Draws, evenly, normal_noise
from eeldesk.models.recruitment.model.layout import Evaluator, StateSpace
from eeldesk.models.recruitment.model.priors import Priors
from eeldesk.models.recruitment.model.terms.data import BETA, CONCENTRATION, LOG_LOCAL_SD, VAGUE

_LOG_PRECISIONS = np.arange(-10, 10.5, 0.05)
_DRAWS_BETWEEN_CHECKS = 500


@dataclass(frozen=True, kw_only=True)
class Posterior:
    """The first axis of each array is the draw."""

    model: StateSpace
    draws: Draws
    log_density: Floats
    concentration: Floats
    #: By series: the log of its catchability or efficiency, and its squared residuals.
    log_factor: Floats
    squares: Floats
    #: By series: σ, where it was sampled rather than integrated out.
    error_sd: Floats | None = None

    @classmethod
    def at(cls, model: StateSpace, positions: Floats, check: Callable[[], None]) -> "Posterior":
        """``check`` is called often, and may raise."""
        evaluate, count, study = Evaluator(model), len(positions), model.study
        data, noisy = evaluate.data, model.priors.unit_t > 0
        live = (
            data.value[: model.first_shock],
            data.total,
            data.shares,
            data.weights[:, 0],
            data.fitted,
            data.level,
            data.noise["log"],
        )
        kept, log_density = [np.empty((count, *array.shape)) for array in live], np.empty(count)
        for draw, position in enumerate(positions):
            if draw % _DRAWS_BETWEEN_CHECKS == 0:
                check()
            log_density[draw] = evaluate(position)
            for store, array in zip(kept, live, strict=True):
                store[draw] = array
        value, total, shares, log_sums, fitted, level, log_cells = kept

        # The density's local effects have a median of 1; those of `Draws` have a mean of 1.
        local = model.priors.local_sd is not None
        local_sd = np.exp(value[:, LOG_LOCAL_SD]) * local
        to_mean = local_sd[:, None] ** 2 / 2
        in_site, slots = data.cells["parent"] >= 0, data.sites["slot"]
        monitored, cells = np.array(study.monitored, dtype=np.int64), data.cells[in_site]
        log_weights = level[:, cells["place"]] - level[:, len(monitored) + cells["zone"]]
        zone_noise = np.empty((count, 0, shares.shape[2]))
        if noisy:
            # The zones and years that nothing observes follow equation 1 alone.
            whole, seen = total[:, :, None], data.cells[~in_site]
            part, at = whole + np.log(shares), (slice(None), seen["year"], seen["zone"])
            chance = np.random.default_rng(0).random(part.shape)
            zone_noise = normal_noise(model.priors.unit_t, part, whole, chance)
            zone_noise[at] = log_cells[:, ~in_site] - part[at]
        draws = Draws(
            years=study.years,
            log_total=total,
            log_share=np.log(shares),
            beta=value[:, BETA],
            log_weight_sum=log_sums - to_mean,
            monitored=monitored,
            log_local=value[:, slots] * (slots >= 0) - to_mean,
            local_sd=local_sd,
            unit_t=model.priors.unit_t,
            zone_noise=zone_noise,
            seen=np.column_stack([monitored[cells["place"]], cells["year"]]),
            shocks=log_cells[:, in_site] - log_cells[:, cells["parent"]] - log_weights,
        )
        return cls(
            model=model,
            draws=draws,
            log_density=log_density,
            concentration=value[:, CONCENTRATION],
            log_factor=fitted[:, :, 0],
            squares=fitted[:, :, 1],
            error_sd=fitted[:, :, 4] ** -0.5 if noisy else None,
        )

    def walk_sd(self, rng: np.random.Generator) -> Floats:
        """σ_R of equation 4 for each draw, from its conditional distribution."""
        steps = np.diff(self.draws.log_total, axis=1)
        rate = VAGUE + (steps**2).sum(axis=1) / 2
        return np.asarray(np.sqrt(rate / rng.gamma(VAGUE + steps.shape[1] / 2, size=len(rate))))

    def series_sd(self, number: int, count: int, rng: np.random.Generator) -> Floats:
        """σ of a series for ``count`` evenly spaced draws: see `curves.series_marginal`."""
        survey, squares = self.model.study.surveys[number], self.squares[:, number]
        squares = squares[evenly(len(squares), count), None]
        if survey.known_sd:
            return np.full(len(squares), survey.known_sd)
        if self.error_sd is not None:
            return self.error_sd[evenly(len(self.error_sd), count), number]
        order, damping = len(survey.years) / 2 + VAGUE, self.model.data.series[number]["damping"]
        precisions = np.exp(_LOG_PRECISIONS)
        log_mass = (
            order * _LOG_PRECISIONS
            - ((squares + 2 * VAGUE) * precisions + damping / precisions) / 2
        )
        below = special.softmax(log_mass, axis=1).cumsum(axis=1)[:, :-1]
        chosen = _LOG_PRECISIONS[(below < rng.random(squares.shape)).sum(axis=1)]
        within = (rng.random(len(chosen)) - 0.5) * (_LOG_PRECISIONS[1] - _LOG_PRECISIONS[0])
        return np.asarray(np.exp(-(chosen + within) / 2))


def with_forecast(
    draws: Draws, priors: Priors, walk_sd: Floats, years: int, rng: np.random.Generator
) -> Draws:
    """The draws, with the walks of the total and of the shares carried some years further."""
    shape = (len(draws), years, draws.log_share.shape[2])
    steps = walk_sd[:, None] * rng.standard_normal(shape[:2])
    total, shares = draws.log_total[:, -1:] + steps.cumsum(axis=1), draws.log_share[:, -1:]
    longer = replace(
        draws,
        years=np.arange(draws.years[0], draws.years[-1] + years + 1),
        log_total=np.concatenate([draws.log_total, total], axis=1),
    )
    if priors.drift_variance is not None:
        shares = shares + (np.sqrt(priors.drift_variance) * rng.standard_normal(shape)).cumsum(
            axis=1
        )
        shares -= np.log(np.exp(shares).sum(axis=2, keepdims=True))
        longer = replace(longer, log_share=np.concatenate([draws.log_share, shares], axis=1))
    if draws.unit_t:
        whole = total[:, :, None]
        noise = normal_noise(draws.unit_t, whole + shares, whole, rng.random(shape))
        longer = replace(longer, zone_noise=np.concatenate([draws.zone_noise, noise], axis=1))
    return longer
