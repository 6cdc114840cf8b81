"""The meaning of the words that a report uses."""

from collections.abc import Iterator

from eeldesk.core.text import T, Text, _

_MEANINGS: tuple[tuple[Text, Text], ...] = (
    (T("Glass eel"), T("the transparent young eel that arrives from the sea.")),
    (T("Yellow eel"), T("the eel that grows for years in a river, lake or lagoon.")),
    (T("Recruitment"), T("the glass eels that arrive in a year.")),
    (T("Stocking"), T("releasing young eels that were caught elsewhere.")),
    (T("Landings"), T("the weight of eels that fishers keep.")),
    (T("Input"), T("a figure that goes into the calculation, such as the area of water.")),
    (T("Best estimate"), T("the result when every input has its most likely value.")),
    (
        T("Plausible range"),
        T("the lowest and highest values that an input could reasonably have."),
    ),
    (
        T("Estuary survival"),
        T(
            "the glass eels that survive, as a percentage of those that would with no fishing and "
            "no water intake (%S/R)."
        ),
    ),
    (
        T("The Regulation"),
        T("the European regulation of 2007 on the recovery of the eel, No 1100/2007."),
    ),
    (T("ICES"), T("the International Council for the Exploration of the Sea.")),
)
_VERDICTS = (
    (
        T("Cannot tell"),
        T("the data are too imprecise to say “met” or “not met”."),
    ),
    (T("No verdict"), T("something that the verdict needs is missing or not reliable.")),
)


def entries(written: str) -> Iterator[str]:
    """Those whose term is among the words ``written``. A verdict is named only if it was given."""
    folded = written.casefold()
    used = [each for each in _MEANINGS if str(each[0]).casefold() in folded]
    used += [each for each in _VERDICTS if str(each[0]) in written]
    return (_("{name}: {value}", name=term, value=meaning) for term, meaning in used)
