"""How far a value or a table can be trusted."""

from typing import Literal

from eeldesk.core.text import T, Text

Standing = Literal[
    "published",
    "provisional",
    "tuned",
    "illustrative",
    "simulated",
    "setting",
    "user",
    "fitted",
    "unreliable",
]

STANDINGS: dict[Standing, Text] = {
    "published": T("published"),
    "provisional": T("provisional"),
    "tuned": T("provisional (tuned)"),
    "illustrative": T("illustrative"),
    "simulated": T("simulated"),
    "setting": T("setting"),
    "user": T("your own"),
    "fitted": T("fitted to your data"),
    "unreliable": T("from an unreliable fit"),
}

#: Standings that every result resting on them must disclose.
UNSURE: frozenset[Standing] = frozenset(
    {"provisional", "tuned", "illustrative", "simulated", "unreliable"}
)
