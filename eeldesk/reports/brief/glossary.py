"""The meaning of the words that a report uses."""

from collections.abc import Iterator

from eeldesk.core.text import T, Text, _

_MEANINGS: tuple[tuple[Text, Text], ...] = (
    (T("Glass eel"), T("the transparent young eel that arrives from the sea.")),
    (T("Yellow eel"), T("the eel that grows for years in a river, lake or lagoon.")),
    (T("Recruitment"), T("the glass eels that arrive in a year.")),
    (T("Stocking"), T("releasing young eels that were caught elsewhere.")),
    (T("Landings"), T("the weight of eels that fishers keep.")),
    (T("Cannot tell"), T("the data are complete enough for a verdict, but too imprecise.")),
    (T("No verdict"), T("something that the verdict needs is missing or not reliable.")),
    (T("Best estimate"), T("the result when every input has the value that was given.")),
    (
        T("Plausible range"),
        T("the lowest and highest values that an input could reasonably have."),
    ),
    (
        T("%S/R"),
        T(
            "estuary survival, or the glass eels that get through the estuary as a share of those "
            "that would with no fishing and no water intake."
        ),
    ),
    (T("ICES"), T("the International Council for the Exploration of the Sea.")),
)


def entries(written: str) -> Iterator[str]:
    """Those whose term is among the words ``written``."""
    written = written.casefold()
    for term, meaning in _MEANINGS:
        if str(term).casefold() in written:
            yield _("{name}: {value}", name=term, value=meaning)
