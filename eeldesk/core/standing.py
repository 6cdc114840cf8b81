"""How far a value or a table can be trusted."""

from collections.abc import Collection
from typing import Literal

from eeldesk.core.text import Label, T, Text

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
    "tuned": T("provisional (adjusted)"),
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


#: The few words that stamp a result which rests on each.
STAMPS: dict[Standing, Text] = {
    "illustrative": T("illustrative data"),
    "simulated": T("simulated data"),
    "provisional": T("provisional defaults"),
    "unreliable": T("an unreliable estimate"),
}


def caveat(rests_on: Collection[Standing]) -> Label:
    """One sentence, without its full stop."""
    parts: list[Text] = []
    # Both kinds of made-up data mean the same to the reader, so one is named.
    if "illustrative" in rests_on:
        parts.append(T("illustrative data (not real)"))
    elif "simulated" in rests_on:
        parts.append(T("simulated data (not real)"))
    if "provisional" in rests_on:
        parts.append(T("some provisional defaults"))
    if "unreliable" in rests_on:
        parts.append(T("an estimate that is not reliable"))
    if len(parts) > 1:
        return T("These figures use {some} and {last}", some=parts[:-1], last=parts[-1])
    return T("These figures use {what}", what=parts[0]) if parts else ""
