"""The model written straight from its equations: one cohort and one growth class at a time.

It shares no code with the kernel, and pools no cohorts. Time is in months from the first January.
"""

import math
from collections import defaultdict
from statistics import NormalDist

DENSITY = {"low": 0.51, "medium": 1, "high": 2.2}


def sigmoid(x):
    return 1 / (1 + math.exp(-x)) if x > -700 else 0.0


def median_length(p, sex, age):
    young, split, when = (
        p["settler_length_mm"],
        p["differentiation_length_mm"],
        p["differentiation_age_months"],
    )
    if age < when:
        return young + (split - young) * age / when
    limit = p[f"{sex}_max_length_mm"]
    return limit - (limit - split) * math.exp(-p[f"{sex}_growth_rate"] * (age - when) / 12)


def selectivity(p, length, mesh, minimum=0):
    half, most = p["selectivity_50"] * mesh, p["selectivity_95"] * mesh
    return sigmoid(math.log(19) * (length - half) / (most - half)) if length >= minimum else 0


def simulate(p, recruits_ha, gears=(), gates=None, survey=False):
    """Totals per hectare by (what, month, class), as two dicts: numbers and kilograms.

    A gear is a function from the month to (nets on yellow eels, nets on silver eels, mesh, minimum
    size). ``gates`` is a function from the month to the gates open.
    """
    numbers, kilos = defaultdict(float), defaultdict(float)
    count, months = p["growth_classes"], 12 * len(recruits_ha)
    warmth = math.exp(-1.2 / 8.62e-5 * (1 / (p["temperature_c"] + 273.15) - 1 / 287.15))
    mortality_1g = p["natural_mortality_1g"] * warmth * DENSITY[p["density"]]
    q = [p[name] * p["q_area_ha"] / p["area_ha"] for name in ("q_yellow", "q_silver")]

    def add(what, month, group, eels, grams):
        numbers[what, month, group] += eels
        kilos[what, month, group] += eels * grams / 1000

    def follow(first, sex, g, yellow):
        silver = {}
        for month in range(first, months):
            age = month - first
            length = g * median_length(p, sex, age)
            grams = p["mass_coefficient"] * length ** p["mass_exponent"]
            grown = age >= p["differentiation_age_months"]
            if p["sexes_part_by"] == "length":
                grown = length >= p["differentiation_length_mm"]
            natural = mortality_1g * grams**-0.46 / 12
            natural *= p[f"{sex}_mortality_factor"] if grown else 1
            if grown and str(month % 12 + 1) in p["silvering_months"]:
                past = length - p[f"{sex}_silvering_length_mm"]
                share = p[f"{sex}_silvering_max"] * sigmoid(past / p[f"{sex}_silvering_spread_mm"])
                silver[month] = yellow * share
                yellow -= silver[month]

            def survivors(eels, stage, group, month=month, length=length, grams=grams, m=natural):
                rates = [
                    q[stage] * gear(month)[stage] * 30.5 * selectivity(p, length, *gear(month)[2:])
                    for gear in gears
                ]
                total = m + sum(rates)
                mean = eels * -math.expm1(-total) / total if total else eels
                add("died", month, group, mean * m, grams)
                for number, rate in enumerate(rates):
                    add(f"catch{number}", month, group, mean * rate, grams)
                if survey:
                    met = q[stage] * p["area_ha"] * mean * selectivity(p, length, p["mesh_mm"])
                    add("net_day", month, group if length >= 300 else "YU", met, grams)
                return eels * math.exp(-total)

            group = "Y" + (sex[0].upper() if grown else "U")
            yellow = survivors(yellow, 0, group)
            add("stock", month, group, yellow, grams)
            group = "S" + sex[0].upper()
            leaving = (
                sigmoid(p["gate_slope"] * (gates(month) - p["gate_threshold"])) if gates else 1
            )
            for since in list(silver):
                eels = survivors(silver.pop(since), 1, group)
                add("left", month, group, eels * leaving, grams)
                eels *= 1 - leaving
                if month - since + 1 == p["longest_wait_months"]:
                    add("died", month, group, eels, grams)
                elif eels:
                    silver[since] = eels
                    add("stock", month, group, eels, grams)

    for year, recruits in enumerate(recruits_ha):
        settled = p["settlement_survival"] * recruits / (1 + p["rho"] * recruits)
        males = sigmoid(p["sex_slope"] * (settled - p["sex_balance_ha"]))
        for sex, share in (("female", 1 - males), ("male", males)):
            for i in range(count):
                g = math.exp(p["growth_sd"] * NormalDist().inv_cdf((i + 0.5) / count))
                first = 12 * year + int(p["settlement_month"]) - 1
                follow(first, sex, g, settled * share / count)
    return numbers, kilos
