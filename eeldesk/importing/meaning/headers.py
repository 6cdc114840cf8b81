"""Which of a table's columns a header names."""

from collections.abc import Sequence
from functools import lru_cache

from eeldesk.core.table import Column
from eeldesk.core.text import english, language
from eeldesk.importing.meaning.units import factor, is_physical, split_header
from eeldesk.importing.values.words import fold, words

#: How a header can name a column, from the surest.
EXACT, LABEL, SYNONYM, ALIAS, REWORDED = 0, 1, 2, 3, 9
_FILLERS = frozenset(
    words(
        "de des du d la le les l of the nom name code total totale eel eels anguille anguilles "
        "individu individus poisson poissons fish peche pechees capture capturees prelevement "
        "echantillonnage sampling sample caught observed measured mesuree mesurees"
    )
)


@lru_cache(maxsize=512)
def _names(column: Column, _language: str) -> dict[tuple[str, ...], int]:
    own = [column.name, english(column.label), str(column.label)]
    if str(column.unit):
        own += [f"{own[1]} ({english(column.unit)})", f"{own[2]} ({column.unit})"]
    names = {}
    for rank, texts in ((SYNONYM, column.synonyms), (LABEL, own)):
        for text in texts:
            names[words(text)] = rank
            stem, unit = split_header(text)
            if is_physical(unit) or "/" in (unit or "") or unit in ("%", "c"):
                names[stem] = rank
    return names | {words(column.name): EXACT}


@lru_cache(maxsize=512)
def _folded_names(column: Column, _language: str) -> dict[str, int]:
    ranked = sorted(_names(column, _language).items(), key=lambda item: -item[1])
    return {"".join(name): rank for name, rank in ranked}


def rank_of(header: str, column: Column, aliases: Sequence[str] = ()) -> int | None:
    """How surely ``header`` names ``column``: lower is surer, and None is not at all."""
    names = _folded_names(column, language())
    whole = fold(header)
    if whole in names:
        return names[whole]
    for position, alias in enumerate(aliases):
        if alias in names:
            return ALIAS + position
    stem, unit = split_header(header)
    if aliases or not stem or not _may_have(unit, column):
        return None
    joined = "".join(stem)
    for spelling in (joined, joined.removesuffix("s"), f"{joined}s"):
        if spelling in names and (spelling == joined or len(spelling) > 3):
            return max(names[spelling], LABEL)
    spelled = _names(column, language())
    vocabulary = _FILLERS.union(*spelled)
    if vocabulary.issuperset(stem) and any(name and set(name) <= set(stem) for name in spelled):
        return REWORDED
    return None


def _may_have(unit: str | None, column: Column) -> bool:
    if column.kind not in ("number", "integer"):
        return unit is None
    counts = not english(column.unit) and (
        column.kind == "integer" or split_header(column.name)[1] == "number"
    )
    return not (counts and (is_physical(unit) or unit == "%"))


def resembles(header: str, column: Column) -> bool:
    """Whether ``header`` might name a column of numbers, so that it is worth asking."""
    stem, unit = split_header(header)
    if is_physical(unit) and factor(unit or "", column):
        return True
    names = _names(column, language())
    return _may_have(unit, column) and any(name and stem[: len(name)] == name for name in names)
