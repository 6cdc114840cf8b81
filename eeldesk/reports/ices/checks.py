"""What the working group refuses when it loads an annex into its database.

These are the rules of ``load_biomass`` and ``load_mortality_rates`` in the working group's data
integration (ices-eg/wg_WGEEL), with the types that today's annexes list.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from eeldesk.core.text import Label, T
from eeldesk.reports.ices.annex import COUNTRY, MISSING, TYPE, UNIT, VALUE, YEAR, Row, key_of

_TYPES = ("b0_kg", "bbest_kg", "bcurrent_kg", "b_current_without_stocking_kg")
_TYPES_OF_MORTALITY = ("suma", "sumf", "sumh")
_MISSING_CODES = ("NC", "NP", "NR")


def habitat_columns(row: Row) -> list[str]:
    return [header for header in row if "_perc_" in header]


def faults(rows: Sequence[Row], units: Collection[str] = ()) -> list[Label]:
    """Each fault once. ``units`` are the codes that the annex lists, if it lists any."""
    found = [fault for row in rows for fault in (*_of_settings(row, units), *_of_figure(row))]
    if len(countries := sorted({row[COUNTRY] for row in rows} - {None})) > 1:
        text = T("An annex is for one country, but the basins are in {names}.", names=countries)
        found.append(text)
    if repeated := [key for key, n in Counter(map(key_of, rows)).items() if n > 1 and key[2]]:
        found.append(T("There are two figures for {key}.", key=list(map(str, repeated[0]))))
    return list({str(fault): fault for fault in found}.values())


def _of_settings(row: Row, units: Collection[str]) -> Iterator[Label]:
    """The faults that the user mends in the basin's parameters."""
    if not row[UNIT] or not row[COUNTRY]:
        yield T(
            "Give each basin’s unit code and country, under “ICES data call” in its parameters."
        )
    elif units and row[UNIT] not in units:
        yield T(
            "“{code}” is not among the annex’s unit codes. Correct it under “ICES data call” in "
            "the basin’s parameters.",
            code=row[UNIT],
        )
    shares = [row[header] for header in habitat_columns(row)]
    if not all(
        each == "NP" or (isinstance(each, int | float) and 0 <= each <= 100) for each in shares
    ):
        yield T(
            "For each of the four habitat types, give the share that is assessed or say that the "
            "unit has none, under “ICES data call” in the basin’s parameters."
        )


def _of_figure(row: Row) -> Iterator[Label]:
    value, code = row[VALUE], row[MISSING]
    is_sound = row[TYPE] in (*_TYPES, *_TYPES_OF_MORTALITY) and isinstance(row[YEAR], int)
    if value is None:
        is_sound &= code in _MISSING_CODES
        is_sound &= all(row[header] in (0, "NP") for header in habitat_columns(row))
    else:
        is_sound &= code is None and 0 <= value < float("inf")
    if not is_sound:
        yield T("ICES would refuse the row for {key}.", key=list(map(str, key_of(row))))
