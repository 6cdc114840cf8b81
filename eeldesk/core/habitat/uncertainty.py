"""Inputs that are not exact, and their value in each row of a calculation.

Row 0 holds every central value. Rows 1 to `Sampler.count` draw all the inputs at once. Later rows
copy one of those, but for a few inputs: see `Sampler.moved` and `Sampler.held`. A row's number
always means the same values, so what is computed for it may be kept.
"""

import zlib
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from statistics import NormalDist
from typing import Any

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.equations import END as END
from eeldesk.core.habitat.equations import drawn_factor
from eeldesk.core.parameters import Parameter
from eeldesk.core.recruits import Recruits
from eeldesk.core.text import Label, T, Text

USUAL_DRAWS = 200
_RECRUITMENT_YEARS = 20
_FARTHEST_FACTOR, _FARTHEST_RANGES = 10, 3


def factor_range(name: str, of: Parameter | Text, default: float, **others: Any) -> Parameter:
    """The parameter that edits the plausible range of another, or of what the label ``of`` names.

    The range runs from the value divided by ``default`` to the value multiplied by it.
    """
    others = {"spread": "factor", "unit": T("times lower or higher")} | others
    return _range(name, of, default, minimum=1, maximum=100, **others)


def margin_range(
    name: str, of: Parameter | Text, default: float, unit: str = "", **others: Any
) -> Parameter:
    """As `factor_range`, for a range of plus or minus ``default``."""
    return _range(name, of, default, spread="margin", unit=f"± {unit}".strip(), minimum=0, **others)


def _range(name: str, of: Parameter | Text, default: float, **others: Any) -> Parameter:
    if isinstance(of, Parameter):
        others = {"range_of": of.name, "expert": of.expert, "shown_if": of.shown_if} | others
    return Parameter(
        name=name,
        label=T("{name}: plausible range", name=of.label if isinstance(of, Parameter) else of),
        help=T(
            "The true value should fall outside this range only 1 time in 20. Changing one end "
            "moves the other."
        ),
        default=default,
        standing="provisional",
        source=T("EelDesk’s own judgement"),
        **others,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class Uncertain:
    """An input with a 95% range. A `Sampler` makes it."""

    #: Inputs of one name err together, in every habitat and basin: cutting a habitat in two must
    #: not make it better known.
    name: str
    label: Label
    #: The habitat or estuary that it describes.
    owner: Label = ""
    unit: Label = ""
    #: What to go and measure to narrow it.
    advice: Label = ""
    #: The parameter that edits its range, and the model that holds it if not the basin.
    parameter: str | None = None
    node: str | None = None
    #: From its values to those that the user knows, such as from a mortality rate to a percentage.
    shown: Callable[[Floats], Floats] = lambda values: values
    #: The normal score up to which its values still make sense.
    reach: float
    #: Its value at each normal score.
    value_at: Callable[[Floats], Floats]
    sampler: "Sampler" = field(repr=False)

    def at(self, rows: Rows) -> Floats:
        """[row]: its value."""
        return self.value_at(self.sampler.scores(self, rows))

    def factor(self, rows: Rows) -> Floats:
        """[row, 1]: its value over the central one, by which to multiply a whole series."""
        central = self.value_at(np.zeros(1))[0]
        if not 0 < abs(central) < np.inf:
            return np.ones((len(rows), 1))
        return self.at(rows)[:, None] / central


@dataclass(frozen=True, kw_only=True, eq=False)
class Sampled(Uncertain):
    """An input that comes with draws of its own: a posterior, a bootstrap."""

    #: The numbers of its draws, from 1, by rising summary.
    ranked: Rows
    #: Its draw in rows 0 to `Sampler.count`.
    paired: Rows

    def draw(self, rows: Rows) -> Rows:
        """[row]: 0 for its central estimate, or else the number of a draw, from 1."""
        scores = self.sampler.scores(self, rows)
        moved = np.where(scores == 0, 0, self.ranked[_rank(scores, len(self.ranked))])
        paired = self.paired[self.sampler.copied(rows)]
        return np.where(self.sampler.is_moved(self, rows), moved, paired)


@lru_cache(maxsize=32)
def _even_scores(count: int) -> Floats:
    """The middles of ``count`` equally likely slices of the normal distribution."""
    return np.array([NormalDist().inv_cdf((n + 0.5) / count) for n in range(count)])


def _rank(scores: Floats, count: int) -> Rows:
    return np.minimum(np.searchsorted(_even_scores(count), scores - 1e-12), count - 1)


class Sampler:
    """Declare each input once, then ask it for its values. ``about`` are fields of `Uncertain`."""

    def __init__(self, count: int = USUAL_DRAWS, seed: int = 1) -> None:
        self.count, self._seed = count, seed
        #: Row 0 and the random rows.
        self.rows: Rows = np.arange(count + 1)
        #: The inputs that are not exact.
        self.inputs: list[Uncertain] = []
        self._random: dict[Uncertain, Floats] = {}
        self._moved: dict[Uncertain, dict[int, float]] = {}
        #: For each row, the central or random row from which it takes the inputs that it leaves.
        self._copied: Rows = self.rows

    def factor(self, name: str, label: Label, value: float, by: float, **about: Any) -> Uncertain:
        """Log-normal, with a 95% range of ``value`` divided or multiplied by ``by``."""
        exact = by == 1 or not 0 < abs(value) < np.inf
        about["reach"] = END if exact else END * max(1, np.log(_FARTHEST_FACTOR) / np.log(by))
        return self._declared(name, label, lambda z: value * drawn_factor(by, z), exact, about)

    def margin(self, name: str, label: Label, value: float, by: float, **about: Any) -> Uncertain:
        """Normal, with a 95% range of ``value`` plus or minus ``by``."""
        about["reach"] = _FARTHEST_RANGES * END
        return self._declared(name, label, lambda z: value + by * z / END, by == 0, about)

    def sample(self, name: str, label: Label, summary: Floats, **about: Any) -> Sampled:
        """An input with its own draws. ``summary`` ranks them: a central value, then one a draw."""
        ranked = 1 + np.argsort(summary[1:], kind="stable")
        ranks = ((self._order(name) + 0.5) * len(ranked) / self.count).astype(np.intp)
        return self._sampled(name, label, summary, ranked[ranks], about)

    def recruitment(
        self, recruits: Recruits | None, years: Years, owner: Label = ""
    ) -> Callable[[Rows], Floats]:
        """From rows to [row, year]: the draw over the central estimate, or one row of ones.

        The order is fixed, so that habitats and basins fed by one model rise and fall together.
        """
        if recruits is None or recruits.draws_kg is None:
            return lambda rows: np.ones((1, len(years)))
        nearest = np.abs(years[:, None] - recruits.years).argmin(1)
        factors = recruits.draws_kg[:, nearest] / np.maximum(recruits.kg[nearest], 1e-300)
        factors = np.vstack([np.ones(len(years)), factors])
        order = 1 + np.resize(np.random.default_rng(0).permutation(len(factors) - 1), self.count)
        about = {
            "owner": owner,
            "unit": T("index, base 100"),
            "advice": T("Count the glass eels that enter this catchment for three seasons."),
        }
        summary = 100 * factors[:, -_RECRUITMENT_YEARS:].mean(1)
        drawn = self._sampled("recruitment", T("Recruitment"), summary, order, about)
        return lambda rows: factors[drawn.draw(rows)]

    def moved(self, inputs: Collection[Uncertain], scores: Iterable[float]) -> Rows:
        """A new row for each normal score, in which only ``inputs`` leave their central value."""
        scores = list(scores)
        return self._added(np.zeros(len(scores), np.intp), inputs, scores)

    def held(self, inputs: Collection[Uncertain]) -> Rows:
        """A copy of `rows` in which ``inputs`` keep their central value, as if they were exact."""
        return self._added(self.rows, inputs, [0.0] * len(self.rows))

    def copied(self, rows: Rows) -> Rows:
        return self._copied[rows]

    def is_moved(self, of: Uncertain, rows: Rows) -> NDArray[np.bool_]:
        moved = self._moved[of]
        return np.array([row in moved for row in rows.tolist()], bool)

    def scores(self, of: Uncertain, rows: Rows) -> Floats:
        scores = self._random[of][self.copied(rows)]
        if self._moved[of] and (moved := self.is_moved(of, rows)).any():
            scores[moved] = [self._moved[of][row] for row in rows[moved].tolist()]
        return scores

    def _added(self, copied: Rows, inputs: Collection[Uncertain], scores: list[float]) -> Rows:
        rows = len(self._copied) + np.arange(len(copied))
        self._copied = np.r_[self._copied, copied]
        for each in inputs:
            self._moved[each].update(zip(rows.tolist(), scores, strict=True))
        return rows

    def _order(self, name: str) -> Rows:
        """A Latin hypercube: each input takes every slice of its distribution once."""
        rng = np.random.default_rng([self._seed, zlib.crc32(name.encode())])
        return rng.permutation(self.count)

    def _declared(
        self,
        name: str,
        label: Label,
        value_at: Callable[[Floats], Floats],
        exact: bool,
        about: dict[str, Any],
    ) -> Uncertain:
        made = Uncertain(name=name, label=label, value_at=value_at, sampler=self, **about)
        self._keep(made, _even_scores(self.count)[self._order(name)], exact)
        return made

    def _sampled(
        self, name: str, label: Label, summary: Floats, paired: Rows, about: dict[str, Any]
    ) -> Sampled:
        ranked = 1 + np.argsort(summary[1:], kind="stable")
        made = Sampled(
            name=name,
            label=label,
            value_at=lambda z: np.where(z == 0, summary[0], summary[ranked[_rank(z, len(ranked))]]),
            sampler=self,
            reach=max(END, _even_scores(len(ranked))[-1]),
            ranked=ranked,
            paired=np.r_[0, paired],
            **about,
        )
        self._keep(made, _even_scores(len(ranked))[np.argsort(ranked)[paired - 1]], False)
        return made

    def _keep(self, made: Uncertain, scores: Floats, exact: bool) -> None:
        self._random[made], self._moved[made] = np.r_[0.0, scores], {}
        if not exact:
            self.inputs.append(made)
