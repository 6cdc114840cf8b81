"""The national survey exports that import knows, from ``resources/exports.toml``."""

import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

from eeldesk.importing.terms.words import plain, words
from eeldesk.system.folders import bundled


@dataclass(frozen=True, kw_only=True)
class RowRule:
    """The values of one column whose rows are used."""

    title: str
    keep: str = ""
    drop: str = "$^"

    def keeps(self, text: str) -> bool:
        said = plain(text)
        return not said or bool(re.search(self.keep, said) and not re.search(self.drop, said))


@dataclass(frozen=True, kw_only=True)
class Export:
    """A known export, with the headers that one file has for it."""

    name: str
    #: The header of each column that the export describes.
    titles: Mapping[str, str]
    units: Mapping[str, str]
    answers: Mapping[str, str]
    rows: Sequence[RowRule]


@cache
def _profiles() -> dict[str, Any]:
    return tomllib.loads(bundled("resources", "exports.toml").read_text(encoding="utf-8"))


def export_with(headers: Iterable[str]) -> Export | None:
    spelt = {"_".join(words(header)): header for header in headers}

    def first(*patterns: str) -> str | None:
        return next(
            (h for p in patterns for name, h in spelt.items() if re.fullmatch(p, name)), None
        )

    for profile in _profiles().values():
        kinds = profile["kinds"].values()
        if all(map(first, profile["signs"])) and any(all(map(first, kind)) for kind in kinds):
            titles = {name: first(*patterns) for name, patterns in profile["columns"].items()}
            rules = [dict(rule) for rule in profile["rows"]]
            return Export(
                name=profile["name"],
                titles={name: title for name, title in titles.items() if title},
                units=profile["units"],
                answers=profile["answers"],
                rows=[
                    RowRule(title=t, **rule) for rule in rules if (t := first(rule.pop("header")))
                ],
            )
    return None
