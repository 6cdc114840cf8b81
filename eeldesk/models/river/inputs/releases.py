"""Releases of young eels, past and planned, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Integers, Years
from eeldesk.core.scenarios import Measure
from eeldesk.core.table import Table
from eeldesk.models.river.inputs.rules import places
from eeldesk.models.river.inputs.stocking import STOCK
from eeldesk.models.river.model.life import Life
from eeldesk.models.river.model.stocking import (
    GLASS_EEL_GRAMS,
    LONGEST_GLASS_EEL_CM,
    STOCKED_GLASS_EEL_CM,
)

#: The reach of a release that names none: its eels are spread like the river's own.
WHOLE_RIVER = -1


@dataclass(frozen=True)
class Releases:
    """One value for each release."""

    year: Years
    eels: Floats
    #: To the nearest centimetre.
    length_cm: Floats
    reach: Integers

    @classmethod
    def of(cls, table: Table, reaches: list[str], life: Life) -> "Releases":
        """With no length, the eels are glass eels, unless their number and mass say otherwise."""
        kg, number, cm = table.numbers("kg"), table.numbers("number"), table.numbers("length") / 10
        grams = 1000 * kg / np.where(number > 0, number, np.nan)
        cm = np.where(cm > 0, cm, (grams / life.mass_a[0]) ** (1 / life.mass_b))
        is_glass = ~(cm > LONGEST_GLASS_EEL_CM)
        cm = np.where(is_glass, STOCKED_GLASS_EEL_CM, cm)
        grams = np.where(is_glass, GLASS_EEL_GRAMS, life.grams(cm[None])[0])
        eels = np.where(number > 0, number, 1000 * kg / grams)
        year, reach = table.numbers("year").astype(np.int64), places(table.texts("reach"), reaches)
        cm = np.where(is_glass, cm, np.clip(cm.round(), LONGEST_GLASS_EEL_CM + 1, 100))
        return cls(year, eels, cm, np.maximum(reach, WHOLE_RIVER)).where(eels > 0)

    @classmethod
    def planned(
        cls, measures: Sequence[Measure], years: Years, reaches: list[str], life: Life
    ) -> "Releases":
        """One release in each of ``years``, from its start, for each measure of stocking."""
        rows = [
            (year, values["kg"], 10 * (values.optional("length_cm") or 0), values["reach"])
            for measure in measures
            if measure.kind == STOCK.name
            for values in [STOCK.values(measure)]
            for year in years[years >= (measure.start_year or 0)].tolist()
        ]
        return cls.of(Table.from_rows(("year", "kg", "length", "reach"), rows), reaches, life)

    def where(self, kept: Flags | Integers) -> "Releases":
        return Releases(*(getattr(self, field.name)[kept] for field in fields(self)))
