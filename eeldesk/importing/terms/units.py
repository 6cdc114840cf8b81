"""Units as headers and cells write them, and the factors between them."""

import re
from dataclasses import dataclass
from functools import lru_cache

from eeldesk.core.recruits import GLASS_EEL_MASS_G
from eeldesk.core.table import Column
from eeldesk.core.text import Label, T, english
from eeldesk.importing.terms.vocabulary import known, meanings
from eeldesk.importing.terms.words import plain, words


@dataclass(frozen=True)
class Unit:
    dimension: str
    size: float
    label: Label
    spellings: str
    #: Whether it is common enough to be considered when a header names no unit.
    usual: bool = True


UNITS = {
    "mm": Unit("length", 1, "mm", "millimetre millimeter"),
    "cm": Unit("length", 10, "cm", "centimetre centimeter"),
    "m": Unit("length", 1e3, "m", "metre meter"),
    "km": Unit("length", 1e6, "km", "kms kilometre kilometer"),
    "inch": Unit("length", 25.4, T("inches"), "in inches pouce", usual=False),
    "ft": Unit("length", 304.8, T("feet"), "feet foot", usual=False),
    "mg": Unit("mass", 1e-3, "mg", "milligram milligramme", usual=False),
    "g": Unit("mass", 1, "g", "gr gram gramme"),
    "kg": Unit("mass", 1e3, "kg", "kgs kilo kilogram kilogramme"),
    "t": Unit("mass", 1e6, "t", "tonne ton"),
    "quintal": Unit("mass", 1e5, T("quintals (100 kg)"), "", usual=False),
    "kt": Unit("mass", 1e9, T("thousands of tonnes"), "", usual=False),
    "lb": Unit("mass", 453.59237, T("pounds"), "lbs pound", usual=False),
    "number": Unit(
        "count", 1, T("number of eels"), "n nb nbr nbre nr nombre count ind individu individual "
        "effectif numbers nombres numberofglasseels nombredecivelles nbdecivelles nbcivelles",
    ),
    "thousands": Unit("count", 1e3, T("thousands of eels"), "thousand millier x1000", usual=False),
    "millions": Unit("count", 1e6, T("millions of eels"), "million", usual=False),
    "m2": Unit("area", 1, "m²", ""),
    "ha": Unit("area", 1e4, "ha", "hectare"),
    "km2": Unit("area", 1e6, "km²", "sqkm"),
    "acre": Unit("area", 4046.8564224, T("acres"), "", usual=False),
    "m3": Unit("volume", 1, "m³", ""),
    "l": Unit("volume", 1e-3, T("litres"), "litre liter", usual=False),
    "hm3": Unit(
        "volume", 1e6, T("millions of m³"),
        "mm3 106m3 millionm3 millionsm3 millionsdem3 millionsofm3",
    ),
    "km3": Unit("volume", 1e9, "km³", "", usual=False),
    "%": Unit("share", 0.01, "%", "percent pct pourcent pourcentage percentage"),
    "fraction": Unit("share", 1, T("fraction (0 to 1)"), "01"),
    "c": Unit("celsius", 1, "°C", "degc celsius"),
    "f": Unit("fahrenheit", 1, "°F", "degf fahrenheit"),
    "index": Unit("index", 1, T("index"), "indice cpue"),
    "money": Unit("money", 1, T("units of currency"), ""),
    "kmoney": Unit("money", 1e3, T("thousands"), "", usual=False),
    "mmoney": Unit("money", 1e6, T("millions"), "", usual=False),
}  # fmt: skip
_FOREIGN = {code: [s for s, c in meanings("units").items() if c == code] for code in UNITS}
_SPELLED = {
    spelling + plural: code
    for code, unit in UNITS.items()
    for spelling in (code, *unit.spellings.split(), *_FOREIGN.get(code, ()))
    for plural in (("", "s") if len(spelling) > 2 else ("",))
} | dict.fromkeys(known("money"), "money")
_CURRENCY_SIGN = re.compile("[kM]?[€$£]")
_MULTIPLE_OF_MONEY = re.compile(r"(?<![^\W_])([kKM]) ?(?:[€$£]|(?i:eur|gbp))")
_PERIODS = {"j": "d", "jour": "d", "day": "d", "an": "y", "year": "y", "yr": "y", "annee": "y"}
_PERIODS |= {"heure": "h", "hour": "h", "sec": "s", "second": "s", "seconde": "s", "saison": "y"}
_PERIODS |= {"season": "y", "mois": "month"}
_PER = re.compile(r"/|\b(?:per|par|a)\b")
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_RATE_AT_END = re.compile(r"[\s_,]([^\W_]+\s*/[\w\s/.²³-]+)$")
_GLUED = re.compile(r"(.{3,}?)(mm|cm|km2|kg|m3|(?<=weight)g|(?<=poids)g)")
_OF_THE_CATCH = words("live product weight wet de of poids vif peso vivo lebendgewicht")
_CLAUSES = re.compile(r"[()\[\]:;]|[,.](?:\s|$)|\s[-–]\s")
_THOUSAND = re.compile(r"(?<![\d.,])1[\s.,'’]000(?![.,]?\d)")
_IN = ("in", "en", "em", "i")
_COUNTS = ("nombre", "nb", "nbre", "number", "numbers", "effectif", "effectifs", "count")


@lru_cache(maxsize=1024)
def unit_named(text: str) -> str | None:
    """A code of `UNITS`, a rate such as "kg/d", or None."""
    text = re.sub(r"^\s*(en|in)\s+", "", plain(_CURRENCY_SIGN.sub(" eur ", text)).replace("_", " "))
    if text.strip(" ()[]") == "%":
        return "%"
    top, *below = ("".join(words(part)) for part in _PER.split(text))
    if below and all(below) and top in _SPELLED:
        return "/".join([_SPELLED[top], *(_PERIODS.get(part, part) for part in below)])
    return None if below else _SPELLED.get(top)


def unit_in_cell(text: str) -> str | None:
    """The unit in a cell of a column of units, such as "Tonnes - live weight" or "Value (EUR)"."""
    if unit := unit_named(text):
        return unit
    said = words(text)
    if currency_in(text):
        return "money"
    for size in (3, 2, 1):
        unit, rest = unit_named(" ".join(said[:size])), said[size:]
        if unit and rest and all(word in _OF_THE_CATCH for word in rest):
            return unit
    unit = split_header(text)[1] if "(" in text else None
    return unit if unit in UNITS else None


def currency_in(text: str) -> str | None:
    """The first currency that ``text`` names."""
    named = (word for word in words(text) if word in known("money"))
    return next(iter(_CURRENCY_SIGN.findall(text)), None) or next(named, None)


@lru_cache(maxsize=4096)
def split_header(header: str) -> tuple[tuple[str, ...], str | None]:
    """The words of a header's name, and its unit. An unknown unit is given as it is written."""
    name = _BRACKETS.sub(" ", header)
    if currency_in(header):
        multiple = _MULTIPLE_OF_MONEY.search(header)
        said = words(_MULTIPLE_OF_MONEY.sub(" ", name))
        code = f"{multiple[1].lower()}money" if multiple else "money"
        return tuple(word for word in said if word not in known("money")), code
    for inside in _BRACKETS.findall(header):
        parts = [inside, *re.split("[,;]", inside)]
        if unit := next(filter(None, map(unit_named, parts)), None):
            return words(name), unit
        if re.search(r"10+\b|10\^", inside) or any(
            len(word) > 1 and word != "in" and word in _SPELLED for word in words(inside)
        ):
            return words(name), inside.strip()
    if (rate := _RATE_AT_END.search(name)) and (unit := unit_named(rate[1])):
        return _without_preposition(words(name[: rate.start()])), unit
    found = words(name)
    if "%" in name:
        return _without_preposition(found), "%"
    for size in (3, 2, 1):
        last = found[-size:]
        rate_text = f"{last[0]}/{last[1]}" if size == 2 == len(last) else ""
        is_rate = rate_text and last[1] in (*_PERIODS, "d", "h", "s", "ha", "km2", "m2", "m3")
        unit = unit_named(" ".join(last)) or (unit_named(rate_text) if is_rate else None)
        if len(found) > size and unit:
            return _without_preposition(found[:-size]), unit
    if found and (glued := _GLUED.fullmatch(found[-1])):
        return (*found[:-1], glued[1]), _SPELLED[glued[2]]
    if found and found[0] in _COUNTS:
        return found, "number"
    return found, unit_named(name) if len(name.strip()) > 1 else None


def _without_preposition(name: tuple[str, ...]) -> tuple[str, ...]:
    return name[:-1] if len(name) > 1 and name[-1] in _IN else name


def units_in_prose(text: str) -> dict[str, bool]:
    """The units that a title or a remark names, and whether each is plainly given as the unit.

    A unit that belongs to a figure or a rate, as in "2 kg" or "price per kg", does not count.
    """
    found: dict[str, bool] = {}
    for clause in _CLAUSES.split(_THOUSAND.sub("1000", text)):
        said, start = words(clause.replace("/", " per ")), 0
        while start < len(said):
            spelt = ((n, "".join(said[start : start + n])) for n in (3, 2, 1))
            size, name = next(((n, name) for n, name in spelt if name in _SPELLED), (1, ""))
            unit, before = _SPELLED.get(name, ""), said[start - 1] if start else ""
            start += size
            if not (is_physical(unit) or unit in ("thousands", "millions")) or name == "in":
                continue
            is_alone = not before and start >= len(said)
            if len(name) == 1:  # A single letter, such as G, may also be a life stage.
                is_named = name in clause.split() and (is_alone or before in _IN)
            else:
                is_free = UNITS[unit].usual and not re.fullmatch(r"\d{1,3}|per|par", before)
                is_named = is_alone or before in _IN or is_free
            if is_named:
                found[unit] = found.get(unit) or is_alone or before in _IN
    return found


def unit_in_title(title: str, column: Column) -> str | None:
    """The unit that a title such as "Captures (t)" or "Catches in tonnes" gives to ``column``."""
    said = _BRACKETS.findall(title) + re.findall(r"\b(?:en|in)\s+(\w{2,}|t\b|g\b)", title.lower())
    units = {unit for unit in map(unit_named, said) if unit}
    if own_unit(column):
        fitting = {u: sure for u, sure in units_in_prose(title).items() if factor(u, column)}
        units = set(fitting) if any(fitting.values()) else units
        units = {unit for unit in units if factor(unit, column) or not is_physical(unit)}
    return units.pop() if len(units) == 1 else None


def own_unit(column: Column) -> str | None:
    """The unit that a column stores, if it is one that headers may contradict."""
    if column.kind not in ("number", "integer") or column.unit_column:
        return None
    if not english(column.unit) and column.kind == "number" and column.maximum == 1:
        return "fraction"
    if column.name.endswith("_cost"):
        return "money"
    unit = unit_named(english(column.unit))
    return None if dimension_of(unit) == "money" else unit


def dimension_of(unit: str | None) -> str:
    """Of a unit, or of the top of a rate; "" if it is unknown."""
    top = UNITS.get((unit or "").partition("/")[0])
    return top.dimension if top else ""


def factor(unit: str, column: Column) -> float | None:
    """What turns values in ``unit`` into the column's; None if nothing does."""
    if unit == unit_named(str(column.unit)):  # This is the column's unit in the user's language.
        unit = own_unit(column) or unit
    top, _slash, per = unit.partition("/")
    own_top, _slash, own_per = (own_unit(column) or "").partition("/")
    source, target = UNITS.get(top), UNITS.get(own_top)
    # A table by year may well say "kg a year" for kilograms.
    if source is None or target is None or (per and per != (own_per or "y")):
        return None
    if source.dimension == target.dimension:
        return source.size / target.size
    if (top, own_top) == ("f", "c"):
        return 5 / 9
    if column.glass_eels and (source.dimension, target.dimension) == ("count", "mass"):
        return source.size * GLASS_EEL_MASS_G / target.size
    return None


def scaled(value: float, by: float) -> float:
    """Rounded, so that 35.3 cm is 353 mm and not 352.99999999999994."""
    return value if by == 1 else float(f"{value * by:.14g}")


def in_own_unit(value: float, unit: str, column: Column) -> float:
    """``value``, given in ``unit``, in the column's; unchanged if that does not convert."""
    by = factor(unit, column) or 1
    return round((value - 32) * by, 6) if unit == "f" and by != 1 else scaled(value, by)


def convertible(column: Column) -> list[str]:
    """The units that import can turn into the column's, its own included."""
    return [code for code in UNITS if factor(code, column)]


def is_physical(unit: str | None) -> bool:
    return unit in UNITS and UNITS[unit].dimension in ("length", "mass", "area", "volume")


def label_of(unit: str) -> Label:
    return UNITS[unit].label if unit in UNITS else unit
