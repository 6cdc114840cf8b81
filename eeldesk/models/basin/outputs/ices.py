"""The rows for Annexes 10 and 11 of the ICES eel data call."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from eeldesk import __version__
from eeldesk.core.arrays import Years
from eeldesk.core.builders import note
from eeldesk.core.habitat.impacts import IMPACTS, Impact
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.habitat.unknown import CAUSES_OF
from eeldesk.core.habitat.yearwise import LEAST_SURVIVAL
from eeldesk.core.parameters import Values
from eeldesk.core.result import Notice, ResultColumn, ResultTable
from eeldesk.core.text import Label, T, english
from eeldesk.models.basin.inputs.parameters import ICES_HABITATS

_NOT_COLLECTED, _NOT_PERTINENT = "NC", "NP"
_YEAR_OF_B0 = 0
_CAUSES = {name.replace("_", ""): causes for name, causes in CAUSES_OF.items()}

_HOW = {
    "b0_kg": "Silver eels that would escape with pristine recruitment and no human impact.",
    "bbest_kg": "Modelled escapement with the actual recruitment, no human impact and no stocking.",
    "bcurrent_kg": "Modelled escapement of that year after all human impacts, with stocking.",
    "b_current_without_stocking_kg": "Modelled escapement of that year, less the stocked eels.",
    "suma": "The sum of sumF and sumH.",
    "sumf": "Minus the logarithm of the share left by glass, yellow and silver eel fishing.",
    "sumh": "Minus the logarithm of the further share left by intakes, barriers and turbines.",
}
_YEARWISE = (
    "By number and year-wise: the loss if that year's impacts lasted a lifetime. "
    "Habitats are weighted by Bbest."
)
_CAPPED = (
    f"Fewer than 1 eel in {1 / LEAST_SURVIVAL:.0f} would escape from at least one habitat, "
    "whose mortality is capped at that survival."
)


@dataclass(frozen=True)
class Unit:
    """A management unit: one basin, or several that share a code."""

    #: The settings of each basin.
    values: Sequence[Values]
    years: Years
    stock: Stock
    #: Comments go to ICES, so they are written in English.
    comments: Sequence[Label]
    #: The impacts that are unknown somewhere. A mortality that counts one of them is not given.
    unassessed: Collection[Impact] = ()
    #: If False, no figure is given.
    trusted: bool = True
    #: As in `ForIces`.
    methods: Sequence[str] = ()
    capped_years: Collection[int] = ()

    @cached_property
    def codes(self) -> tuple[str | None, str | None]:
        code = unit_code(self.values[0])
        country = self.values[0].text("country_code").strip() or ("_" in code and code[:2]) or ""
        return code or None, country.upper() or None

    @cached_property
    def covered_percent(self) -> list[float | str | None]:
        found: list[float | str | None] = []
        for habitat in ICES_HABITATS:
            name = f"covered_{habitat.value.lower()}_percent"
            given = [values.number(name) for values in self.values if values[name] is not None]
            absent = all(habitat.value in v.several("absent_habitats") for v in self.values)
            found.append(_NOT_PERTINENT if absent else min(sum(given), 100) if given else None)
        return found

    def _does_not_exist(self, name: str) -> bool:
        """Whether every cause of a mortality is stated to be absent, and none of them is found."""
        causes = _CAUSES.get(name, frozenset()) - {"silver_fishing"}
        if not causes or not all(causes <= set(v.several("absent_impacts")) for v in self.values):
            return False
        return not getattr(self.stock, name.replace("sum", "sum_")).any()

    def _missing(self, name: str, value: float) -> str | None:
        """The code that stands for a figure which is not given."""
        unknown = _CAUSES.get(name, frozenset()).intersection(self.unassessed)
        if unknown or not self.trusted or not np.isfinite(value):
            return _NOT_COLLECTED
        return _NOT_PERTINENT if self._does_not_exist(name) else None

    def _comment(self, name: str, year: int, missing: str | None) -> str:
        said = [f"EelDesk {__version__}."]
        if missing == _NOT_PERTINENT:
            said.append("Every cause of this mortality is stated to be absent.")
        elif not missing and name in _CAUSES:
            said += [_HOW[name], _YEARWISE, *self.methods]
            said += [_CAPPED] if year in self.capped_years else []
        elif not missing:
            said.append(_HOW[name])
        return " ".join([*said, *self._said_of_every_row])

    @cached_property
    def _said_of_every_row(self) -> list[str]:
        said = list(map(english, self.comments))
        if self.unassessed:
            names = (english(label) for key, label in IMPACTS.items() if key in self.unassessed)
            said.append(f"Not assessed: {', '.join(names).lower()}.")
        return said

    def row(self, name: str, year: int, value: float, decimals: int) -> tuple[Any, ...]:
        missing, covered = self._missing(name, value), self.covered_percent
        if missing:  # The working group refuses a share of habitat beside an empty figure.
            covered = [each if each == _NOT_PERTINENT else 0 for each in covered]
        figure = None if missing else round(float(value), decimals) + 0.0
        return (
            name,
            year,
            figure,
            missing,
            *self.codes,
            *covered,
            self._comment(name, year, missing),
        )

    def yearly(self, decimals: int, **series: np.ndarray) -> Iterator[tuple[Any, ...]]:
        for name, estimates in series.items():
            for year, value in zip(self.years.tolist(), estimates[0], strict=True):
                yield self.row(name, year, value, decimals)


def unit_code(values: Values) -> str:
    return values.text("emu_code").strip()


def _table(name: str, title: Label, prefix: str, rows: list[tuple[Any, ...]]) -> ResultTable:
    headers = (
        *("eel_typ_name", "eel_year", "eel_value", "eel_missvaluequal"),
        *("eel_emu_nameshort", "eel_cou_code"),
        *(f"{prefix}_perc_{habitat.value}" for habitat in ICES_HABITATS),
        "eel_comment",
    )
    kinds: list[Any] = ["text", "year", "number", *["text"] * 3, *["number"] * 4, "text"]
    return ResultTable(
        name=name,
        title=title,
        caption=T(
            "To answer the data call, choose “Fill in an ICES annex” in the File menu. It sorts "
            "these rows into new ones and corrections."
        ),
        role="diagnostic",
        export_sheet="new_data",
        columns=tuple(
            ResultColumn(name=header, label=header, cells=cells, kind=kind)
            for header, kind, cells in zip(headers, kinds, zip(*rows, strict=True), strict=True)
        ),
    )


def annexes(units: Sequence[Unit]) -> Iterator[ResultTable]:
    biomass: list[tuple[Any, ...]] = []
    mortality: list[tuple[Any, ...]] = []
    for unit in units:
        stock = unit.stock
        biomass.append(unit.row("b0_kg", _YEAR_OF_B0, stock.b0[0, 0], 1))
        biomass += unit.yearly(
            1,
            bbest_kg=stock.bbest,
            bcurrent_kg=stock.bcurrent,
            b_current_without_stocking_kg=stock.without_stocking,
        )
        mortality += unit.yearly(4, suma=stock.sum_a, sumf=stock.sum_f, sumh=stock.sum_h)
    if mortality:
        yield _table("ices_annex_10", T("ICES Annex 10: biomass indicators"), "biom", biomass)
        yield _table("ices_annex_11", T("ICES Annex 11: mortality rates"), "mort", mortality)


def gaps(unit: Unit) -> Iterator[Notice]:
    if None in (*unit.codes, *unit.covered_percent):
        text = T(
            "Before sending the ICES rows, give the unit’s code and the share of each habitat "
            "type that is assessed."
        )
        yield note(text, parameter="emu_code")
