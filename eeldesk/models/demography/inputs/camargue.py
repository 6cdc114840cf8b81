"""The Camargue lagoons: the tables and scenarios of Bevacqua et al. 2019."""

from eeldesk.core.kind import Preset
from eeldesk.core.scenarios import Measure, Scenario, ScenarioSet
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T

_YEARS = range(1993, 2010)
_INDEX = (
    *(0.2, 13.5, 4.5, 1.3, 3.5, 20.0, 5.2, 177.6, 0.3),
    *(12.3, 0.7, 5.3, 0.2, 2.3, 0.5, 4.7, 1.2),
)
_NETS = (120, 130, 210, 260, 240, 160, 60, 49, 190, 290, 290, 209)
#: Eels, kilograms and net-days in each year from 1993.
_SURVEY = {
    "Vaccarès": (
        *((381, 59.5, 30.7), (317, 59.9, 40.6), (268, 42.9, 31.3), (260, 27.4, 26.5)),
        *((2561, 84.0, 46.3), (8443, 132.3, 45.3), (882, 34.7, 42.0), (1155, 47.3, 45.8)),
        *((490, 28.8, 30.3), (404, 41.1, 28.6), (437, 30.9, 28.0), (620, 33.3, 35.9)),
        *((1790, 48.7, 25.2), (271, 28.0, 23.7), (313, 45.6, 24.3), (350, 58.5, 24.3)),
        (57, 11.5, 24.4),
    ),
    "Impériaux": (
        *(None, None, None, None, (1516, 44.6, 44.0), (1970, 29.8, 48.0), (653, 14.4, 46.8)),
        *((395, 19.6, 48.2), (489, 16.8, 27.1), (677, 31.8, 24.4), (123, 5.6, 24.4), None),
        *((1481, 30.8, 24.1), (121, 11.7, 24.2), (121, 8.3, 24.3), (108, 19.4, 24.1)),
        (37, 3.7, 24.3),
    ),
}


def _gates(year: int, month: int) -> int:
    blocked = any((first, 11) <= (year, month) <= (first + 1, 12) for first in (2003, 2007))
    return 5 if month in (1, 2, 11, 12) and not blocked else 0


TABLES = {
    "recruitment": Table.of(
        Origin(
            standing="published",
            note=T("Bevacqua et al. 2019, Table 1: glass eels caught by one net in a day"),
        ),
        year=_YEARS,
        value=_INDEX,
        unit=["index"] * len(_INDEX),
    ),
    "effort": Table.of(
        Origin(
            standing="illustrative",
            note=T(
                "Made up to match the published figures: 184 nets on average, with seasonal peaks"
            ),
        ),
        month=range(1, 13),
        nets=_NETS,
    ),
    "gates": Table.from_rows(
        ("year", "month", "gates"),
        [(year, month, _gates(year, month)) for year in _YEARS for month in range(1, 13)],
        Origin(
            standing="illustrative",
            note=T("Made up: open from November to February, except for two closures of 14 months"),
        ),
    ),
    "survey": Table.from_rows(
        ("year", "site", "number", "biomass_kg", "net_days"),
        [
            (year, site, *caught)
            for position, year in enumerate(_YEARS)
            for site, catches in _SURVEY.items()
            if (caught := catches[position])
        ],
        Origin(standing="published", note=T("Bevacqua et al. 2019, Table 2")),
    ),
}

PRESET = Preset(
    label=T("Camargue lagoons, 1993 to 2009 (loads their tables)"),
    values={"area_ha": 9200.0, "recruits_per_index": 7.76e6},
    tables=TABLES,
)

_NO_FISHING = Measure(kind="effort", values={"change": -100.0})
_NO_BARRIERS = (Measure(kind="gates"), Measure(kind="turbines"))

SCENARIOS = ScenarioSet(
    label=T("The cases compared in the Camargue study"),
    scenarios=(
        Scenario(name=T("Historical")),
        Scenario(name=T("No fishing, no barriers"), measures=(_NO_FISHING, *_NO_BARRIERS)),
        Scenario(
            name=T("French plan, no barriers"),
            measures=(
                Measure(
                    kind="closure", values={"stage": "yellow", "days": "07-15..08-31,10-15..12-31"}
                ),
                Measure(kind="closure", values={"stage": "silver", "days": "02-16..09-15"}),
                *_NO_BARRIERS,
            ),
        ),
        Scenario(
            name=T("Pristine state, for comparison"),
            measures=(
                Measure(kind="recruitment", values={"level": None}),
                _NO_FISHING,
                *_NO_BARRIERS,
            ),
        ),
    ),
)
