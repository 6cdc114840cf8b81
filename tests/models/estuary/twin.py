"""The season as the Appendix of Beaulaton and Briand (2007) writes it, with no shortcut."""

import numpy as np
from scipy.special import betainc, gammainc, gammaincc

EDGES = np.arange(122) / 10
BEGIN, END = EDGES[:-1], EDGES[1:]
MID = (BEGIN + END) / 2


def pigmentation_time(temperature_c, salinity):
    warmth = betainc(4.566, 8.141, min(max(temperature_c / 30, 0), 1))
    return warmth * (1 - betainc(0.071, 0.426, min(max((salinity + 5) / 45, 0), 1)))


def pigmentation_matrix(phi):
    overlap = np.minimum(END[:, None] + phi, END) - np.maximum(BEGIN[:, None] + phi, BEGIN)
    matrix = np.maximum(overlap, 0) / 0.1
    matrix[:, -1] = 1 - matrix[:, :-1].sum(axis=1)
    return matrix


def settlement_rate(phi, mean, variance):
    shape, scale = mean**2 / variance, variance / mean
    before = gammaincc(shape, np.maximum(MID - phi, 0) / scale)
    return np.log(np.maximum(before, 1e-300)) - np.log(
        np.maximum(gammaincc(shape, MID / scale), 1e-305)
    )


def stages(eels):
    reached = [eels.sum(), *(gammainc(p, MID) @ eels for p in (0.267, 0.835, 1.560, 3.682)), 0]
    return -np.diff(reached)


def season(estuary, number=0):
    """Kilograms by [day, area]; ``taken`` also by gear, and ``stages`` by stage."""
    areas, gears, values, each = (
        estuary.areas,
        estuary.gears,
        estuary.values,
        estuary.seasons[number],
    )
    n_days, n_areas, n_gears = each.units.shape
    moves = np.zeros((n_areas, n_areas))
    for i in range(n_areas):
        moves[i] = min(values["speed_km_day"] / areas.length_km[i], 1) * areas.routes[i]
        moves[i, i] = 1 - moves[i].sum()
    eels = np.zeros((n_areas, 121))
    out = {name: np.zeros((n_days, n_areas)) for name in ("settled", "died", "stock")}
    out |= {"taken": np.zeros((n_days, n_areas, n_gears)), "stages": np.zeros((n_days, n_areas, 5))}
    for d in range(n_days):
        for j in range(n_areas):
            eels[j, 0] += each.recruits_kg * each.arrivals[d] * areas.recruit_share[j]
            phi = pigmentation_time(each.temperature_c[d, j], each.salinity[d, j])
            eels[j] = eels[j] @ pigmentation_matrix(phi)
            f = each.units[d, j] * gears.filtration_m3_day * gears.factor / areas.volume_m3[j]
            s = settlement_rate(phi, values["settlement_mean"], values["settlement_variance"])
            z = values["natural_mortality"] + f.sum() + s
            lost_per_rate = eels[j] * np.divide(-np.expm1(-z), z, out=np.ones(121), where=z != 0)
            out["taken"][d, j] = f * lost_per_rate.sum()
            out["settled"][d, j] = (s * lost_per_rate).sum()
            out["died"][d, j] = values["natural_mortality"] * lost_per_rate.sum()
            eels[j] *= np.exp(-z)
        eels = moves.T @ eels
        out["stock"][d] = eels.sum(axis=1)
        out["stages"][d] = [stages(eels[j]) for j in range(n_areas)]
    return out
