"""The classes of a map's features. Each is one entry of its legend, and has one look."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Integers
from eeldesk.core.figures import Map, MapValues
from eeldesk.core.text import _, format_number, with_unit
from eeldesk.figures import palette

Symbol = Literal["line", "lake", "circle", "square", "triangle", "diamond", "x"]

_MOST_COLOURS = 6
#: The diameters of barriers in pixels, from those that kill least.
_DIAMETERS = (5, 9, 13, 19)
#: Their colours on light paper, then on dark. A workbook's legend shows these, and not the sizes.
_ORANGES = (
    ("#f2b27e", "#ec8636", "#c94f00", "#8a2c00"),
    ("#9a5a2c", "#cf6a24", "#ff8a3c", "#ffc39a"),
)
#: The colours of the water from least to most, on light paper and then on dark. More stands out
#: more from the paper. They differ in hue too, since dark shades look alike on a thin line.
_WATERS = (
    ((150, 205, 50), (0, 160, 205), (160, 50, 205), (30, 5, 50)),
    ((160, 80, 215), (50, 150, 255), (60, 210, 130), (253, 231, 37)),
)
#: Beyond this many barriers, they are drawn smaller so that the river still shows.
_CROWD = 150
_LEFT_OUT = 3


@dataclass(frozen=True)
class Key:
    label: str
    symbol: Symbol
    colour: str
    #: The layer of the map, and which of its features.
    layer: Literal["water", "barriers", "sites", "mouth"]
    members: Flags
    size: int = 9
    #: What the entries of a scale measure.
    heading: str = ""
    #: The colour inside an outline.
    fill: str = ""


def round_down(value: float) -> float:
    """To 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return power * max(step for step in (1, 2, 5) if step * power <= value * (1 + 1e-9))


def _number(value: float) -> str:
    decimals = next((n for n in range(9) if math.isclose(round(value, n), value)), 9)
    return format_number(value, decimals)


def _between(low: float, high: float) -> str:
    return _("{low} to {high}", low=_number(low), high=_number(high))


def _even_edges(values: Floats) -> Floats:
    """Round and evenly spaced, from under the least value to over the greatest."""
    low, high = float(values.min()), float(values.max())
    step = round_down(max(high - low, high / 10, 1e-6) / _MOST_COLOURS)
    while math.ceil(high / step - 1e-6) - math.floor(low / step) > _MOST_COLOURS:
        step = round_down(2.6 * step)
    last = max(math.ceil(high / step - 1e-6), 1)
    return step * np.arange(min(math.floor(low / step), last - 1), last + 1.0)


def _classes(band: Integers, bands: int) -> list[tuple[int, int]]:
    """Each band that holds something, from the highest, with the band at which the next starts.

    An empty band joins the one below it, since a gap in the legend looks like a mistake.
    """
    held = np.unique(band).tolist()
    return list(zip(held, [*held[1:], bands], strict=True))[::-1]


def _shade(share: float, dark: bool) -> str:
    stops = np.linspace(0, 1, len(_WATERS[dark]))
    channels = (round(np.interp(share, stops, each)) for each in np.transpose(_WATERS[dark]))
    return "#{:02x}{:02x}{:02x}".format(*channels)


def _heading(values: MapValues) -> str:
    return with_unit(values.label, values.unit)


def _water(drawing: Map, dark: bool) -> list[Key]:
    """The members are the lines, then the lakes."""
    reach = np.array([*drawing.lines.reaches, *drawing.lakes.reaches], np.int64)
    lost = np.array([*drawing.reaches.blocked, False])[reach]
    plain = (reach >= 0) & ~lost
    keys = []
    shown = drawing.reaches.named(drawing.colourings[0]) if drawing.colourings else None
    values = np.array([*shown.values, None], float)[reach] if shown else np.nan * reach
    if shown and (known := plain & np.isfinite(values)).any():
        edges, plain = _even_edges(values[known]), plain & ~known
        band, bands = np.digitize(values, edges[1:-1]), len(edges) - 1
        classes = _classes(band[known], bands)
        for place, (n, end) in enumerate(classes):
            colour = _shade(1 - place / (len(classes) - 1) if len(classes) > 1 else 1 / 3, dark)
            label, members = _between(edges[n], edges[end]), known & (band == n)
            keys.append(Key(label, "line", colour, "water", members, 9, _heading(shown)))
    is_lake = np.arange(len(reach)) >= len(drawing.lines.reaches)
    others: tuple[tuple[str, palette.Colour, Flags], ...] = (
        (_("River with no figure") if shown else _("River"), 0, plain),
        (_("Above an impassable barrier"), "muted", lost),
        (_("Not joined to the mouth"), _LEFT_OUT, reach < 0),
    )
    keys += [
        Key(label, "line", palette.colour(colour, dark), "water", members)
        for label, colour, members in others
    ]
    # A lake has the colour of its class, so the legend shows it in the one that most lakes have.
    usual = max(keys, key=lambda key: int((key.members & is_lake).sum()))
    label = _("Lake, coloured like the rivers") if shown else _("Lake")
    shore = palette.colour("text", dark)
    return [*keys, Key(label, "lake", shore, "water", is_lake, 14, fill=usual.colour)]


def _barriers(drawing: Map, dark: bool) -> list[Key]:
    layer, colour = drawing.barriers, palette.colour("bad", dark)
    placed, sized = np.array(layer.reaches, np.int64) >= 0, layer.named(drawing.sized_by)
    kg = np.nan_to_num(np.array(sized.values, float)) if sized else 0.0 * placed
    scale = 0.65 if placed.sum() > _CROWD else 1
    if not sized or not kg.any():
        return [Key(_("Barrier"), "circle", colour, "barriers", placed, round(8 * scale))]
    top = round_down(0.6 * kg.max())
    edges = [0, round_down(top / 10), round_down(top / 2.4), top]
    band = np.digitize(kg, edges[1:])
    sizes = [max(round(scale * size), 4) for size in _DIAMETERS]
    return [
        Key(
            _between(edges[n], edges[end])
            if end < len(edges)
            else _("{low} or more", low=_number(edges[n])),
            "circle",
            _ORANGES[dark][n],
            "barriers",
            placed & (band == n),
            sizes[n],
            _heading(sized),
        )
        for n, end in _classes(band[placed], len(edges))
    ]


def keys_of(drawing: Map, dark: bool) -> list[Key]:
    """In the order of the legend, which is also the order of drawing. None is empty."""
    ink, off = palette.colour("ink", dark), palette.colour(_LEFT_OUT, dark)
    barrier_on, site_on = (
        np.array(layer.reaches, np.int64) >= 0 for layer in (drawing.barriers, drawing.sites)
    )
    mouth = _("Mouth") if drawing.mouth_is_confirmed else _("Mouth, to be confirmed")
    stops = np.array(drawing.barriers.blocked, bool)
    keys = [
        *_water(drawing, dark),
        *_barriers(drawing, dark),
        Key(_("Impassable barrier"), "square", ink, "barriers", stops, 8),
        Key(_("Barrier not on the river"), "x", off, "barriers", ~barrier_on, 5),
        Key(_("Electrofishing site"), "triangle", palette.colour("text", dark), "sites", site_on),
        Key(_("Site not on the river"), "triangle", off, "sites", ~site_on),
        Key(mouth, "diamond", palette.colour(0, dark), "mouth", np.ones(1, bool), 16),
    ]
    return sorted((key for key in keys if key.members.any()), key=lambda key: not key.heading)
