"""Columns that several of the estuary's tables share."""

from eeldesk.core.table import Column, amount_with_gaps, optional_amount
from eeldesk.core.text import T

AREA_WORDS = ("zone", "secteur", "sector", "reach", "tronçon", "site", "area name")
GEAR_WORDS = ("engin", "métier", "engin de pêche", "fishery", "pêcherie", "gear name")
_CATCH_WORDS = (
    "catch",
    "catches",
    "landings",
    "capture",
    "captures",
    "prises",
    "débarquements",
    "value",
    "valeur",
    "poids",
    "weight",
    "quantité",
)
RECRUIT_WORDS = ("recruitment", "recrutement", "recruits", "recrues", "glass eels", "civelles")

DATE = Column(
    name="date",
    label=T("Date"),
    help=T("The day."),
    kind="date",
    synonyms=("day", "jour", "nuit", "night", "date de pêche", "date de mesure"),
)
SEASON = Column(
    name="season",
    label=T("Season"),
    kind="year",
    help=T("The year in which the season ends: 1999 for 1998/1999."),
    synonyms=("saison", "year", "année", "an", "campagne", "saison de pêche"),
)
AREA = Column(
    name="area",
    label=T("Area of the estuary"),
    kind="text",
    help=T("A name from the table of areas. Leave it blank for the whole estuary."),
    synonyms=AREA_WORDS,
    required=False,
    refers_to=("areas", "area"),
)
GEAR = Column(
    name="gear",
    label=T("Gear"),
    kind="text",
    help=T("A name from the table of gears. Leave it blank for all fisheries together."),
    synonyms=GEAR_WORDS,
    required=False,
    refers_to=("gears", "gear"),
)
SALINITY = optional_amount(
    name="salinity",
    label=T("Salinity"),
    help=T("0 is fresh water and 35 the sea."),
    synonyms=("salinité", "sal", "psu", "salinity psu"),
    maximum=60,
)
CATCH = amount_with_gaps(
    name="catch_kg",
    label=T("Catch"),
    help=T("The mass of glass eels landed."),
    unit="kg",
    glass_eels=True,
    synonyms=_CATCH_WORDS,
    maximum=1e9,
)
