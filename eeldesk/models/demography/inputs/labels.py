"""Words and units that several parts of the model share."""

from eeldesk.core import days
from eeldesk.core.parameters import Choice
from eeldesk.core.text import T

#: Yellow or silver, then undifferentiated, female or male. Arrays follow this order.
CLASSES = {
    "YU": T("Yellow, sex not yet set"),
    "YF": T("Yellow females"),
    "YM": T("Yellow males"),
    "SF": T("Silver females"),
    "SM": T("Silver males"),
}
SEX_LABELS = {"female": T("Females"), "male": T("Males")}

MONTHS = tuple(Choice(str(number), name) for number, name in enumerate(days.MONTHS, 1))

EELS_HA = T("eels/ha")
KG_YEAR = T("kg a year")
PER_YEAR = T("per year")
PAPER = "Bevacqua et al. 2019"
