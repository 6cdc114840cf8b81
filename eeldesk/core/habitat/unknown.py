"""The impacts that nobody has assessed, and what they leave unknown of each figure.

The models compute as if such an impact killed no eel. What they give is then only a bound, and
everything that shows a figure asks `Unknown` which bound it is.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.impacts import FISHING, IMPACTS, Impact
from eeldesk.core.text import Label, T, Text
from eeldesk.core.verdict import REQUIRED_PERCENT

#: The impacts that each mortality counts.
CAUSES_OF = {"sum_a": frozenset(IMPACTS), "sum_f": FISHING, "sum_h": frozenset(IMPACTS) - FISHING}
_BBEST = ("bbest_kg", "bbest_percent")
_NIL = 1e-9


@dataclass(frozen=True)
class Unknown:
    """Figures are named as in a basin's indicators. It is false if every impact is known."""

    impacts: tuple[Impact, ...] = ()
    #: Whether the data were taken after one of them had acted, as a river's surveys are after the
    #: glass eel fishery. Its loss is then missing from Bbest, and looks like poor recruitment.
    hides_bbest: bool = False

    @classmethod
    def of_all(cls, parts: Iterable["Unknown"]) -> "Unknown":
        parts = list(parts)
        impacts = tuple(each for each in IMPACTS if any(each in part.impacts for part in parts))
        return cls(impacts, any(part.hides_bbest for part in parts))

    def __bool__(self) -> bool:
        return bool(self.impacts)

    @property
    def names(self) -> list[Text]:
        return [IMPACTS[impact] for impact in self.impacts]

    @property
    def request(self) -> Text:
        """What to ask of the user, once the impacts have been named."""
        return T("Give a figure for each unknown impact, or tick it as absent.")

    def lacks_a_cause(self, name: str) -> bool:
        """Whether it is a mortality that leaves out an unknown impact."""
        return not CAUSES_OF.get(name, frozenset()).isdisjoint(self.impacts)

    def bound(self, name: str) -> Text | None:
        """The words that make the figure a bound, or None if it is an estimate."""
        if name in CAUSES_OF or name in _BBEST:
            is_least = self.hides_bbest if name in _BBEST else self.lacks_a_cause(name)
            return T("at least") if is_least else None
        if not self or name == "b0_kg":
            return None
        # "At most 23%" would read as the top of the interval, and so as a verdict.
        return T("at most") if "probability" in name else T("unknown impacts not deducted")

    def label(self, name: str, label: Label) -> Label:
        bound = self.bound(name)
        return T("{name}, {bound}", name=label, bound=bound) if bound else label

    def amount(self, name: str, amount: Label) -> Label:
        """For a sentence, such as "at least 0.4"."""
        bound = self.bound(name)
        if bound and name not in (*CAUSES_OF, *_BBEST):
            return T("{amount} ({bound})", amount=amount, bound=bound)
        return T("{bound} {amount}", bound=bound, amount=amount) if bound else amount

    def noted(self, sentence: Label) -> Label:
        """A sentence that gives an escapement, and what it leaves out."""
        more = T("That is before any loss to the unknown impacts.")
        return T("{first} {second}", first=sentence, second=more) if self else sentence

    def rate(self, name: str, values: Floats) -> Floats:
        """A mortality has no value, rather than 0, while one of its causes is unknown."""
        nothing_seen = self.lacks_a_cause(name) and (np.abs(values[0]) < _NIL).all()
        return np.nan * values if nothing_seen else values

    def probability(self, percent: Floats) -> Floats:
        """A probability of meeting the target is not shown where it would read as "met"."""
        return np.where(bool(self) & (percent >= REQUIRED_PERCENT), np.nan, percent)


ALL_KNOWN = Unknown()
