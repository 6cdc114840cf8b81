"""Fixed names and default figures."""

from eeldesk.core.parameters import Choice
from eeldesk.core.text import T

STAGES = ("VB", "VIA0", "VIA1", "VIA2", "VIA3")

#: Beaulaton and Briand (2007), Table 1, concentration included.
FILTRATION_M3_DAY = {"pushnet_dam": 1.4e5, "pushnet_river": 1.4e4, "pushnet_large": 2.0e6}


WEEKDAYS = (
    Choice("monday", T("Monday")),
    Choice("tuesday", T("Tuesday")),
    Choice("wednesday", T("Wednesday")),
    Choice("thursday", T("Thursday")),
    Choice("friday", T("Friday")),
    Choice("saturday", T("Saturday")),
    Choice("sunday", T("Sunday")),
)
