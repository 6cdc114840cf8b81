"""Days, months, years and seasons, as people write them."""

import datetime as dt
import re
from functools import lru_cache
from typing import Literal

from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.terms import vocabulary
from eeldesk.importing.terms.words import plain
from eeldesk.importing.values.numbers import read_number

Order = Literal["day-first", "month-first", "year-first"]
TIME_KINDS = ("year", "month", "date")

_MONTHS = {
    name[:size]: number
    for names in vocabulary.months()
    for number, name in enumerate(names, 1)
    for size in range(3, len(name) + 1)
    if name[:size] != "jui"
} | {"mrt": 3, "mrz": 3}
_WEEKDAY = re.compile(
    r"^((mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|(lun|mercre|jeu|vendre|same)di|mardi"
    r"|dimanche|lun|mer|jeu|ven|sam|dim)\b[., ]*"
)
_TIME = re.compile(r"[t ]+\d{1,2}[:h]\d\d(:\d\d([.,]\d+)?)? ?(am|pm)? ?(z|utc|[-+]\d\d:?(\d\d)?)?$")
_SEASON = re.compile(r"(?:[a-z]+ ?)?(\d{4}|\d\d) ?[-/–_.] ?(\d{4}|\d\d)")
_NAMED_YEAR = re.compile(
    r"(?:x|y|an|annee|year|saison|season|campagne)[ _]?(\d{4})|\[?(\d{4})(?:\]| ?\*+)"
)
_EPOCHS = {1900: dt.date(1899, 12, 30), 1904: dt.date(1904, 1, 1)}
#: Day numbers from 1927 to 2119. Smaller numbers are more likely years, or mistakes.
_SERIALS = (10_000, 80_000)


@lru_cache(maxsize=1 << 16)
def _parts(text: str) -> tuple[str, ...]:
    text = _TIME.sub("", _WEEKDAY.sub("", plain(text).strip().removeprefix("'")))
    text = re.sub(r"(?<=\d)(er|st|nd|rd|th)\b|^x(?=\d)|\bde\b", "", text)
    return () if re.search(r"[^\w\s/.,–-]", text) else tuple(re.findall(r"[0-9]+|[^\W\d_]+", text))


def _year(digits: str) -> int | None:
    """A two-digit year is read as the latest such year, up to next year."""
    if not digits.isdecimal() or len(digits) not in (2, 4):
        return None
    latest = dt.date.today().year + 1
    return int(digits) if len(digits) == 4 else latest - (latest - int(digits)) % 100


def serial(raw: Raw) -> float | None:
    """The cell's number, if it could be a spreadsheet's count of days."""
    number = read_number(raw)
    return number.value if number and _SERIALS[0] <= number.value < _SERIALS[1] else None


def read_date(raw: Raw, order: Order = "day-first", epoch: int = 1900) -> dt.date | None:
    if isinstance(raw, dt.date):
        return dt.date(raw.year, raw.month, raw.day)
    if (days := serial(raw)) is not None:
        return _EPOCHS[epoch] + dt.timedelta(int(days))
    parts = _parts(as_text(raw))
    if len(parts) == 1 and len(parts[0]) == 8:
        parts = (parts[0][:4], parts[0][4:6], parts[0][6:])
    if len(parts) != 3:
        return None
    if parts[0].isdecimal() and (len(parts[0]) == 4 or order == "year-first"):
        year, month, day = parts
    elif parts[0] in _MONTHS or (order == "month-first" and parts[1] not in _MONTHS):
        month, day, year = parts
    else:
        day, month, year = parts
    try:
        return dt.date(_year(year) or 0, _MONTHS.get(month) or int(month), int(day))
    except (ValueError, OverflowError):
        return None


def is_hour(raw: Raw) -> bool:
    if isinstance(raw, str):
        return _TIME.fullmatch(f" {raw.strip().lower()}") is not None
    return isinstance(raw, dt.time | dt.timedelta)


def has_short_year(raw: Raw) -> bool:
    """Whether a date or a season gives its year in two digits."""
    parts = _parts(raw) if isinstance(raw, str) else ()
    return len(parts) > 1 and not any(len(part) == 4 and part.isdecimal() for part in parts)


def read_year_and_month(raw: Raw) -> tuple[int, int] | None:
    """From "2020-01", "01/2020", "janvier 2020" or "janv.-20"."""
    parts = _parts(raw) if isinstance(raw, str) else ()
    if len(parts) != 2 or read_number(raw):
        return None
    for month, year in (parts, parts[::-1]):
        if month in _MONTHS and (full := _year(year)):
            return full, _MONTHS[month]
        if month.isdecimal() and year.isdecimal() and len(year) == 4 and len(month) <= 2:
            return (int(year), int(month)) if 1 <= int(month) <= 12 else None
    return None


def read_season(raw: Raw) -> int | None:
    """The year in which a season such as "1998/1999" or "1998-99" ends."""
    parts = _SEASON.fullmatch(plain(raw).strip()) if isinstance(raw, str) else None
    if not parts or ("." in parts[0] and len(parts[2]) == 2):
        return None
    end = (_year(parts[1]) or 0) + 1
    return end if parts[2] in (str(end), f"{end % 100:02}") else None


def read_year(raw: Raw) -> int | None:
    """A year or a season, but not a date."""
    if season := read_season(raw):
        return season
    named = _NAMED_YEAR.fullmatch(plain(raw).strip()) if isinstance(raw, str) else None
    number = read_number(named[1] or named[2] if named else raw)
    if number is None or number.unit:
        return None
    year = round(number.value * 1000) if number.unclear else number.value
    return int(year) if year == int(year) and 1800 <= year <= 2300 else None


def read_month(raw: Raw) -> int | None:
    """A month's name or number, but not a date."""
    parts = _parts(as_text(raw))
    if parts and parts[-1] in _MONTHS and len(parts) == 1:
        return _MONTHS[parts[0]]
    if len(parts) == 2 and parts[0] in ("m", "mois", "month"):
        raw = parts[1]
    number = read_number(raw)
    return int(number.value) if number and number.value in range(1, 13) else None


def read_dated(raw: Raw) -> dt.date | tuple[int, int] | None:
    """A day, or a year and a month, that is written as such and not as a bare number."""
    if read_number(raw):
        return None
    return read_date(raw) or read_date(raw, "month-first") or read_year_and_month(raw)
