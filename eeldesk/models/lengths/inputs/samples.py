"""From the table of measured eels to the samples that are fitted."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.inputs import Inputs
from eeldesk.core.text import Label, T

Rows = NDArray[np.intp]

#: Fewer eels than this could fall on a regular grid of lengths by chance.
_LEAST_TO_SEE_CLASSES = 30
_WIDEST_CLASS_CM = 10


@dataclass(frozen=True)
class Sample:
    #: None for all the sites together, and "" for rows that name none.
    site: str | None
    #: None for all the years together, and 0 for rows that have none.
    year: int | None
    name: Label
    rows: Rows


class Measured:
    """The table as arrays, with the rows that the analysis can use."""

    def __init__(self, inputs: Inputs) -> None:
        table, values = inputs.tables["lengths"], inputs.values
        self._table, self._fit_by = table, values.text("fit_by")
        length_mm = table.numbers("length")
        self.counts = np.ones(len(table))
        if table.has("count"):
            self.counts = table.numbers("count")
        self.uncounted = np.isnan(self.counts) & ~np.isnan(length_mm)
        self.counts = np.nan_to_num(self.counts)
        self.gears = np.array(table.texts("gear"), dtype=object)
        self.stages = np.array(table.texts("stage"), dtype=object)
        self.unmeasured = np.isnan(length_mm)
        self.other_gear = ~self.unmeasured & np.isin(self.gears, values.several("gears_left_out"))
        wanted = ~self.unmeasured & ~self.other_gear & (self.counts > 0)

        # Rounding first keeps 0.57 m, stored as 569.9999 mm, in the class of 57 cm.
        length_mm = np.nan_to_num(length_mm).round(3)
        given = values.optional("class_width_cm")
        self.width_cm = int(given or _class_width_cm(length_mm[wanted], self.counts[wanted]))
        width_mm = 10 * self.width_cm
        offsets_mm = np.unique(length_mm[wanted] % width_mm)
        self.midpoints = self.width_cm > 1 and offsets_mm.tolist() == [width_mm / 2]
        self.length_cm = (length_mm // 10).astype(np.int64)
        origin_cm = int(offsets_mm[0] // 10) if len(offsets_mm) == 1 and not self.midpoints else 0
        minimum_cm = values.integer("minimum_length_cm")
        #: Where the first whole class at or above the minimum length starts.
        self.first_cm = minimum_cm + (origin_cm - minimum_cm) % self.width_cm

        self.short = wanted & ((self.length_cm < self.first_cm) | (self.stages == "glass"))
        self.silver = wanted & ~self.short & (self.stages == "silver")
        self.yellow = wanted & ~self.short & ~self.silver

    def eels(self, rows: NDArray[np.bool_] | Rows) -> int:
        return int(self.counts[rows].sum())

    @property
    def sites(self) -> list[str]:
        return [site.strip() for site in self._table.texts("site")]

    @property
    def years(self) -> NDArray[np.int64]:
        """0 where a row has neither a year nor a date."""
        dates = self._table.dates("date")
        of_date = np.where(np.isnat(dates), 0, dates.astype("datetime64[Y]").astype(int) + 1970)
        typed = self._table.numbers("year")
        return np.where(np.isnan(typed), of_date, typed).astype(np.int64)

    def samples(self) -> tuple[list[Sample], list[Label]]:
        """Those to fit, and the names of those with no yellow eel long enough.

        The sites of each year are also fitted together. The last sample stands for the whole
        table: all the sites, in the latest year.
        """
        by_site = self._fit_by in ("site", "site_and_year") and self._table.has("site")
        years = self.years
        by_year = self._fit_by in ("year", "site_and_year") and bool(years.any())
        groups: dict[tuple[str | None, int | None], list[int]] = defaultdict(list)
        sites = self.sites
        for row in np.flatnonzero(self.yellow | self.silver | self.short).tolist():
            year = int(years[row]) if by_year else None
            groups[sites[row] if by_site else None, year].append(row)
        place = {site: n for n, site in enumerate(dict.fromkeys(site for site, _ in groups))}
        every = [
            Sample(site, year, _name(site, year), np.array(groups[site, year]))
            for site, year in sorted(groups, key=lambda key: (place[key[0]], key[1] or 0))
        ]
        samples = [sample for sample in every if self.yellow[sample.rows].any()]
        of_year: dict[int | None, list[Sample]] = defaultdict(list)
        for sample in samples:
            of_year[sample.year].append(sample)
        for year in sorted(of_year, key=lambda year: year or 0):
            if len(of_year[year]) > 1:
                rows = np.concatenate([sample.rows for sample in of_year[year]])
                samples.append(Sample(None, year, _name(T("All sites"), year), rows))
        whole = max(reversed(samples), key=lambda sample: sample.year or 0)
        empty = [sample.name for sample in every if not self.yellow[sample.rows].any()]
        return [*(sample for sample in samples if sample is not whole), whole], empty


def _name(site: Label | None, year: int | None) -> Label:
    parts: list[Label] = [] if site is None else [site or T("No site")]
    if year is not None:
        parts.append(str(year) if year else T("No date"))
    if len(parts) == 2:
        return T("{site}, {year}", site=parts[0], year=parts[1])
    return parts[0] if parts else T("All eels")


def _class_width_cm(length_mm: NDArray[np.float64], counts: NDArray[np.float64]) -> int:
    """The step of the lengths, if they all lie on a grid wider than a centimetre."""
    gaps_cm = np.diff(np.unique(length_mm)) / 10
    if counts.sum() < _LEAST_TO_SEE_CLASSES or len(gaps_cm) < 2 or (gaps_cm % 1).any():
        return 1
    step = int(np.gcd.reduce(gaps_cm.astype(np.int64)))
    return step if step <= _WIDEST_CLASS_CM and np.mean(gaps_cm == step) >= 0.5 else 1
