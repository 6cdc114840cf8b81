"""From a figure to finished charts: the right kind, with title, legend and caveat."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from eeldesk.core.figures import Chart, Diagram, Figure, Gallery, Heatmap, Map
from eeldesk.core.text import Label, _
from eeldesk.figures import palette
from eeldesk.figures.marks import plot_of
from eeldesk.figures.wording import chosen, wrap
from eeldesk.reports.charts import boxes, columns, mosaic, parts, scatter
from eeldesk.reports.charts.data import Block, ChartData
from eeldesk.reports.charts.map import draft as of_a_map
from eeldesk.reports.charts.parts import Draft
from eeldesk.reports.charts.slots import slots_for
from eeldesk.reports.excel import text

_TALLEST_PX, _ASIDE_PX, _STAMP_PX = 800, 160, 420
#: Excel drops the entries of a legend that has no room for them.
_ENTRY_PX, _TALLEST_LEGEND_PX, _LOWEST_PLOT_PX = 34, 260, 240


@dataclass(frozen=True)
class SizedChart:
    chart: Any
    height_px: int


def drawings(figure: Figure) -> list[Chart | Heatmap | Diagram]:
    """Those that a report shows."""
    if not isinstance(figure, Gallery):
        return [figure]
    indices = range(len(figure.items)) if figure.report_all else [figure.default]
    return [chosen(figure, index) for index in indices if figure.items]


def draw(
    data: ChartData,
    drawing: Chart | Heatmap | Diagram | Map,
    place: str,
    mark: str,
    caveat: str,
    tallest_px: int = _TALLEST_PX,
    low: bool = False,
) -> SizedChart | None:
    """None if there is nothing to draw. ``mark`` leads the title; ``place`` names the data.

    A ``low`` chart spares its height for the plot: its legend stands at the side.
    """
    title = _("{name}: {value}", name=mark, value=drawing.title) if mark else str(drawing.title)
    if isinstance(drawing, Chart):
        low = low and _ENTRY_PX * (len(drawing.series) + len(drawing.guides)) <= tallest_px
    if low and isinstance(drawing, Chart):
        narrow = [each.replace(label=_wrapped(each.label, _ASIDE_PX)) for each in drawing.series]
        drawing = drawing.replace(series=tuple(narrow))
    draft = _draft(data.block(f"{place} – {title}"), drawing)
    layers = [(kind, found) for kind, found in draft.layers if found]
    entries = [entry for _kind, found in layers for _series, entry in found]
    if not entries:
        return None
    charts = []
    for kind, found in layers:
        charts.append(data.book.workbook.add_chart(kind))
        for series, _entry in found:
            charts[-1].add_series(series)
    chart = charts[0]
    if draft.left_px is not None:
        _keep_labels_whole(chart)
        _cut_lines_square(chart)
    for other in charts[1:]:
        chart.combine(other)
    font = {"size": 11, "bold": True, "color": palette.colour("bad" if mark else "ink")}
    chart.set_title({"name": text.for_chart(title) or " ", "name_font": font})
    if _legend_px(named := set(entries) - {""}) > _TALLEST_LEGEND_PX:
        draft.notes.append(_("There are too many series for a legend: {n}.", n=len(named)))
        entries = [""] * len(entries)
    aside = low and draft.left_px is None
    if aside and isinstance(drawing, Chart) and drawing.x.scale == "year":
        draft.bottom["name"] = ""
    stamp_px = parts.WIDTH_PX if aside else min(parts.WIDTH_PX - (draft.left_px or 0), _STAMP_PX)
    under = [line for line in (draft.bottom["name"], *draft.notes) if line]
    if caveat:
        # A blank line keeps it from reading as part of the axis's title.
        under += [*[" "] * bool(under), *_wrapped(f"{caveat}.", stamp_px).split("\n")]
    chart.set_x_axis(_titled(draft.bottom, "\n".join(under)))
    chart.set_y_axis(_titled(draft.left, _wrapped(draft.left["name"], 0.62 * tallest_px)))
    chart.set_chartarea({"border": {"color": palette.colour("grid")}})
    unlisted = [n for n, entry in enumerate(entries) if not entry or entry in entries[:n]]
    legend = {
        "position": "right" if aside else "bottom",
        "font": parts.SMALL,
        "delete_series": unlisted,
    }
    chart.set_legend(legend if any(entries) else parts.NONE)

    title_px = 18 * math.ceil(text.width_px(title, 11, True) / (0.8 * parts.WIDTH_PX))
    under_px = 15 * (len(under) - bool(draft.bottom["name"])) + _legend_px(set(entries) - {""})
    height = min(draft.height_px + title_px - 18 + under_px, tallest_px)
    if not aside:
        height = max(height, min(draft.height_px, _LOWEST_PLOT_PX) + under_px)
    if draft.left_px is not None:
        top, foot = title_px + 22, draft.foot_px + under_px + 12
        layout = {
            "x": draft.left_px / parts.WIDTH_PX,
            "width": 1 - (draft.left_px + 20) / parts.WIDTH_PX,
            "y": top / height,
            "height": max(1 - (top + foot) / height, 0.2),
        }
        chart.set_plotarea({"layout": layout})
    return SizedChart(chart, height)


def _wrapped(label: Label, width_px: float) -> str:
    """In lines of about the same length, so that no word is left alone on the last."""
    words, ruler = str(label), partial(text.width_px, points=9)
    lines = wrap(words, width_px, ruler, 3)
    for narrower_px in range(int(width_px), int(width_px / 2), -10) if len(lines) > 1 else ():
        even = wrap(words, narrower_px, ruler)
        if len(even) > len(lines) or " ".join(even).split() != words.split():
            break
        lines = even
    return "\n".join(lines)


def _draft(block: Block, drawing: Chart | Heatmap | Diagram | Map) -> Draft:
    if isinstance(drawing, Map):
        return of_a_map(block, drawing)
    if isinstance(drawing, Diagram):
        return boxes.draft(block, drawing)
    if isinstance(drawing, Heatmap):
        return mosaic.draft(block, drawing)
    plot = plot_of(drawing)
    slots = slots_for(plot, drawing.guides, drawing.stacked)
    # A band, or a bar that floats, takes up to four of Excel's series.
    too_many = 4 * len(plot.marks) + len(drawing.guides) > parts.MOST_SERIES
    if slots is None or too_many or columns.would_crowd(plot, drawing.guides):
        return scatter.draft(block, plot, drawing.guides)
    return columns.draft(block, plot, drawing.guides, drawing.stacked, slots)


def _keep_labels_whole(chart: Any) -> None:
    """Stop data labels from being wrapped again, for which XlsxWriter has no option."""
    write_labels = chart._write_d_lbls

    def write_unwrapped(labels: object) -> None:
        chart._write_a_body_pr = lambda *_how: chart._xml_empty_tag("a:bodyPr", [("wrap", "none")])
        write_labels(labels)
        del chart._write_a_body_pr

    chart._write_d_lbls = write_unwrapped


def _cut_lines_square(chart: Any) -> None:
    """End each line at its point, so that one drawn as a bar is no longer than its value."""
    start_tag = chart._xml_start_tag

    def start_flat(tag: str, attributes: Sequence[tuple[str, object]] = ()) -> None:
        start_tag(tag, [*attributes, ("cap", "flat")] if tag == "a:ln" else attributes)

    chart._xml_start_tag = start_flat


def _titled(axis: parts.Options, title: str) -> parts.Options:
    font = {"size": 9, "bold": False, "color": palette.colour("ink")}
    return axis | {"name": text.for_chart(title) or None, "name_font": font}


def _legend_px(entries: set[str]) -> int:
    """Excel sets a legend that needs several lines in columns as wide as its longest entry."""
    widths = [text.width_px(entry, 9) + 44 for entry in entries]
    if sum(widths) < 0.9 * parts.WIDTH_PX:
        return 22 * bool(entries)
    return 4 + 18 * math.ceil(len(widths) / max(int(0.9 * parts.WIDTH_PX / max(widths)), 1))
