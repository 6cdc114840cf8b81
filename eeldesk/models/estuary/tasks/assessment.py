"""Simulates one scenario over every season."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import interval
from eeldesk.core.text import Label
from eeldesk.models.estuary.records import Assessment
from eeldesk.models.estuary.tasks.chain import Chain, SeasonCase
from eeldesk.models.estuary.tasks.draws import SurvivalDraws


def assess(
    chain: Chain, name: Label, cases: Sequence[SeasonCase], spread: SurvivalDraws
) -> Assessment:
    fates, limits = [chain.fate(case) for case in cases], {}
    if not spread.exact:
        draws = np.arange(1, len(spread.relative))
        drawn = np.array([spread.survival(case, draws)[0] for case in cases])
        weights = chain.untouched * chain.estuary.recruits_kg
        low, _, high = interval(100 * np.average(drawn, 0, weights if weights.any() else None))
        limits = {"low": float(low), "high": float(high)}
    return Assessment(
        name=name,
        estuary=chain.estuary,
        fates=fates,
        untouched=chain.untouched,
        settled_limits=limits,
    )
