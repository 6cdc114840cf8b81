"""The log posterior in the paper's own parameters, slow and obvious, read from the raw tables.

Each unknown variance is integrated out by quadrature, but for those of the series under allocation
noise, which are parameters.
"""

import numpy as np
from scipy import special, stats

LOG_VARIANCES = np.linspace(-12, 9, 1500)


def integrated(log_likelihood, damping=0.0):
    """Over σ² ~ InverseGamma(0.01, 0.01), of a function of σ."""
    variances = np.exp(LOG_VARIANCES)
    prior = stats.invgamma.logpdf(variances, 0.01, scale=0.01) - damping * variances / 2
    return special.logsumexp(prior + LOG_VARIANCES + log_likelihood(np.sqrt(variances)[:, None]))


def allotted(tonnes, whole, share, unit_t):
    """The density of equation 1 or 2, kept positive, over the log of the tonnes."""
    mean, sd = whole * share, np.sqrt(unit_t * whole * share * (1 - share))
    return stats.truncnorm.logpdf(tonnes, -mean / sd, np.inf, mean, sd) + np.log(tonnes)


def untypical_sd(tables, catchment):
    areas = {row["catchment"]: row for row in tables["catchments"].rows()}
    own = areas.pop(catchment)
    others = sum(row["area_km2"] for row in areas.values() if row["zone"] == own["zone"])
    kinds = {row["kind"] for row in tables["series"].rows() if row["catchment"] == catchment}
    sd = np.log(1 + 0.03 * others / own["area_km2"])
    return sd if kinds - {"relative"} and sd > 0.02 else 0.0


def zone_prior(p, weight_sums, leaning):
    """Over the logs of the ratios of the first year's shares."""
    levels = np.log(p["shares"]).mean(axis=0) - np.log(weight_sums)
    if leaning.all():
        sd, means = p["concentration"], levels.mean() + np.linspace(-30, 30, 6001)[:, None]
        around = special.logsumexp(stats.norm.logpdf(levels, means, sd).sum(axis=1))
        return around + stats.lognorm.logpdf(sd, 0.5, scale=0.7)
    shares = p["shares"][0, ~leaning] / p["shares"][0, ~leaning].sum()
    alphas = np.full(len(shares), p["concentration"] / len(shares))
    density = stats.dirichlet.logpdf(shares, alphas) + np.log(shares).sum()
    return density + stats.norm.logpdf(levels[leaning], levels[~leaning].mean(), 1).sum()


def log_posterior(inputs, p, drift_variance):
    """``p`` holds the parameters; the density is over the logs of ratios for ``shares``."""
    values, tables = inputs.values, inputs.tables
    default = values["allocation_noise"] is None
    unit_t = bool(values["allocation_noise"]) * values["allocation_unit_kg"] / 1000
    zones = list(dict.fromkeys(tables["catchments"].texts("zone")))
    zone_of = {row["catchment"]: row["zone"] for row in tables["catchments"].rows()}
    first = int(tables["observations"].numbers("year").min())

    density = integrated(lambda sd: stats.norm.logpdf(np.diff(p["log_total"]), 0, sd).sum(axis=1))
    if values["drifting_shares"]:
        ratios = np.log(p["shares"][:, :-1] / p["shares"][:, -1:])
        covariance = np.diag(drift_variance[:-1]) + drift_variance[-1]
        density += stats.multivariate_normal.logpdf(np.diff(ratios, axis=0), cov=covariance).sum()
    if default and values["priors"] == "automatic" and values["beta"] is None:
        density += stats.beta.logpdf(p["beta"], 3, 6, loc=0.01, scale=1.99)
    sd = p["local_sd"]
    if default if values["local_effects"] is None else values["local_effects"]:
        density += stats.lognorm.logpdf(sd, 0.5, scale=0.3 if default else 0.5)
    for catchment, effect in p["log_local"].items():
        if spread := np.hypot(sd, default * untypical_sd(tables, catchment)):
            density += stats.norm.logpdf(effect, -(sd**2) / 2, spread)

    weights = {
        row["catchment"]: row["area_km2"] ** p["beta"]
        * np.exp(p["log_local"].get(row["catchment"], 0))
        for row in tables["catchments"].rows()
    }
    sums = {zone: sum(w for c, w in weights.items() if zone_of[c] == zone) for zone in zones}
    scaled = {
        zone_of.get(row["catchment"], row["zone"])
        for row in tables["series"].rows()
        if row["kind"] != "relative"
    }
    leaning = np.array([default or zone not in scaled for zone in zones])
    density += zone_prior(p, list(sums.values()), leaning)

    counted = set()

    def received(place, t, whole, share):
        nonlocal density
        if not unit_t:
            return whole * share
        if (place, t) not in counted:
            counted.add((place, t))
            density += allotted(p["tonnes"][place, t], whole, share, unit_t)
        return p["tonnes"][place, t]

    for series in tables["series"].rows():
        name, catchment = series["series"], series["catchment"]
        zone = zone_of[catchment] if catchment else series["zone"]
        rows = [row for row in tables["observations"].rows() if row["series"] == name]
        observed, expected = np.array([row["value"] for row in rows]), []
        observed /= observed.mean() if series["kind"] == "relative" else 1000
        for t in (row["year"] - first for row in rows):
            share = p["shares"][t if values["drifting_shares"] else 0, zones.index(zone)]
            tonnes = received(zone, t, np.exp(p["log_total"][t]), share)
            if catchment:
                tonnes = received(catchment, t, tonnes, weights[catchment] / sums[zone])
            expected.append(tonnes * np.exp(p["log_factor"][name]))
        if series["kind"] in ("trap", "catch"):
            caught = np.exp(p["log_factor"][name])
            density += stats.beta.logpdf(caught, series["prior_a"], series["prior_b"]) + np.log(
                caught
            )
        density += _likelihood(
            np.log(observed), np.log(expected), series, values, p["error_sd"].get(name)
        )
    return density


def _likelihood(observed, expected, series, values, error_sd):
    """Equations 5 and 6."""

    def given(sd):
        return stats.norm.logpdf(observed, expected - sd**2 / 2, sd).sum(axis=-1)

    if series["error_percent"]:
        return given(np.sqrt(np.log(1 + (series["error_percent"] / 100) ** 2)))
    damping = 0 if values["priors"] == "paper" else 1 / 1.5**2
    if error_sd is None:
        return integrated(given, damping)
    prior = stats.invgamma.logpdf(error_sd**2, 0.01, scale=0.01) + np.log(error_sd**2)
    return given(error_sd) + prior - damping * error_sd**2 / 2
