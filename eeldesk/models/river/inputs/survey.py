"""The operations and their eels, joined and read into arrays."""

import hashlib
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pandas as pd

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.memo import Memo
from eeldesk.core.problems import Problem
from eeldesk.core.table import Table
from eeldesk.core.text import T
from eeldesk.models.river.inputs import rules
from eeldesk.models.river.inputs.sheet import eel_rows
from eeldesk.models.river.model.life import LENGTHS_CM, between_lengths

#: An operation with this many eels or fewer may have had a further pass that caught none.
_FEW_EELS = 5
_NO_OPERATION, _SEVERAL = -1, -2
_MOST_LISTED = 21
_SHORTEST_MM = 40
_surveys: Memo["Survey"] = Memo(4)

#: From this many eels, a catch that is all in the last pass is taken as a total.
_FEWEST_IN_A_TOTAL = 10


def survey_of(operations: Table, eels: Table, passes: float | None) -> "Survey":
    """The last few are cached, since the checks, the run and the basin all need the same one."""
    key = (operations.digest, eels.digest, passes)
    return _surveys.get(key, lambda: Survey(operations, eels, passes))


def _years(table: Table) -> Floats:
    dates = table.dates("date")
    return np.where(
        np.isnat(dates), table.numbers("year"), dates.astype("datetime64[Y]").astype(int) + 1970
    )


def _frame(table: Table, key: list[str]) -> pd.DataFrame:
    return pd.DataFrame(
        {name: _years(table) if name == "year" else table.texts(name) for name in key}
    )


class Survey:
    """Both tables have passed their own checks. The rest is valid only if `problems` is empty."""

    def __init__(self, operations: Table, eels: Table, passes: float | None) -> None:
        self.operations, self.eels, self._passes = operations, eels, passes
        self.year = _years(operations).astype(np.int64)
        self.area_m2 = rules.area_m2(operations)
        self.length_cm = eels.numbers("length") / 10
        count = eels.numbers("count")
        # A row with no length and no number only marks an operation that caught nothing.
        marker = ~(self.length_cm > 0) & ~(eels.numbers("mass") > 0)
        if eels.has("species"):
            marker &= np.array([name is None for name in eels.cells("species")])
        #: By row of the eels' table.
        self.count: Floats = np.where(np.isnan(count), ~marker, count) * np.array(
            eel_rows(eels), bool
        )
        self.measured: Floats = self.count * (self.length_cm > 0)

    @cached_property
    def _key(self) -> list[str]:
        """The columns by which eels find their operation."""
        if not len(self.eels) or (self.operations.has("operation") and self.eels.has("operation")):
            return ["operation"]
        if self.eels.has("site") and self.operations.has("date") and self.eels.has("date"):
            return ["site", "date"]
        dated = self.eels.has("date") or self.eels.has("year")
        return ["site", "year"] if self.eels.has("site") and dated else []

    @property
    def can_join(self) -> bool:
        return bool(self._key)

    @cached_property
    def operation(self) -> Integers:
        """The row of each eel's operation."""
        if not len(self.eels):
            return np.zeros(0, np.int64)
        known = _frame(self.operations, self._key)
        known["row"] = np.where(known.duplicated(keep=False), _SEVERAL, np.arange(len(known)))
        if self._key == ["operation"]:
            known = known[known["operation"] != ""]
        found = _frame(self.eels, self._key).merge(known.drop_duplicates(), "left", on=self._key)
        rows: Integers = found["row"].fillna(_NO_OPERATION).to_numpy(np.int64)
        return rows

    def _by_operation(self, values: Floats) -> Floats:
        return np.bincount(np.maximum(self.operation, 0), values, len(self.year)).astype(float)

    @cached_property
    def _typed(self) -> Floats:
        """The catches as typed, by pass. A pass that was fished and has no figure caught nothing.
        A single column of catches is the total of all passes, and is put in the last one."""
        typed, passes = rules.catches(self.operations), self.operations.numbers("passes")[:, None]
        number = np.arange(1, rules.MOST_PASSES + 1)
        if np.isnan(typed[:, 1]).all():
            passes = np.nan_to_num(self._stated_passes, nan=1)[:, None]
            return np.where(number <= passes, typed[:, :1] * (number == passes), np.nan)
        return np.where(np.isnan(typed) & (number <= passes), 0 * typed[:, :1], typed)

    @cached_property
    def counted(self) -> np.ndarray:
        """The operations whose catches are counted from the eels' rows."""
        return np.isnan(self._typed[:, 0])

    @cached_property
    def _from_rows(self) -> tuple[Floats, Floats, Floats]:
        """By operation: its eels by pass, those of no stated pass, and the last pass seen."""
        which = self.eels.numbers("pass")
        by_pass = np.stack(
            [self._by_operation(self.count * (which == n + 1)) for n in range(rules.MOST_PASSES)], 1
        )
        last = ((by_pass > 0) * np.arange(1.0, rules.MOST_PASSES + 1)).max(1)
        unplaced = self._by_operation(self.count * np.isnan(which))
        return by_pass, unplaced, np.maximum(last, self._last_of_other_fish)

    @cached_property
    def _last_of_other_fish(self) -> Floats:
        """By operation: the last pass that caught another species, or 0."""
        last = np.zeros(len(self.year))
        rows = ~np.array(eel_rows(self.eels), dtype=bool) & (self.operation >= 0)
        np.fmax.at(last, self.operation[rows], self.eels.numbers("pass")[rows])
        return last

    @cached_property
    def _stated_passes(self) -> Floats:
        stated = self.operations.numbers("passes")
        return np.where(np.isnan(stated), self._passes or np.nan, stated)

    @cached_property
    def guessed_passes(self) -> Floats:
        """The passes that the eels' rows suggest, where none are stated. NaN elsewhere."""
        by_pass, _, last = self._from_rows
        many = by_pass.sum(1) > _FEW_EELS
        usual = np.floor(np.median(last[many])) if many.any() else 1
        guess = np.maximum(last, np.where(many | (self._last_of_other_fish > 0), 1, usual))
        return np.where(self.counted & np.isnan(self._stated_passes), guess, np.nan)

    @cached_property
    def catches(self) -> Floats:
        """[operation, pass], NaN after the last. Where the eels' passes are not known, the whole
        catch is put in the last, so that the efficiency is used instead of a removal estimate."""
        by_pass, unplaced, last = self._from_rows
        passes = np.fmax(np.fmax(self._stated_passes, self.guessed_passes), np.maximum(last, 1))
        number = np.arange(1, rules.MOST_PASSES + 1)
        lumped = (by_pass.sum(1) + unplaced)[:, None] * (number == passes[:, None])
        rows = np.where(unplaced[:, None] > 0, lumped, by_pass)
        rows = np.where(number <= passes[:, None], rows, np.nan)
        return np.where(self.counted[:, None], rows, self._typed)

    @cached_property
    def lumped(self) -> np.ndarray:
        """The operations whose catch is known as a total only, and not by pass."""
        typed = rules.catches(self.operations)
        is_one_column = np.isnan(typed[:, 1]).all()
        # Import writes a total in the last pass. Real passes almost never leave so many until then.
        fished, total = (~np.isnan(typed)).sum(1), np.nansum(typed, axis=1)
        last = typed[np.arange(len(typed)), np.maximum(fished - 1, 0)]
        is_in_last = (fished > 1) & (last == total) & (total >= _FEWEST_IN_A_TOTAL)
        return np.where(self.counted, self._from_rows[1] > 0, is_one_column | is_in_last)

    @cached_property
    def digest(self) -> str:
        """A fingerprint of what was fished and caught, the same however the file laid it out."""
        figures = np.column_stack([self.year, self.area_m2, np.nan_to_num(self.catches, nan=-1)])
        return hashlib.sha256(figures.tobytes()).hexdigest()

    @cached_property
    def eels_measured(self) -> Floats:
        return self._by_operation(self.measured)

    @cached_property
    def unmeasured(self) -> np.ndarray:
        """The operations that caught eels and measured none."""
        return (np.nansum(self.catches, 1) > 0) & (self.eels_measured == 0)

    @cached_property
    def sites(self) -> tuple[Integers, list[str], list[str]]:
        """Each operation's site, then each site's name and reach. Reaches may reuse a name."""
        frame = _frame(self.operations, ["site", "reach"]).replace({"reach": {"": None}})
        reaches = frame.groupby("site")["reach"]
        only = reaches.transform("first").where(reaches.transform("nunique") == 1)
        frame["reach"] = frame["reach"].fillna(only).fillna("")
        site = frame.groupby(["site", "reach"], sort=False).ngroup().to_numpy(np.int64)
        first = frame.drop_duplicates()
        return site, first["site"].tolist(), first["reach"].tolist()

    @cached_property
    def structure(self) -> Floats:
        """[operation, length]: the share of its eels at each of `LENGTHS_CM`. One that measured
        none takes the lengths of its site, or else those of the river."""
        rows = np.flatnonzero(self.measured)
        below, part = between_lengths(self.length_cm[rows])
        at, size = self.operation[rows] * len(LENGTHS_CM) + below, len(self.year) * len(LENGTHS_CM)
        eels = np.bincount(at, self.measured[rows] * (1 - part), size).astype(float)
        eels += np.bincount(at + 1, self.measured[rows] * part, size)
        eels = eels.reshape(len(self.year), -1)
        if self.unmeasured.any():
            site = self.sites[0]
            own = pd.DataFrame(eels).groupby(site).sum().to_numpy()[site[self.unmeasured]]
            eels[self.unmeasured] = np.where(own.any(1)[:, None], own, eels.sum(0))
        shares: Floats = eels / np.maximum(eels.sum(1), 1e-300)[:, None]
        return shares

    @cached_property
    def problems(self) -> list[Problem]:
        return list(self._unjoined()) or list(self._miscounted())

    def _unjoined(self) -> Iterator[Problem]:
        if not self.can_join:
            text = T("Each eel needs its operation, or else its site and its date, in both tables.")
            yield Problem(text=text, table="eels", column="operation")
            return
        for row in np.flatnonzero((self.operation < 0) & (self.count > 0))[:_MOST_LISTED].tolist():
            key = [self.eels.cells(name)[row] for name in ("site", "date", "year")]
            text = T("This eel has no operation.")
            if self.operation[row] == _SEVERAL:
                text = T("Several operations are for {key}: name them.", key=[k for k in key if k])
            elif self._key != ["operation"]:
                text = T("No operation is for {key}.", key=[k for k in key if k])
            yield Problem(text=text, table="eels", row=row, column=self._key[0])

    def _miscounted(self) -> Iterator[Problem]:
        def each(flags: np.ndarray) -> list[int]:
            rows: list[int] = np.flatnonzero(flags)[:_MOST_LISTED].tolist()
            return rows

        caught, listed = np.nansum(self._typed, 1), self._by_operation(self.count)
        for row in each(~self.counted & (self.eels_measured > caught)):
            text = T(
                "{measured:,.0f} eels were measured, but the passes caught only {caught:,.0f}.",
                measured=self.eels_measured[row],
                caught=caught[row],
            )
            yield Problem(text=text, table="operations", row=row, column="pass1")
        if not self.counted.all():
            for row in each(self.counted & (listed == 0)):
                text = T("Give the catch: 0 if no eel was caught. If it was not fished, delete it.")
                yield Problem(text=text, table="operations", row=row, column="pass1")
        for row in each((self.measured > 0) & (self.length_cm < _SHORTEST_MM / 10)):
            text = T("No eel is as short as {n} mm. Check the unit.", n=10 * self.length_cm[row])
            yield Problem(text=text, table="eels", row=row, column="length")
        by_pass, unplaced, _ = self._from_rows
        if (~np.isnan(self.guessed_passes) & (unplaced > 0) & ~by_pass.any(1)).any():
            text = T("Say how many passes were fished: the tables give no catches by pass.")
            yield Problem(text=text, parameter="passes")
        if not self.measured.any() and (caught.any() or listed.any()):
            yield Problem(text=T("The table holds no measured eel."), table="eels")
        if not self.operations.has("operation") and self.operations.has("date"):
            frame = _frame(self.operations, ["site", "reach", "date"])
            for row in each(frame.duplicated().to_numpy() & (frame["date"] != "").to_numpy()):
                text = T("An earlier row has the same site and date. Name each operation.")
                yield Problem(text=text, table="operations", row=row, column="site")
