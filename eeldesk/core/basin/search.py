"""The plan search: which mix of measures reaches the target at the least loss of catch."""

from bisect import bisect_left
from collections.abc import Iterator

import numpy as np

from eeldesk.core.basin import answers, notices, plans
from eeldesk.core.basin.assembly import Basin
from eeldesk.core.basin.charts import PERCENT_AXIS, target
from eeldesk.core.basin.draws import CENTRAL
from eeldesk.core.basin.front import Point, Score, Search
from eeldesk.core.basin.indicators import PROBABILITY, number_column
from eeldesk.core.basin.kind import SEARCH
from eeldesk.core.basin.lagoon import in_threads
from eeldesk.core.basin.levers import levers
from eeldesk.core.basin.stock import limits, probability_percent
from eeldesk.core.basin.timeline import Floats
from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Indicator, Notice, Result, ResultTable
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.text import Label, T

_EXPLORED_SHARE = 0.75
_MOST_SHOWN = 60
_LOSS = T("Catch lost")


class Planner:
    """Turns the steps of the ticked measures into plans, and judges them at the horizon."""

    def __init__(self, inputs: Inputs, seed: int, monitor: Monitor) -> None:
        self.basin = basin = Basin(inputs, seed)
        self._monitor, values = monitor, inputs.values
        self.b0 = basin.b0(monitor)
        if not (basin.counted[0].in_kg and self.b0[0, 0] > 0):
            raise InputError(
                T(
                    "The search needs a biomass and a B0. Add a lagoon model, or type "
                    "Bbest and B0 for each habitat."
                )
            )
        self.start = int(values.optional("search_start") or basin.timeline.year + 1)
        if not basin.timeline.year < self.start <= basin.timeline.horizon:
            text = T(
                "The measures must start between {first} and {last}.",
                first=basin.timeline.year + 1,
                last=basin.timeline.horizon,
            )
            raise InputError(Problem(text=text, parameter="search_start"))
        by_name = {lever.offer.name: lever for lever in levers(inputs)}
        ticked = SEARCH.ticked(inputs)
        self.levers = [by_name[item.name] for item in ticked]
        self.settings = [
            np.unique(
                np.linspace(item.low, item.high, values.integer("steps") + 1).round(
                    0 if lever.whole else 6
                )
            )
            for item, lever in zip(ticked, self.levers, strict=True)
        ]
        self._catch = basin.outcome((), CENTRAL, monitor)[1]
        fished = self._catch > 0
        in_kg = all(f.in_kg for f, counts in zip(basin.fisheries, fished, strict=True) if counts)
        self.by_value = values["loss_rule"] == "value" and in_kg
        if self.by_value:
            worth = np.array(
                [values.number("glass_eel_value") if f.glass_eels else 1 for f in basin.fisheries]
            )
        else:
            worth = fished / np.where(fished, self._catch, 1)
        self._weights = 100 * worth / max(worth @ self._catch, 1e-300)
        self._percents: dict[Point, Floats] = {}

    def measures(self, point: Point) -> list[Measure]:
        return [
            measure
            for lever, settings, step in zip(self.levers, self.settings, point, strict=True)
            for measure in lever.measures(float(settings[step]), self.start)
        ]

    def score(self, point: Point) -> Score:
        """The catch lost and the escapement, both in percent, on the central estimates."""
        bcurrent, catch = self.basin.outcome(self.measures(point), CENTRAL, self._monitor)
        loss, percent = self._weights @ (self._catch - catch), 100 * bcurrent[0, -1] / self.b0[0, 0]
        return round(float(loss), 9), round(float(percent), 9)

    def percents(self, point: Point) -> Floats:
        """[row, 1]: the escapement as a percentage of B0."""
        if point not in self._percents:
            bcurrent = self.basin.outcome(self.measures(point), self.basin.rows, self._monitor)[0]
            self._percents[point] = 100 * bcurrent[:, -1:] / self.b0
        return self._percents[point]

    def _assured_percent(self, point: Point) -> float:
        """The escapement that is reached with the probability required."""
        percents = self.percents(point)[:, 0]
        if len(percents) == 1:
            return float(percents[0])
        needed = np.ceil(
            self.basin.values.number("probability_percent") / 100 * len(percents[1:]) - 1e-9
        )
        return float(np.sort(percents[1:])[-int(needed)])

    def cheapest(self, search: Search) -> Point | None:
        """The first plan of the front that reaches the target with the probability required.

        Draws are costly, and the assured escapement follows the central one closely: each plan
        tried tells how much margin is needed, and so which plan to try next.
        """
        front, wanted = search.front(), self.basin.target_percent
        central = [search.scores[point][1] for point in front]
        failed, passed, aim = -1, len(front), wanted
        while passed - failed > 1:
            at = min(max(bisect_left(central, aim), failed + 1), passed - 1)
            assured = self._assured_percent(front[at])
            failed, passed = (failed, at) if assured >= wanted else (at, passed)
            aim = wanted * central[at] / max(assured, 1e-9)
        return front[passed] if passed < len(front) else None


def search(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    planner, budget = Planner(inputs, seed, monitor), inputs.values.integer("plans")

    def score(points: list[Point]) -> list[Score]:
        monitor.report(0.85 * len(found.scores) / min(budget, found.size), T("Trying plans"))
        return in_threads(planner.score, points)

    found = Search([len(settings) for settings in planner.settings], score, seed)
    if found.size <= budget:
        found.try_all()
    else:
        found.explore(int(_EXPLORED_SHARE * budget))
        level = found.scores[planner.cheapest(found) or found.front()[-1]][1]
        found.improve(budget, lambda: found.near_gain(level))
    monitor.report(0.85, T("Checking the probability"))
    return _result(planner, found, planner.cheapest(found), monitor)


def _result(planner: Planner, found: Search, cheapest: Point | None, monitor: Monitor) -> Result:
    basin, front = planner.basin, found.front()
    chosen = cheapest or front[-1]
    gains = np.array([found.scores[point][1] for point in front])
    kept = np.abs(gains - np.linspace(gains[0], gains[-1], _MOST_SHOWN)[:, None]).argmin(1)
    shown = [
        p for at, p in enumerate(front) if at in kept or p == chosen or len(front) <= _MOST_SHOWN
    ]

    def plan(point: Point) -> Scenario:
        loss, percent = found.scores[point]
        name = T("Escapement {percent:.1f}%, catch lost {loss:.0f}%", percent=percent, loss=loss)
        return Scenario(name=name, measures=tuple(planner.measures(point)))

    def points(label: Label, some: list[Point], colour: int) -> Series:
        picks = tuple(map(plan, some))
        loss, percent = np.transpose([found.scores[point] for point in some])
        return Series(label=label, style="points", x=loss, y=percent, picks=picks, colour=colour)

    chart = Chart(
        title=T("Escapement against catch"),
        caption=T(
            "No plan tried gives more escapement for less loss. Click a point to make it a "
            "plan of the basin."
        ),
        x=Axis(label=_LOSS, unit="%"),
        y=PERCENT_AXIS,
        series=(
            points(T("Best trade-offs"), shown, 0),
            points(
                T("Least loss that reaches the target") if cheapest else T("Nearest to the target"),
                [chosen],
                1,
            ),
        ),
        guides=(target(basin.target_percent),),
    )
    compared = [Scenario(name=plans.NO_PLAN), plan(chosen)]
    projections = [plans.project(basin, planner.b0, each, monitor) for each in compared]
    return Result(
        answer=answers.joined(
            [
                *_answer(planner, found, chosen, cheapest is not None, projections[0]),
                *notices.left_out(basin),
            ]
        ),
        indicators=tuple(_indicators(planner, found, chosen)),
        figures=(chart,),
        tables=(
            plans.comparison(basin, projections),
            *plans.catch_lost(basin, projections),
            _front_table(planner, found, shown),
        ),
        notices=(
            *notices.about_the_basin(basin),
            *notices.about_the_projection(basin, compared),
            *_notices(planner, found),
        ),
        unreliable=notices.doubt(basin),
    )


def _answer(
    planner: Planner, found: Search, chosen: Point, reaches: bool, now: plans.Projection
) -> Iterator[Label]:
    basin, (loss, percent) = planner.basin, found.scores[chosen]
    chance = probability_percent(planner.percents(chosen), basin.target_percent)[0]
    facts = {
        "n": len(found.scores),
        "year": basin.timeline.horizon,
        "loss": loss,
        "percent": answers.shown(percent, basin.target_percent),
    }
    if reaches:
        yield T(
            "Of {n:,} plans tried, the one that reaches the target in {year} at the least loss "
            "gives {percent:.1f}% of the pristine escapement and costs {loss:.0f}% of the "
            "catch.",
            **facts,
        )
    else:
        yield T(
            "None of the {n:,} plans tried reaches the target in {year} with the probability "
            "required. The best gives {percent:.1f}% of the pristine escapement and costs "
            "{loss:.0f}% of the catch.",
            **facts,
        )
    if not np.isnan(chance):
        yield T(
            "Its probability of meeting the target in {year} is {chance:.0f}%.",
            year=basin.timeline.horizon,
            chance=chance,
        )
    used = [
        T(
            "{name} ({value:.12g} {unit})",
            name=lever.offer.label,
            value=settings[step],
            unit=lever.offer.unit,
        )
        if lever.offer.unit
        else lever.offer.label
        for lever, settings, step in zip(planner.levers, planner.settings, chosen, strict=True)
        if settings[step] != lever.idle
    ]
    yield (
        T("From {year}: {names}.", year=planner.start, names=used)
        if used
        else T("It needs no new measure.")
    )
    if not reaches and now.beyond_reach:
        yield T("At the recruitment assumed, removing every human impact would not be enough.")


def _indicators(planner: Planner, found: Search, chosen: Point) -> Iterator[Indicator]:
    basin, percents = planner.basin, planner.percents(chosen)
    low, high = limits(percents)
    yield Indicator(
        name="bcurrent_percent",
        label=PERCENT_AXIS.label,
        value=percents[0, 0],
        low=low[0],
        high=high[0],
        unit="%",
        decimals=1,
        target=basin.target_percent,
        headline=True,
    )
    if len(percents) > 1:
        yield Indicator(
            name="target_probability_percent",
            label=PROBABILITY,
            unit="%",
            decimals=0,
            value=probability_percent(percents, basin.target_percent)[0],
            target=basin.values.number("probability_percent"),
            headline=True,
        )
    yield Indicator(
        name="catch_lost_percent",
        label=_LOSS,
        value=found.scores[chosen][0],
        unit="%",
        decimals=0,
        headline=True,
    )
    yield Indicator(name="plans_tried", label=T("Plans tried"), value=len(found.scores), decimals=0)


def _front_table(planner: Planner, found: Search, shown: list[Point]) -> ResultTable:
    loss, percent = np.transpose([found.scores[point] for point in shown])
    return ResultTable(
        name="front",
        title=T("Best trade-offs"),
        columns=(
            number_column("bcurrent_percent", T("Bcurrent over B0"), percent, "%", 1),
            number_column("catch_lost_percent", _LOSS, loss, "%", 1),
            *(
                number_column(
                    lever.offer.name,
                    lever.offer.label,
                    settings[list(steps)],
                    lever.offer.unit,
                    int(bool((settings % 1).any())),
                )
                for lever, settings, steps in zip(
                    planner.levers, planner.settings, zip(*shown, strict=True), strict=True
                )
            ),
        ),
    )


def _notices(planner: Planner, found: Search) -> Iterator[Notice]:
    values = planner.basin.values
    if planner.by_value:
        text = T(
            "The catch lost is a yearly mean over the projection, in which a kilogram of "
            "glass eels counts as {n:.4g} kg of larger eels.",
            n=values.number("glass_eel_value"),
        )
        yield Notice(text=text, level="note", parameter="glass_eel_value")
    else:
        text = T("The catch lost is the mean of the shares that each fishery loses.")
        if values["loss_rule"] == "value":
            text = T(
                "{first} {second}",
                first=text,
                second=T("It cannot go by value, as some catches are not known in kilograms."),
            )
        yield Notice(text=text, level="note", parameter="loss_rule")
    yield Notice(
        text=T(
            "Only lost catch counts as a cost: work on turbines, gates and intakes, and "
            "stocking, are taken as free within the ranges that you allow."
        ),
        level="note",
    )
    if len(found.scores) < found.size:
        text = T(
            "The ranges allow {all:,} plans, of which {n:,} were tried: a slightly better one "
            "may exist.",
            all=min(found.size, 10**18),
            n=len(found.scores),
        )
        yield Notice(text=text, level="note", parameter="plans")
