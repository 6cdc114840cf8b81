"""Cells that name a species, a life stage or a sex."""

import difflib
import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from eeldesk.core.table import Column
from eeldesk.importing.terms.vocabulary import known, meanings
from eeldesk.importing.terms.words import choice_named, fold, words

#: "unnamed" is a text that the vocabulary lacks, and "unclear" one that may well be the eel.
Species = Literal["eel", "other", "unnamed", "unclear"]
#: The codes by which a column's choices know each stage.
_CODES = {"glass": "g", "yellow": "y", "silver": "s", "both": "ys"}
#: G and A mean yellow in some languages. These other letters in a column point to such a language.
_FALSE_FRIENDS = {"g": {"a", "b"}, "a": {"p", "g"}}


@lru_cache(maxsize=1 << 14)
def species_named(text: str) -> Species:
    said, whole = set(words(text)), fold(text)
    if whole in known("eel") or whole in known("eel_code") or "anguillaanguilla" in whole:
        return "eel"
    if whole in known("no_fish") or not said.isdisjoint(known("other_species")):
        return "other"
    staged = {word for word in said if len(word) > 3 and word in meanings("stages")}
    rest = said - staged - known("eel") - known("european")
    if said & known("eel"):
        return "unclear" if rest and not stage_named(text) else "eel"
    if staged and not rest:
        return "eel"
    is_near = len(whole) > 4 and difflib.get_close_matches(
        whole, [*known("eel"), "anguillaanguilla", "europeaneel"], 1, 0.8
    )
    return "unclear" if is_near or not said else "unnamed"


def stage_named(text: str) -> str | None:
    """Glass, yellow, silver or both, from a word, an ICES code or a name such as "Silver eel"."""
    stages = meanings("stages")
    if fold(text) in stages:
        return stages[fold(text)]
    rest = [w for w in words(text) if w not in known("eel") and w not in known("european")]
    return None if known("eel").isdisjoint(words(text)) else stages.get("".join(rest))


def durif_stage(text: str) -> str | None:
    return meanings("durif").get(re.sub("^(durif|stage|stade)", "", fold(text)))


def stages_named(texts: Iterable[str], header: str = "") -> dict[str, str | None]:
    """The stage of each code of one column; None where the other codes make it ambiguous."""
    folded = {text: fold(text) for text in texts}
    codes = set(folded.values())
    # Alone, "I" may as well stand for "indeterminate".
    is_durif = "durif" in fold(header) or any(durif_stage(code) for code in codes - {"i"})
    found: dict[str, str | None] = {}
    for text, code in folded.items():
        if codes & _FALSE_FRIENDS.get(code, set()):
            found[text] = None
        elif stage := stage_named(text) or (durif_stage(text) if is_durif else None):
            found[text] = stage
    return found


def stage_choice(stage: str, column: Column) -> str | None:
    return choice_named(stage, column.choices) or choice_named(_CODES[stage], column.choices)


def holds_stages(column: Column) -> bool:
    """Whether a column is of life stages, and not, say, of pigment stages."""
    return column.name == "stage" and any(stage_choice(stage, column) for stage in _CODES)


def choice_of(text: str, column: Column) -> str | None:
    """The choice that ``text`` names, in any language."""
    if found := choice_named(text, column.choices):
        return found
    if holds_stages(column):
        return (stage := stage_named(text)) and stage_choice(stage, column)
    return (sex := meanings("sexes").get(fold(text))) and choice_named(sex, column.choices)
