"""Comparing names regardless of case, accents, spacing and punctuation."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from eeldesk.core.parameters import Choice
from eeldesk.core.text import english

_LIGATURES = str.maketrans({"œ": "oe", "æ": "ae", "ø": "o", "ł": "l", "♀": "female", "♂": "male"})
_CONTROLS = re.compile(r"\x1b\[[\d;]*m|_x000D_|[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff\ufffe\uffff]")


def plain(text: str) -> str:
    """Lower case, without accents."""
    spread = unicodedata.normalize("NFKD", text.casefold().translate(_LIGATURES))
    return "".join(sign for sign in spread if not unicodedata.combining(sign))


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+", plain(re.sub(r"\b[nN]\s?[°º]", "numero ", text))))


def fold(text: str) -> str:
    return "".join(words(text)) or text.strip()


def tidy(text: str) -> str:
    """A name on one line, with single spaces, composed accents and nothing invisible."""
    return " ".join(unicodedata.normalize("NFC", _CONTROLS.sub("", text)).split())


def choice_named(text: str, choices: Iterable[Choice]) -> str | None:
    """The value of the choice that ``text`` spells, exactly or else loosely."""
    listed = tuple(choices)
    if any(choice.value == text for choice in listed):
        return text
    wanted = fold(text)
    for names_of in (
        lambda choice: (choice.value,),
        lambda choice: (english(choice.label), str(choice.label), *choice.synonyms),
    ):
        for choice in listed:
            if wanted in map(fold, names_of(choice)):
                return choice.value
    return None
