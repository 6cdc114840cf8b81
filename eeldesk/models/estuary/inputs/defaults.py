"""Fixed names and default figures."""

from eeldesk.core.parameters import Choice
from eeldesk.core.text import T

STAGES = ("VB", "VIA0", "VIA1", "VIA2", "VIA3")
#: Briand et al. (2005): the shape of the gamma function for reaching each stage.
STAGE_SHAPES = {"VIA0": 0.267, "VIA1": 0.835, "VIA2": 1.560, "VIA3": 3.682}

#: Beaulaton and Briand (2007), Table 1, concentration included.
FILTRATION_M3_DAY = {"pushnet_dam": 1.4e5, "pushnet_river": 1.4e4, "pushnet_large": 2.0e6}

#: Provisional, from January to December.
MONTHLY_PERCENT = (27.0, 29.0, 23.0, 5.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 3.0, 13.0)
MONTHLY_TEMPERATURE_C = (7.0, 8.0, 10.0, 13.0, 16.0, 19.0, 21.0, 21.0, 18.0, 15.0, 11.0, 8.0)

MONTHS = (
    T("January"),
    T("February"),
    T("March"),
    T("April"),
    T("May"),
    T("June"),
    T("July"),
    T("August"),
    T("September"),
    T("October"),
    T("November"),
    T("December"),
)
WEEKDAYS = (
    Choice("monday", T("Monday")),
    Choice("tuesday", T("Tuesday")),
    Choice("wednesday", T("Wednesday")),
    Choice("thursday", T("Thursday")),
    Choice("friday", T("Friday")),
    Choice("saturday", T("Saturday")),
    Choice("sunday", T("Sunday")),
)
