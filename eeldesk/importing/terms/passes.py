"""The number of a pass, in a header or a cell such as "Run 2", "2e passage" or "second"."""

import re
from functools import lru_cache

from eeldesk.importing.terms import vocabulary
from eeldesk.importing.terms.words import words

_GLUED = re.compile(r"([a-z]+)0?(\d)")


@lru_cache(maxsize=1024)
def numbered(text: str) -> tuple[int, tuple[str, ...]] | None:
    """The one pass number in ``text``, and its other words."""
    ordinals = vocabulary.ordinals()
    said: list[str] = []
    for word in words(text):
        glued = _GLUED.fullmatch(word)
        said += glued.groups() if glued else [word]
    found = [word for word in said if word in ordinals]
    if len(found) != 1:
        return None
    return ordinals[found[0]], tuple(word for word in said if word != found[0])


def speaks_of_catches(said: tuple[str, ...]) -> bool:
    """Whether the words beside a pass number say no more than pass, catch or eels."""
    headers = vocabulary.headers()
    usual = vocabulary.known("filler") | vocabulary.known("of_a_pass")
    usual = usual.union(*headers["pass"], *headers["catch"], *headers["count"])
    return usual.issuperset(said)
