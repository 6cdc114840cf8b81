"""From the table of measured eels to the samples that are fitted."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.inputs import Inputs
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T

Rows = NDArray[np.intp]

#: Fewer eels than this could fall on a regular grid of lengths by chance.
_LEAST_TO_SEE_CLASSES = 30
_WIDEST_CLASS_CM = 10
#: A site with fewer eels is pooled with others before it counts in the whole.
LEAST_TO_STAND_ALONE = 100


@dataclass(frozen=True, eq=False)
class Sample:
    #: None for all the sites together, and "" for rows that name none.
    site: str | None
    #: None for all the years together, and 0 for rows that have none.
    year: int | None
    name: Label
    rows: Rows
    #: For a sample of several sites: each site's sample, of that year or else of its nearest year,
    #: with its weight.
    joined: "tuple[tuple[Sample, float], ...]" = ()
    #: If its %SPY is a weighted mean of separate fits: their samples, with weights that add up to
    #: 1.
    parts: "tuple[tuple[Sample, float], ...]" = ()


class LengthTable:
    """The table as arrays, with the rows that the analysis can use."""

    def __init__(self, inputs: Inputs) -> None:
        table, values = inputs.tables["lengths"], inputs.values
        self._table, self._fit_by = table, values.text("fit_by")
        self._of_sites = inputs.tables.get("sites", Table())
        #: By site, where it is given.
        self.area_ha = self._by_site("area_ha")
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

    def _by_site(self, column: str) -> dict[str, float]:
        pairs = zip(self._of_sites.texts("site"), self._of_sites.numbers(column), strict=True)
        return {site.strip(): float(value) for site, value in pairs if np.isfinite(value)}

    def growth_cm_year(self, usual: float) -> NDArray[np.float64]:
        """The growth rate of each row of the table."""
        own = self._by_site("female_growth_cm_year")
        return np.array([own.get(site, usual) for site in self.sites])

    def lacking_an_area(self) -> list[str]:
        """The sites that have no area, if other sites have one."""
        sampled = dict.fromkeys(self.sites[row] for row in np.flatnonzero(self.yellow))
        lacking = [site for site in sampled if site not in self.area_ha]
        return lacking if len(lacking) < len(sampled) else []

    @cached_property
    def sites(self) -> list[str]:
        return [site.strip() for site in self._table.texts("site")]

    @cached_property
    def years(self) -> NDArray[np.int64]:
        """0 where a row has neither a year nor a date."""
        dates = self._table.dates("date")
        of_date = np.where(np.isnat(dates), 0, dates.astype("datetime64[Y]").astype(int) + 1970)
        typed = self._table.numbers("year")
        return np.where(np.isnan(typed), of_date, typed).astype(np.int64)

    def samples(self) -> tuple[list[Sample], list[Label]]:
        """The samples to fit, and the names of those with no yellow eel long enough.

        Each year also has a sample of all the sites. The last sample stands for the whole table:
        all the sites, in the latest year.
        """
        by_site = self._fit_by in ("site", "site_and_year") and self._table.has("site")
        by_year = self._fit_by in ("year", "site_and_year") and bool(self.years.any())
        groups: dict[tuple[str, int | None], list[int]] = defaultdict(list)
        for row in np.flatnonzero(self.yellow | self.silver | self.short).tolist():
            groups[self.sites[row], int(self.years[row]) if by_year else None].append(row)
        place = {site: n for n, site in enumerate(dict.fromkeys(site for site, _ in groups))}
        of_site: dict[str, list[Sample]] = defaultdict(list)
        empty = []
        for site, year in sorted(groups, key=lambda key: (place[key[0]], key[1] or 0)):
            shown = site if by_site or len(place) > 1 else None
            sample = Sample(shown, year, _name(shown, year), np.array(groups[site, year]))
            if self.yellow[sample.rows].any():
                of_site[site].append(sample)
            else:
                empty.append(sample.name)
        own = [sample for samples in of_site.values() for sample in samples]
        years = sorted({sample.year for sample in own}, key=lambda year: year or 0)
        if len(of_site) > 1:
            together = [self._all_sites(of_site, year, by_site) for year in years]
            return [*(own if by_site else ()), *together], empty
        return [
            s if by_site else replace(s, site=None, name=_name(None, s.year)) for s in own
        ], empty

    def _all_sites(self, of_site: dict[str, list[Sample]], year: int | None, apart: bool) -> Sample:
        """The sample of all the sites in one year.

        A site keeps the same weight every year, so that a change in the sites sampled does not look
        like a trend. Without areas, pooled sites are weighted by their usual number of eels, and
        the other sites equally.
        """

        def eels(sample: Sample) -> int:
            return self.eels(sample.rows[self.yellow[sample.rows]])

        def pooled(name: Label, sites: list[str]) -> Sample:
            weights = [self.area_ha.get(s) or fmean(map(eels, of_site[s])) for s in sites]
            joined = zip([nearest[s] for s in sites], np.divide(weights, sum(weights)), strict=True)
            rows = np.concatenate([nearest[site].rows for site in sites])
            return Sample(None, year, name, rows, tuple(joined))

        nearest = {
            site: min(samples, key=lambda s: abs((s.year or 0) - (year or 0) - 0.25))
            for site, samples in of_site.items()
        }
        whole = pooled(_name(T("All sites") if apart else None, year), list(of_site))
        small = [site for site, sample in nearest.items() if eels(sample) < LEAST_TO_STAND_ALONE]
        if not apart or len(small) == len(nearest):
            return whole
        share = {site: self.area_ha.get(site, 1.0) for site in nearest}
        share = {site: weight / sum(share.values()) for site, weight in share.items()}
        small = small if len(small) > 1 else []
        parts = [(sample, share[site]) for site, sample in nearest.items() if site not in small]
        if small:
            name = _name(T("The sites with few eels, taken together"), year)
            parts.append((pooled(name, small), sum(share[site] for site in small)))
        return replace(whole, parts=tuple(parts))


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
