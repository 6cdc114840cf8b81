"""A map as an XY chart without axes, in true proportions."""

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Map
from eeldesk.core.text import _
from eeldesk.figures import palette
from eeldesk.figures.map_keys import Key, keys_of
from eeldesk.figures.maps import Frame, Scene, crossings
from eeldesk.reports.charts import parts, scatter
from eeldesk.reports.charts.data import Block
from eeldesk.reports.charts.parts import NONE, Draft, Options
from eeldesk.reports.excel.sheet import PT_PER_PX
from eeldesk.reports.excel.text import width_px

_LEFT_PX, _SCALE_PX, _LOWEST_PX, _TALLEST_PX = 4, 30, 200, 420
_WIDTH_PX = parts.WIDTH_PX - _LEFT_PX - 20
#: A segment takes up to three rows, and Excel is slow with many more.
_MOST_SEGMENTS, _MOST_SPOTS, _MOST_LAKES = 8000, 3000, 200
_HALF_A_ROW_PX, _HALF_A_LEGEND_PX = 9, 251
_GAP = np.array([[0.0, np.nan]])


def _joined(ends: Floats) -> Floats:
    """Segments as one line, which breaks only where they do not meet."""
    breaks = np.r_[True, (ends[1:, 0] != ends[:-1, 1]).any(1)]
    points = np.concatenate([np.broadcast_to(_GAP, (len(ends), 1, 2)), ends], 1)
    kept: Floats = points[np.c_[breaks, breaks, np.ones_like(breaks)]][1:]
    return kept


def _largest(rings: list[Floats]) -> list[Floats]:
    rings = sorted(rings, key=lambda ring: -np.ptp(ring, axis=0).sum())[:_MOST_LAKES]
    return [ring[np.r_[True, np.diff(ring.round(), axis=0).any(1)]] for ring in rings]


def _filling(rings: list[Floats]) -> Floats:
    """Close lines from shore to shore, since a chart cannot fill an outline."""
    outline = np.concatenate([np.r_[ring, ring[:1], [[np.nan, ring[0, 1]]]] for ring in rings])
    lines = [np.empty((0, 2, 2))]
    for y in np.arange(outline[:, 1].min(), outline[:, 1].max(), 1.0):
        x = np.sort(crossings(outline, y))
        x = x[np.isfinite(x)].reshape(-1, 2)
        lines.append(np.stack([x, np.full(x.shape, y)], 2))
    return np.concatenate(lines)


def _entry(key: Key) -> str:
    return _("{name}: {value}", name=key.heading, value=key.label) if key.heading else key.label


def draft(block: Block, drawing: Map) -> Draft:
    scene, keys = Scene(drawing), keys_of(drawing, dark=False)
    tall = round(np.clip(_WIDTH_PX * scene.home[3] / scene.home[2], _LOWEST_PX, _TALLEST_PX))
    frame, height = Frame.around(scene.home, _WIDTH_PX, tall), tall + _SCALE_PX

    def series(points: Floats, entry: str, **looks: object) -> tuple[Options, str]:
        x = block.numbers(parts.helper("x"), points[:, 0].round(1))
        y = block.numbers(entry or parts.helper("y"), (height - points[:, 1]).round(1))
        return parts.series(x, y, **({"line": NONE, "marker": scatter.NO_MARKER} | looks)), entry

    def line(colour: str, thickness_px: float) -> Options:
        return {"color": colour, "width": thickness_px * PT_PER_PX}

    strokes = list(scene.strokes(keys, frame, _MOST_SEGMENTS))
    lakes = [(key, _largest(rings)) for key, rings in scene.lakes(keys, frame)]
    found = []
    for key in keys:
        # The widest comes first, so that the legend shows its colour well.
        drawn = [(width, ends) for own, width, ends in reversed(strokes) if own is key]
        drawn += [(1.6, _filling(rings)) for own, rings in lakes if own is key]
        found += [
            series(_joined(ends), _entry(key), line=line(key.colour, width))
            for width, ends in drawn
            if len(ends)
        ]
    for key in keys:
        if key.symbol == "lake" and lakes:
            shores = [np.r_[ring, ring[:1], _GAP] for _key, rings in lakes for ring in rings]
            # In the legend, a shore would look like a grey river.
            found.append(series(np.concatenate(shores), "", line=line(key.colour, 1)))
            # The legend's patch needs a point, which stands outside the map.
            patch = {
                "type": "square",
                "size": 9,
                "fill": {"color": key.fill},
                "border": {"color": key.colour},
            }
            found.append(
                series(np.array([[-_WIDTH_PX, -height]], float), _entry(key), marker=patch)
            )
        elif key.layer != "water" and len(spots := scene.spots(key, frame)):
            if len(spots) > _MOST_SPOTS:
                spots = 6 * np.unique((spots / 6).round(), axis=0)
            is_open = key.symbol == "x"
            marker = {
                "type": key.symbol,
                "size": round(key.size * PT_PER_PX),
                "fill": NONE if is_open else {"color": key.colour},
                "border": {"color": key.colour if is_open else palette.colour("paper")},
            }
            found.append(series(spots, _entry(key), marker=marker))
    length, label = frame.scale_bar()
    bar = np.array([(0, -4), (0, 0), (length, 0), (length, -4)]) + np.array([8, height - 6])
    found.append(series(bar, "", line=line(palette.colour("ink"), 1.4)))
    found.append(series(bar[-1:], "", data_labels=parts.labels([label], "right")))
    axes = parts.hidden_axis(0, _WIDTH_PX), parts.hidden_axis(0, height)
    # These entries are long, and LibreOffice may set them in one column instead of two.
    entries = {entry for _series, entry in found}
    has_two_columns = max(width_px(entry, 9) for entry in entries) < _HALF_A_LEGEND_PX
    spare = _HALF_A_ROW_PX * len(entries) * has_two_columns
    return Draft([(scatter.SCATTER, found)], *axes, height + 66 + spare, _LEFT_PX, 14 + spare)
