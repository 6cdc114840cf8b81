"""The log posterior in the paper's own parameters, slow and obvious, read from the raw tables.

Each unknown variance is integrated out by quadrature.
"""

import numpy as np
from scipy import special, stats

LOG_VARIANCES = np.linspace(-12, 9, 1500)


def integrated(log_likelihood, damping=0.0):
    """Over σ² ~ InverseGamma(0.01, 0.01), of a function of σ."""
    variances = np.exp(LOG_VARIANCES)
    prior = stats.invgamma.logpdf(variances, 0.01, scale=0.01) - damping * variances / 2
    return special.logsumexp(prior + LOG_VARIANCES + log_likelihood(np.sqrt(variances)[:, None]))


def allotted(whole, share, unit_t, shock):
    variance = np.log(1 + whole * share * (1 - share) * unit_t / (whole * share) ** 2)
    return whole * share * np.exp(np.sqrt(variance) * shock - variance / 2)


def log_posterior(inputs, p, drift_variance):
    """``p`` holds the parameters; the density is over the logs of ratios for ``shares``."""
    values, tables = inputs.values, inputs.tables
    unit_t = values["allocation_noise"] * values["allocation_unit_kg"] / 1000
    zones = list(dict.fromkeys(tables["catchments"].texts("zone")))
    zone_of = {row["catchment"]: row["zone"] for row in tables["catchments"].rows()}
    first = int(tables["observations"].numbers("year").min())

    density = integrated(lambda sd: stats.norm.logpdf(np.diff(p["log_total"]), 0, sd).sum(axis=1))
    alphas = np.full(len(zones), p["concentration"] / len(zones))
    density += stats.dirichlet.logpdf(p["shares"][0], alphas) + np.log(p["shares"][0]).sum()
    if values["drifting_shares"]:
        ratios = np.log(p["shares"][:, :-1] / p["shares"][:, -1:])
        covariance = np.diag(drift_variance[:-1]) + drift_variance[-1]
        density += stats.multivariate_normal.logpdf(np.diff(ratios, axis=0), cov=covariance).sum()
    if values["local_effects"]:
        sd = p["local_sd"]
        density += stats.lognorm.logpdf(sd, 0.5, scale=0.5)
        density += stats.norm.logpdf(list(p["log_local"].values()), -(sd**2) / 2, sd).sum()
    density += stats.norm.logpdf(p["all_shocks"]).sum()

    weights = {
        row["catchment"]: row["area_km2"] ** p["beta"]
        * np.exp(p["log_local"].get(row["catchment"], 0))
        for row in tables["catchments"].rows()
    }
    for series in tables["series"].rows():
        name, catchment = series["series"], series["catchment"]
        zone = zone_of[catchment] if catchment else series["zone"]
        rows = [row for row in tables["observations"].rows() if row["series"] == name]
        observed, expected = np.array([row["value"] for row in rows]), []
        observed /= observed.mean() if series["kind"] == "relative" else 1000
        for t in (row["year"] - first for row in rows):
            share = p["shares"][t if values["drifting_shares"] else 0, zones.index(zone)]
            shock = p["zone_shocks"][t, zones.index(zone)] if unit_t else 0
            tonnes = allotted(np.exp(p["log_total"][t]), share, unit_t, shock)
            if catchment:
                share = weights[catchment] / sum(
                    w for c, w in weights.items() if zone_of[c] == zone
                )
                tonnes = allotted(tonnes, share, unit_t, p["shocks"].get((catchment, t), 0))
            expected.append(tonnes * np.exp(p["log_factor"][name]))
        if series["kind"] in ("trap", "catch"):
            caught = np.exp(p["log_factor"][name])
            density += stats.beta.logpdf(caught, series["prior_a"], series["prior_b"]) + np.log(
                caught
            )
        density += _likelihood(np.log(observed), np.log(expected), series, values)
    return density


def _likelihood(observed, expected, series, values):
    """Equations 5 and 6."""

    def given(sd):
        return stats.norm.logpdf(observed, expected - sd**2 / 2, sd).sum(axis=-1)

    if series["error_percent"]:
        return given(np.sqrt(np.log(1 + (series["error_percent"] / 100) ** 2)))
    return integrated(given, 0 if values["priors"] == "paper" else 1 / 1.5**2)
