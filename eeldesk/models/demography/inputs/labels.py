"""Words and units that several parts of the model share."""

from eeldesk.core.parameters import Choice
from eeldesk.core.text import T

#: Yellow or silver, then undifferentiated, female or male. Arrays follow this order.
CLASSES = {
    "YU": T("Yellow, undifferentiated"),
    "YF": T("Yellow females"),
    "YM": T("Yellow males"),
    "SF": T("Silver females"),
    "SM": T("Silver males"),
}
SEX_LABELS = {"female": T("Females"), "male": T("Males")}

MONTHS = (
    Choice("1", T("January")),
    Choice("2", T("February")),
    Choice("3", T("March")),
    Choice("4", T("April")),
    Choice("5", T("May")),
    Choice("6", T("June")),
    Choice("7", T("July")),
    Choice("8", T("August")),
    Choice("9", T("September")),
    Choice("10", T("October")),
    Choice("11", T("November")),
    Choice("12", T("December")),
)

EELS_HA = T("eels/ha")
KG_YEAR = T("kg a year")
PER_YEAR = T("per year")
PAPER = "Bevacqua et al. 2019"
