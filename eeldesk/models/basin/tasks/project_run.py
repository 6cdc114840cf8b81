"""The project: its basins' results are read, added up, judged and described."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.equations import percent_of_b0
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.monitor import Monitor
from eeldesk.core.obstacles import why_unreliable
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Result
from eeldesk.core.text import T
from eeldesk.models.basin.model.totals import combined, rows_by_rank
from eeldesk.models.basin.outputs import ices, project
from eeldesk.models.basin.records.project import BasinResult, ManagementUnit, ProjectAssessment
from eeldesk.models.basin.tasks import project_total


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    members = [member for member in inputs.members if member.kind == "basin"]
    basins = []
    for number, member in enumerate(members):
        monitor.report(number / len(members), member.name)
        if member.result is not None:
            basins.append(BasinResult.of(member, member.result))
    if basins:
        result = project.describe(_assess(members, basins))
        return result.replace(unused=tuple(member.id for member in inputs.members))
    if answers := [member.result.answer for member in inputs.members if member.result]:
        return project.without_basins(answers)
    raise InputError(
        Problem(text=T("“{name}” gave no result.", name=member.name), node=member.id)
        for member in inputs.members
    )


def _assess(members: Sequence[Member], basins: Sequence[BasinResult]) -> ProjectAssessment:
    with_biomass = [basin for basin in basins if basin.recent.has_biomass]
    with_mortality = [basin for basin in basins if not np.isnan(basin.recent.sum_a[0, 0])]
    with_b0 = [basin for basin in with_biomass if basin.recent.has_b0]
    counted = paired(with_b0 or with_biomass or with_mortality or basins)
    recent = combined([basin.recent for basin in counted])
    years, yearly = in_common_years(counted)
    future, future_percent = _with_no_new_measure(counted)

    left_out = list(project_total.left_out(members, basins, counted))
    obstacles = [*left_out, *project_total.obstacles(counted)]
    return ProjectAssessment(
        members=members,
        basins=basins,
        counted=counted,
        finding=project_total.judged_total(counted, recent, obstacles),
        years=years,
        yearly=yearly,
        future=future,
        future_percent=future_percent,
        left_out=left_out,
        different_years=project_total.different_years(counted),
        unreliable=why_unreliable(obstacles),
        units=list(_management_units(basins)),
    )


def paired(basins: Sequence[BasinResult]) -> list[BasinResult]:
    """The basins, with their draws matched so that their errors go the same way.

    Basins that share a seed and a number of draws already match. Others are matched by rank.
    """
    samplings = {(basin.draws, basin.result.names["seed"]) for basin in basins if basin.draws}
    if len(samplings) < 2:
        return list(basins)
    return [_ranked(basin, max(samplings)[0]) if basin.draws else basin for basin in basins]


def _ranked(basin: BasinResult, count: int) -> BasinResult:
    """The basin with ``count`` of its draws, from the worst to the best."""
    stock = basin.recent
    known = (x for x in (stock.percent, stock.bcurrent) if not np.isnan(x[0, 0]))
    rows = rows_by_rank(np.broadcast_to(next(known, -stock.sum_a)[:, 0], basin.draws + 1), count)

    def taken(x: Floats) -> Floats:
        return x[rows] if len(x) > 1 else x

    return replace(
        basin,
        yearly=Stock(*map(taken, basin.yearly)),
        recent=Stock(*map(taken, stock)),
        usual=Stock(*map(taken, basin.usual)),
        unchanged_kg=taken(basin.unchanged_kg),
        future_b0=taken(basin.future_b0),
        known_share=taken(basin.known_share),
    )


def in_common_years(basins: Sequence[BasinResult]) -> tuple[Years, Stock]:
    years = reduce(np.intersect1d, (basin.years for basin in basins))
    stocks = [basin.yearly.at(np.searchsorted(basin.years, years)) for basin in basins]
    return years, combined(stocks) if len(years) else stocks[0]


def _with_no_new_measure(basins: Sequence[BasinResult]) -> tuple[Years, Floats]:
    """The future years that the basins share, and their total Bcurrent over B0 in them."""
    futures = [b.years[-1] + 1 + np.arange(b.unchanged_kg.shape[1]) for b in basins]
    years = reduce(np.intersect1d, futures)
    kg = b0 = np.zeros((1, 1))
    for basin, own in zip(basins, futures, strict=True):
        kg = kg + basin.unchanged_kg[:, years - own[0]]
        b0 = b0 + (
            basin.future_b0[:, years - own[0]] if basin.future_b0.shape[1] > 1 else basin.future_b0
        )
    return years, percent_of_b0(kg, b0)


def _management_units(basins: Sequence[BasinResult]) -> Iterator[ManagementUnit]:
    by_code: dict[str, list[BasinResult]] = defaultdict(list)
    for basin in basins:
        by_code[ices.unit_code(basin.member.inputs.values) or basin.member.id].append(basin)
    for code, sharing in by_code.items():
        counted = [basin for basin in sharing if basin.recent.has_biomass] or sharing
        years, stock = in_common_years([replace(b, yearly=b.for_ices) for b in counted])
        yield ManagementUnit(code=code, basins=sharing, counted=counted, years=years, stock=stock)
