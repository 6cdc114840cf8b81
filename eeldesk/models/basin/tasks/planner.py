"""The search for the mildest plan that meets the goal with the probability required."""

import math
from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.fitting import Fittable, with_choices
from eeldesk.core.habitat.adjustable import Adjustable
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.core.verdict import least_probability
from eeldesk.models.basin.inputs.search_measures import adjustable_measures, fittable
from eeldesk.models.basin.model.assurance import Assurance
from eeldesk.models.basin.model.mildest import Mildest
from eeldesk.models.basin.model.pareto import Point, Score, Search
from eeldesk.models.basin.records.basin import Basin
from eeldesk.models.basin.records.search import NEGLIGIBLE
from eeldesk.models.basin.tasks.assembly import assemble
from eeldesk.models.basin.tasks.catches import Catches
from eeldesk.models.basin.tasks.costing import Costing
from eeldesk.models.basin.tasks.escapement import Calculator
from eeldesk.models.basin.tasks.goal import Scorer
from eeldesk.models.basin.tasks.levers import Option, dials

_MEASURES_A_BUDGET, _MOST_BUDGETS = 10, 5
_TRADE_OFFS = 25
#: The shares of the budget spent on varying the best plan, then on filling in the front.
_SHAKEN, _FRONT = 0.6, 0.1
#: So many plans may pass on a guessed score and then fail with all their draws. After that, each
#: such failure raises the score that a guess must reach by the margin.
_FREE_GUESSES, _MARGIN = 3, 0.004
#: A cheaper plan is run in full if its guess falls short by less than this, up to so many plans.
_NEAR_MISS, _MOST_NEAR_MISSES = 0.01, 8
#: Scores are rounded to so many digits, so that rounding errors do not decide between plans.
_DIGITS = 9


class Planner:
    def __init__(
        self, inputs: Inputs, seed: int, monitor: Monitor, negligible: float = NEGLIGIBLE
    ) -> None:
        self.basin = basin = assemble(inputs, seed)
        self.calculator = calculator = Calculator(basin)
        self._seed, self._monitor, values = seed, monitor, inputs.values
        self.start = _start(basin)
        _check_the_draws(basin)
        offered = list(
            zip(
                adjustable_measures(inputs), with_choices(fittable(inputs), inputs.fit), strict=True
            )
        )
        self.scorer = Scorer(calculator, _utmost(offered, self.start), monitor)
        self.catches = Catches(calculator, monitor)
        self.costs = Costing(
            calculator,
            self.scorer,
            self.catches,
            offered,
            self.start,
            monitor.part(0, 0.1),
            negligible,
        ).costs
        members = [place.member for place in basin.layout.places if place.member]
        alike = [(member.id, member.kind) for member in members if values.flag("same_cut")]
        self.dials = dials(self.costs.measures, values.integer("steps"), self.start, alike)
        #: How many plans the ranges allow.
        self.size = math.prod(len(dial.options) for dial in self.dials)
        budgets = min(max(len(self.dials) / _MEASURES_A_BUDGET, 1), _MOST_BUDGETS)
        self._budget = int(values.integer("plans") * budgets)
        #: The central score of each plan tried.
        self.tried: dict[Point, float] = {}
        self._assurance = Assurance(
            self._central,
            self._drawn,
            self._features,
            basin.required_percent,
            lambda point: round(self.scorer.ceiling(self.measures(point)), _DIGITS),
        )
        self._levers = [dial.lever for dial in self.dials]
        # The dams of one model share their draws, so the regression takes them as one variable.
        keys = [
            d.varied[0].measure.target if d.is_structure else at for at, d in enumerate(self.dials)
        ]
        self._pools = [[at for at, k in enumerate(keys) if k == key] for key in dict.fromkeys(keys)]
        #: Whether all the draws of a plan take little longer than its central estimate.
        self._quick = (
            not basin.modelled
            and not any(habitat.simulated for habitat in basin.counted)
            and (len(self.dials) <= _MEASURES_A_BUDGET or len(basin.rows) == 1)
        )

    def options(self, point: Point) -> list[Option]:
        return [dial.options[at] for dial, at in zip(self.dials, point, strict=True)]

    def measures(self, point: Point) -> list[Measure]:
        return [measure for option in self.options(point) for measure in option.measures]

    def weight(self, point: Point) -> float:
        """Money a year if any measure has a cost, or else points of effort."""
        return sum(option.weight for option in self.options(point))

    def passes(self, point: Point) -> bool:
        return self._assurance.exact(point) >= 1

    def needs_the_small_losses(self, strongest: Point) -> bool:
        """Whether it fails by so little that the measures left out may make up for it."""
        return (
            bool(self.costs.left_out) and 1 - 4 * NEGLIGIBLE < self._assurance.exact(strongest) < 1
        )

    def _cost(self, point: Point) -> float:
        return sum(float(lever.costs[at]) for lever, at in zip(self._levers, point, strict=True))

    def _central(self, point: Point) -> float:
        if point not in self.tried:
            done = len(self.tried) / min(self._budget, self.size)
            self._monitor.report(0.1 + 0.75 * min(done, 1), T("Trying plans"))
            score = self.scorer.scores(self.measures(point), CENTRAL)[0]
            self.tried[point] = round(float(score), _DIGITS)
        return self.tried[point]

    def _drawn(self, point: Point) -> Floats:
        scores = self.scorer.scores(self.measures(point), self.basin.rows).round(_DIGITS)
        self.tried.setdefault(point, float(scores[0]))
        self._monitor.check()
        return scores

    def _features(self, point: Point) -> Floats:
        effects = [lever.effects[at] for lever, at in zip(self._levers, point, strict=True)]
        return np.array([sum(effects[at] for at in pool) / len(pool) for pool in self._pools])

    def choose(self) -> Point:
        """The mildest plan that passes or, if none does, the one that comes nearest."""
        if not self.dials:
            self._central(())
            return ()
        search = Mildest(self._levers, self._central)
        if self.size <= self._budget:
            self._pareto().try_all()
        if self.passes(search.weakest):
            best = search.weakest
        elif self.passes(strongest := max([search.strongest, *self.tried], key=self._central)):
            best = self._mildest(strongest)
        else:
            best = strongest
        for point in search.trade_offs(best, _TRADE_OFFS):
            self._central(point)
        self._fill_in_the_front()
        return self._checked(best) if self.passes(best) else best

    def _mildest(self, start: Point) -> Point:
        assurance = self._assurance
        search = Mildest(self._levers, assurance.exact if self._quick else assurance.guess)
        assurance.focus(start)
        if not self._quick:
            start = search.descend(start, steps=1)
            self._survey(start, search)
        # Dams in a row make far-apart optima, which are worth a second start even when it is slow.
        twice = self._quick or any(dial.is_structure for dial in self.dials)
        best = self._confirmed(search.best_of([start, search.weakest] if twice else [start]))
        enough = len(self.tried) + _SHAKEN * self._budget
        return self._confirmed(search.shake(search.descend(best), lambda: len(self.tried) < enough))

    def _confirmed(self, best: Point) -> Point:
        """Run ``best`` with all draws. While it fails, refit the guesses and take the next best."""
        assurance, margin, failures = self._assurance, 0.0, 0
        search = Mildest(
            self._levers, lambda p: assurance.guess(p) / (1 if p in assurance.known else 1 + margin)
        )
        while not self.passes(best):
            failures += 1
            margin = _MARGIN * max(failures - _FREE_GUESSES, 0) ** 2
            assurance.focus(best)
            best = search.descend(min(filter(search.passes, self.tried), key=self._cost))
        assurance.focus(best)
        return best

    def _survey(self, around: Point, search: Mildest) -> None:
        """Give the regression its data: run a plan with all draws, then vary each variable."""
        self._assurance.exact(around)
        for pool, level in zip(self._pools, self._features(around), strict=True):
            end = search.weakest if level > 0.5 else search.strongest
            self._assurance.exact(tuple(end[n] if n in pool else at for n, at in enumerate(around)))
        self._assurance.focus(around)

    def _checked(self, best: Point) -> Point:
        """Run in full the cheaper plans that were tried and may yet pass."""
        assurance = self._assurance
        if self._quick:
            cheaper = (p for p in sorted(self.tried, key=self._cost) if self.tried[p] >= 1)
            return next(point for point in cheaper if self.passes(point))
        misses = 0
        while misses < _MOST_NEAR_MISSES:
            best = min((p for p in assurance.known if self.passes(p)), key=self._cost)
            assurance.focus(best)
            ceiling = self._cost(best)
            cheaper = (
                p for p in self.tried if p not in assurance.known and self._cost(p) < ceiling
            )
            likely = [point for point in cheaper if assurance.guess(point) >= 1 - _NEAR_MISS]
            if not likely:
                break
            passing = [point for point in likely if assurance.guess(point) >= 1]
            point = min(passing, key=self._cost) if passing else max(likely, key=assurance.guess)
            misses += not self.passes(point)
        return best

    def _pareto(self) -> Search:
        def score(points: list[Point]) -> list[Score]:
            return [(self._cost(point), self._central(point)) for point in points]

        search = Search([len(dial.options) for dial in self.dials], score, self._seed)
        search.scores.update(zip(self.tried, score(list(self.tried)), strict=True))
        return search

    def _fill_in_the_front(self) -> None:
        search = self._pareto()
        budget = min(len(self.tried) + int(_FRONT * self._budget), self.size)
        search.improve(budget, search.spread_along_front)

    def front(self) -> list[Point]:
        """The plans tried that no other beats on both cost and central score, by rising cost."""
        return self._pareto().front()


def _utmost(offered: Sequence[tuple[Adjustable, Fittable]], start: int) -> list[Measure]:
    """The plan that removes every loss, ticked or not, and stocks as much as is allowed."""
    values = [(each, each.full) for each, _ in offered if each.offer.ticked]
    values += [(each, o.high) for each, o in offered if o.ticked and each.burden == "stocking"]
    return [measure for each, value in values for measure in each.measures(value, start)]


def _check_the_draws(basin: Basin) -> None:
    draws = len(basin.rows) - 1
    if draws and basin.required_percent > 100 - least_probability(draws):
        text = T("So high a probability needs more repetitions of the calculation.")
        raise InputError(Problem(text=text, parameter="draws"))


def _start(basin: Basin) -> int:
    first, last = basin.timeline.year + 1, basin.timeline.horizon
    start = int(basin.values.optional("search_start") or first)
    if not first <= start <= last:
        text = T("The measures must start between {first} and {last}.", first=first, last=last)
        raise InputError(Problem(text=text, parameter="search_start"))
    return start
