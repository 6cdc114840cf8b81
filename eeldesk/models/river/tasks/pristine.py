"""A river's pristine escapement (B0), on each basis that is given."""

from collections.abc import Callable

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.interface import B0_ADVICE, Question
from eeldesk.core.habitat.uncertainty import Rows, Uncertain
from eeldesk.core.memo import Memo
from eeldesk.models.river.inputs.parameters import BASES
from eeldesk.models.river.model import escapement
from eeldesk.models.river.tasks import upstream
from eeldesk.models.river.tasks.cohorts import Cohorts
from eeldesk.models.river.tasks.estimate import Estimator
from eeldesk.models.river.tasks.stocking import Stocking

_RANGES = {"area": "b0_kg_ha_range", "recruitment": "recruitment_range", "typed": "b0_range"}
#: A smaller wild share of the production is lost in the error of the stocked share.
_LEAST_WILD = 0.1


class Pristine:
    def __init__(
        self,
        estimator: Estimator,
        cohorts: Cohorts,
        stocking: Stocking,
        typed_b0: Callable[[Question], Floats] | None,
    ) -> None:
        """``typed_b0`` gives the basin's own B0 for this river, which overrules every basis."""
        self._estimator, self._cohorts, self._typed_b0 = estimator, cohorts, typed_b0
        self._stocking = stocking
        river, values = estimator.river, estimator.river.values
        self._reference_kg = river.inputs.recruits.reference_kg if river.inputs.recruits else None
        given = [name for name, parameter in BASES.items() if values[parameter.name] is not None]
        #: The bases that can be worked out.
        self.bases = list(given)
        if self._reference_kg and "recruitment" not in given:
            self.bases.append("recruitment")
        all_kg, wild_kg = (kg[0] for kg in self._unfished_and_wild(CENTRAL))
        #: With next to no wild silver eel today, the recruitment would give a B0 near 0.
        self.too_few_wild = bool(wild_kg < max(_LEAST_WILD * all_kg, 1e3 * escapement.NOTHING_KG))
        if self.too_few_wild:
            self.bases = [basis for basis in self.bases if basis != "recruitment"]
        chosen = values.text("b0_basis") or next(iter(self.bases), "")
        #: The one that the verdict rests on.
        self.basis = chosen if chosen in self.bases and not typed_b0 else None
        #: A typed B0, or one per hectare, is either an approved plan's or an outside estimate.
        self.is_fixed = self.basis in ("typed", "area") and values.flag("b0_fixed")
        self.is_estimate = self.basis in ("typed", "area") and not self.is_fixed
        self._ratios: Memo[Floats] = Memo(16)
        self._figure: Uncertain | None = None
        if self.basis in given and not self.is_fixed:
            parameter = BASES[chosen]
            self._figure = estimator.uncertain.factor(
                "b0",
                parameter.label,
                values.number(parameter.name),
                B0_ADVICE,
                parameter.unit,
                parameter=_RANGES[chosen],
            )

    def kg(self, question: Question, basis: str | None = None) -> Floats:
        """[row], NaN if unknown. With no ``basis`` it is the verdict's, which if it is an estimate
        is at least what today's recruits could give in all the water, lost or not."""
        given = self._given_kg(question, basis or self.basis)
        if basis is None and self.is_estimate and self._estimator.river.layout.lost_ha.any():
            return np.maximum(
                given,
                self._with_lost_water(question.rows) * self._unfished_and_wild(question.rows)[1],
            )
        return given

    def _given_kg(self, question: Question, basis: str | None) -> Floats:
        """Only the chosen basis has its figure drawn."""
        river, rows = self._estimator.river, question.rows
        if basis is None:
            return self._typed_b0(question)[:, 0] if self._typed_b0 else np.full(1, np.nan)
        figure = np.full(1, river.values.optional(BASES[basis].name), float)
        if basis == self.basis and self._figure:
            figure = self._figure.at(rows)
        if basis == "area":
            area_factor = np.ones(1) if self.is_fixed else self._estimator.uncertain.area(rows)
            return escapement.b0_from_area(figure, river.layout.pristine_ha, area_factor)
        return figure if basis == "typed" else self._from_recruitment(question, figure)

    def _from_recruitment(self, question: Question, percent: Floats) -> Floats:
        """A ``percent`` of NaN is taken from the linked recruitment."""
        years, settled, recent_share = self._cohorts.arrivals(question)
        if np.isnan(percent[0]) and self._reference_kg:
            recruits_kg = self._cohorts.recruitment_kg(years, question.rows)
            percent = 100 * recent_share @ recruits_kg / self._reference_kg
        unfished, wild = self._unfished_and_wild(question.rows)
        bbest = escapement.without_estuary_losses(wild, recent_share @ settled)
        bbest = bbest * self._with_lost_water(question.rows)
        # The pristine river gave at least what today's water produces, stocked eels included.
        return np.maximum(escapement.b0_from_recruitment(bbest, percent), unfished)

    def _unfished_and_wild(self, rows: Rows) -> tuple[Floats, Floats]:
        """The recent unfished production, and the part of it that was not stocked."""
        river, by_year = self._estimator.river, self._estimator.at(rows).unfished_kg
        wild = self._stocking.wild_share(rows, river.years, by_year)
        return river.recent_mean(by_year), river.recent_mean(wild * by_year)

    def _with_lost_water(self, rows: Rows) -> Floats:
        """The production of all the water over today's, were no barrier impassable."""

        def work_out() -> Floats:
            lost = upstream.lost_share(self._estimator.river, self._estimator.at(rows))
            ratio: Floats = 1 + lost.sum(0)
            return ratio

        return self._ratios.get(rows.tobytes(), work_out)
