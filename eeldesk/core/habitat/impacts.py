"""The human impacts on eels. Each is assessed, stated to be absent, or unknown."""

from typing import Literal

from eeldesk.core.text import T, Text

Impact = Literal[
    "glass_eel_fishing", "intakes", "fishing", "barriers", "turbines", "silver_fishing"
]

#: The impacts that have a loss of their own, in the order in which eels meet them.
LOSSES: dict[Impact, Text] = {
    "glass_eel_fishing": T("Glass eel fishing"),
    "intakes": T("Water intakes"),
    "fishing": T("Yellow and silver eel fishing"),
    "barriers": T("Barriers and other causes"),
    "turbines": T("Turbines"),
}
#: Silver eel fishing is part of "fishing". It stands apart where only yellow eels are assessed.
IMPACTS: dict[Impact, Text] = {**LOSSES, "silver_fishing": T("Silver eel fishing")}
IN_THE_ESTUARY: frozenset[Impact] = frozenset({"glass_eel_fishing", "intakes"})
IN_THE_HABITAT: frozenset[Impact] = frozenset({"fishing", "barriers"})
#: The impacts that make ΣF. The others make ΣH.
FISHING: frozenset[Impact] = frozenset({"glass_eel_fishing", "fishing", "silver_fishing"})
