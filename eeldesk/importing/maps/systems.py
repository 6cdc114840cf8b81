"""Coordinates into longitude and latitude, with a question wherever their system is in doubt."""

import re
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from eeldesk.core.arrays import Flags, Floats
from eeldesk.core.grids import USUAL
from eeldesk.core.parameters import Choice
from eeldesk.core.text import Label, T
from eeldesk.importing.questions import NONE, Doubt, Interview

WGS84 = "EPSG:4326"
#: West, south, east and north.
Box = tuple[float, float, float, float]
_EARTH: Box = (-180, -90, 180, 90)
_RANGE_OF_THE_EEL: Box = (-32, 26, 45, 72)
#: Grids are often used some way beyond the area for which they were made.
_MARGIN_DEGREES = 8


class System:
    """A coordinate system. Raises `ValueError` if it is unknown, or names a file of corrections."""

    def __init__(self, name: str) -> None:
        self.label, self.in_degrees, self.box = "WGS 84", True, _EARTH
        self._transform: Callable[..., tuple[Floats, Floats]] = lambda x, y: (x, y)
        if name == WGS84:
            return
        import pyproj

        if re.search(r"PARAMETERFILE|grids|\binit\s*=|\bfile\s*=", name, re.IGNORECASE):
            raise ValueError(name)
        pyproj.network.set_network_enabled(False)
        try:
            crs = pyproj.CRS(name).to_2d()
            self._transform = pyproj.Transformer.from_crs(crs, WGS84, always_xy=True).transform
        except pyproj.exceptions.ProjError as error:
            raise ValueError(name) from error
        if not (crs.is_geographic or crs.is_projected) or "undefined" in crs.name.lower():
            raise ValueError(name)
        self.label, self.in_degrees = crs.name, crs.is_geographic
        if crs.area_of_use and crs.area_of_use.west < crs.area_of_use.east:
            self.box = crs.area_of_use.bounds

    def degrees(self, xy: Floats) -> Floats:
        return np.column_stack(self._transform(xy[:, 0], xy[:, 1]))

    def covers(self, xy: Floats) -> bool:
        points = self.degrees(xy)
        return bool((inside(points, self.box, _MARGIN_DEGREES) & inside(points)).all())


@lru_cache(maxsize=16)
def _system(name: str | None) -> System | None:
    try:
        return System(name) if name else None
    except ValueError:
        return None


def inside(points: Floats, box: Box = _EARTH, margin: float = 0) -> Flags:
    low, high = np.array(box[:2]) - margin, np.array(box[2:]) + margin
    found: Flags = ((points >= low) & (points <= high)).all(1)
    return found


def in_degrees(
    xy: Floats, declared: str | None, subject: Label, interview: Interview, optional: bool = False
) -> Floats | None:
    """None while a question is open, or if ``optional`` coordinates are left out.

    ``subject`` names the layer or the columns, and its first feature or row.
    """
    middle = np.median(xy[np.isfinite(xy).all(1)], axis=0, keepdims=True)
    system = _system(declared)
    reason = _reason_to_doubt(system, middle, subject)
    if reason or interview.given("crs"):
        system = _asked(reason, interview, optional, declared)
        if system and (reason := _reason_to_doubt(system, middle, subject)):
            interview.reopen("crs", "", reason)
            return None
    if system is None:
        return None

    def is_likely(point: Floats) -> bool:
        return system.covers(point) and bool(inside(system.degrees(point), _RANGE_OF_THE_EEL)[0])

    seems_swapped = is_likely(middle[:, ::-1]) and not is_likely(middle)
    if seems_swapped or not system.covers(middle) or interview.given("axes"):
        text = T(
            "{subject}: longitude and latitude seem to be swapped. As they stand, they fall "
            "outside the range of the European eel.",
            subject=subject,
        )
        choices = [Choice("swap", T("Swap them back")), Choice("keep", T("Keep them as they are"))]
        label, guess = T("Longitude and latitude"), "swap" if optional else None
        answer = interview.settle(Doubt("axes", label, choices, text, guess=guess))
        if answer is None:
            return None
        if answer == "swap":
            interview.tell("axes", T("Longitude and latitude were swapped back."))
            xy = xy[:, ::-1]
    return system.degrees(xy)


def _reason_to_doubt(system: System | None, middle: Floats, subject: Label) -> Label:
    if system is None:
        return T(
            "{subject}: no known coordinate system is named. A Shapefile names it in its .prj "
            "file. Which is it?",
            subject=subject,
        )
    about = {"subject": subject, "system": system.label, "x": middle[0, 0], "y": middle[0, 1]}
    like_degrees = inside(middle)[0] or inside(middle[:, ::-1])[0]
    if system.in_degrees and not like_degrees:
        return T(
            "{subject}: coordinates such as {x:.0f} and {y:.0f} are not degrees. They may be "
            "metres. Which is their coordinate system?",
            **about,
        )
    if not system.in_degrees and like_degrees:
        return T(
            "{subject}: coordinates such as {x:.3f} and {y:.3f} look like degrees, but {system} "
            "is in metres. Which is their coordinate system?",
            **about,
        )
    if not (system.covers(middle) or system.covers(middle[:, ::-1])):
        return T(
            "{subject}: coordinates such as {x:.0f} and {y:.0f} fall far outside the area of "
            "{system}. Which is their coordinate system?",
            **about,
        )
    return ""


def _asked(
    reason: Label, interview: Interview, optional: bool, declared: str | None
) -> System | None:
    """A script may answer with any EPSG code. An earlier file's answer never overrules a system
    that this file names and that fits it."""
    if not reason and "crs" not in interview.options.answers:
        return _system(declared)
    names = dict(USUAL)
    said = re.fullmatch(r"(?:epsg\W?)?(\d{4,6})", interview.given("crs") or "", re.IGNORECASE)
    if said and (system := _system(f"EPSG:{said[1]}")):
        names.setdefault(int(said[1]), system.label)
    choices = [Choice(f"EPSG:{n}", f"{name} (EPSG:{n})", (str(n),)) for n, name in names.items()]
    if optional:
        choices.insert(0, Choice(NONE, T("Not known: find it from the map")))
    doubt = Doubt("crs", T("Coordinate system"), choices, reason, guess=NONE if optional else None)
    answer = interview.settle(doubt)
    if answer == NONE:
        interview.tell(
            "crs", T("The coordinates are not in degrees. The river’s map will tell their system.")
        )
    return None if answer in (None, NONE) else _system(answer)
