"""The words that import knows in several languages, from ``resources/vocabulary.toml``."""

import tomllib
from collections.abc import Mapping
from functools import cache
from typing import Any

from eeldesk.importing.terms.words import fold, words
from eeldesk.system.folders import bundled

Phrase = tuple[str, ...]
_ORDINALS = (
    "1st first 1er 1re 1ere 1e 1a 1o premier premiere primer primera primeira primo "
    "erster eerste forsta",
    "2nd second 2e 2a 2o segundo 2eme deuxieme segunda secondo zweiter tweede andra",
    "3rd third 3e 3a 3o tercer 3eme troisieme tercera terceira terzo dritter derde tredje",
    *("4th 4e 4eme 4a 4o", "5th 5e 5eme 5a 5o", "6th 6e 6eme 6a 6o"),
)
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi")


@cache
def ordinals() -> dict[str, int]:
    """The number that each figure, ordinal or Roman numeral up to six stands for."""
    found = {word: n for n, said in enumerate(_ORDINALS, 1) for word in said.split()}
    found |= {fold(e): int(n) for n, each in _file()["ordinals"].items() for e in _entries(each)}
    return found | {w: n for n, roman in enumerate(_ROMAN, 1) for w in (roman, str(n), f"0{n}")}


@cache
def _file() -> dict[str, Any]:
    return tomllib.loads(bundled("resources", "vocabulary.toml").read_text(encoding="utf-8"))


def _entries(listed: str | Mapping[str, str]) -> list[str]:
    texts = [listed] if isinstance(listed, str) else [t for k, t in listed.items() if k != "role"]
    return [entry.strip() for text in texts for entry in text.split(",")]


@cache
def headers() -> dict[str, frozenset[Phrase]]:
    """The headers of each subject, among them the numbered passes ``pass1`` to ``pass6``."""
    found = {name: set(map(words, _entries(each))) for name, each in _file()["headers"].items()}
    for n, (spelt, roman) in enumerate(zip(_ORDINALS, _ROMAN, strict=True), 1):
        found[f"pass{n}"] = {(*name, str(n)) for name in found["pass"]}
        found[f"pass{n}"] |= {(w, *name) for name in found["pass"] for w in spelt.split()}
        for name in found["pass"] - {("p",)}:
            found[f"pass{n}"] |= {(*name, roman), (roman, *name)}
        found[f"pass{n}"] |= {(str(n), *name) for name in found["pass"]}
    return {name: frozenset(phrases) for name, phrases in found.items()}


def role(subject: str) -> str:
    """The subject's role, such as "figure" or "group", as the file defines it. "" if unknown."""
    return _file()["headers"].get(subject, {}).get("role", "figure") if subject else ""


@cache
def known(kind: str) -> frozenset[str]:
    """A list of ``[words]``, folded."""
    return frozenset(map(fold, _entries(_file()["words"][kind])))


@cache
def meanings(section: str) -> dict[str, str]:
    """What each folded entry of a section stands for."""
    return {fold(e): name for name, each in _file()[section].items() for e in _entries(each)}


def months() -> list[list[str]]:
    """The twelve names in each language, folded."""
    return [list(map(fold, _entries(names))) for names in _file()["months"].values()]
