"""A diagram as an XY chart without axes: lines for its boxes and arrows, labels for its words."""

import math
from collections.abc import Sequence

from eeldesk.core.figures import Diagram
from eeldesk.core.text import _
from eeldesk.figures import palette
from eeldesk.figures.flow import PlacedBox, Point, lay_out
from eeldesk.reports.charts import parts, scatter
from eeldesk.reports.charts.data import Block
from eeldesk.reports.charts.parts import NONE, Draft, Options
from eeldesk.reports.excel.text import width_px

_LINE_PX, _LEFT_PX = 14, 4
_WIDTH_PX = parts.WIDTH_PX - _LEFT_PX - 20


def draft(block: Block, diagram: Diagram) -> Draft:
    flow = lay_out(diagram, _WIDTH_PX, _LINE_PX, lambda t: width_px(t, 9, True), 150)
    height = max(flow.height, 40.0)

    def series(points: Sequence[Point], **looks: object) -> tuple[Options, str]:
        x = block.numbers(parts.helper("x"), [x for x, _y in points])
        y = block.numbers(parts.helper("y"), [height - y for _x, y in points])
        return parts.series(x, y, **({"line": NONE, "marker": scatter.NO_MARKER} | looks)), ""

    found = []
    muted = {"color": palette.colour("muted"), "width": 1.0}
    for paths, line in (
        ([path for arrow in flow.arrows for path in (arrow.path, arrow.head)], muted),
        ([_outline(b) for b in flow.boxes if b.box.absent], muted | {"dash_type": "dash"}),
        (
            [_outline(b) for b in flow.boxes if not b.box.absent],
            muted | {"color": palette.colour(0)},
        ),
    ):
        if points := [point for path in paths for point in (*path, (0.0, math.nan))]:
            found.append(series(points, line=line))
    bold: list[tuple[Point, str]] = []
    plain: list[tuple[Point, str]] = []
    on_arrows = [each for a in flow.arrows for each in _lines(a.label, a.label_centre)]
    for box in flow.boxes:
        centre = (box.left + box.width / 2, box.top + box.height / 2)
        lines = _lines(box.label + box.detail, centre)
        bold += lines[: len(box.label)]
        plain += lines[len(box.label) :]
    strong = parts.SMALL | {"bold": True, "color": palette.colour("ink")}
    for placed, font in ((bold, strong), (plain, parts.SMALL), (on_arrows, parts.SMALL)):
        if placed:
            points, words = [point for point, _text in placed], [text for _point, text in placed]
            block.words(_("Name"), words)
            labels = parts.labels(words, "center", font)
            for each in (labels, *labels["custom"]) if placed is on_arrows else ():
                each["fill"] = {"color": palette.colour("paper")}
            found.append(series(points, data_labels=labels))
    axes = parts.hidden_axis(0, _WIDTH_PX), parts.hidden_axis(0, height)
    return Draft([(scatter.SCATTER, found)], *axes, round(height) + 66, _LEFT_PX, foot_px=14)


def _outline(box: PlacedBox) -> list[Point]:
    left, top, right, bottom = box.left, box.top, box.left + box.width, box.top + box.height
    return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


def _lines(lines: list[str], centre: Point) -> list[tuple[Point, str]]:
    x, y = centre
    return [((x, y + (n - (len(lines) - 1) / 2) * _LINE_PX), line) for n, line in enumerate(lines)]
