"""One layer of a map file, read as a table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any
from weakref import WeakKeyDictionary

from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Choice
from eeldesk.core.problems import InputError
from eeldesk.core.table import TableSpec
from eeldesk.core.text import T, english
from eeldesk.importing.formats.sheet import Book, Raw, Sheet
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.layout.frame import Field, Frame, pick
from eeldesk.importing.maps import drivers, files
from eeldesk.importing.maps.coordinates import AXES, has_points
from eeldesk.importing.maps.drivers import Layer, Shape
from eeldesk.importing.maps.features import PLURALS, holds_none, kept_shapes
from eeldesk.importing.meaning import columns, derived, faults, leftovers
from eeldesk.importing.meaning.mapping import plan_for
from eeldesk.importing.meaning.recognising import recognised
from eeldesk.importing.meaning.rows import drop_rows_left_out
from eeldesk.importing.questions import Doubt, Interview
from eeldesk.importing.reading import Reading, ReadingState, Request
from eeldesk.importing.terms.headers import rank_of
from eeldesk.importing.terms.units import split_header
from eeldesk.importing.terms.words import fold
from eeldesk.importing.values.numbers import is_missing

#: A Shapefile keeps so many letters of a column's name.
_SHORT_NAME = 10
#: How such short names end, for the units of a discharge.
_FLOWS = {"cms": "m3/s", "m3s": "m3/s", "ls": "l/s", "lps": "l/s"}
#: Lengths and areas are measured on the shapes, so the layer's own are never asked about.
_OF_THE_SHAPE = re.compile(r"shape|st_|leng|longueur|dist|area|perim", re.IGNORECASE)


#: A source is read again each time that the user changes an answer.
_OPENED: WeakKeyDictionary[Source, list[Layer]] = WeakKeyDictionary()


def layers_in(source: Source, path: Path) -> list[Layer]:
    if source not in _OPENED:
        with drivers.damage_explained(path.stem):
            _OPENED[source] = [x for each in files.datasets(path) for x in drivers.layers_of(each)]
    return _OPENED[source]


def start_reading(
    layers: Sequence[Layer], request: Request, interview: Interview, reading: Reading
) -> tuple[ReadingState, list[str]] | None:
    """The reading with its columns matched, and the shape of each feature if the table holds
    shapes. None while a question is open."""
    spec = request.spec
    shape: Shape | None = next((column.shape for column in spec.columns if column.shape), None)
    if shape is None and not has_points(spec):
        raise InputError(
            T("This is a map file, but “{name}” is not part of a map.", name=spec.label)
        )
    layer = _chosen(layers, spec, shape or "point", interview)
    if layer is None:
        return None
    features = layer.load()
    kept = kept_shapes(layer.name, features, shape or "point", interview)
    if kept is None:
        return None
    rows = kept.features.tolist()
    placing = [c for c in spec.columns if c.name in kept.columns]
    fields = [
        _field(name, pick(cells, rows), spec)
        for name, cells in features.columns.items()
        if not any(rank_of(name, column) is not None for column in placing)
        if not (shape and _OF_THE_SHAPE.match(name))
    ]
    fields = [field for field in fields if _says_something(field)]
    if shape is None:
        fields += [_field(name, kept.columns[name], spec) for name in AXES]
    frame = Frame(
        fields={field.title: field for field in fields},
        sheets=[layer.name] * len(rows),
        rows=[row + 1 for row in rows],
        header_row=1,
    )
    attributes = replace(spec, columns=tuple(c for c in spec.columns if not c.shape))
    plan = plan_for(recognised(frame), attributes, request.related, interview)
    reading.frame, reading.titles, reading.is_from_a_map = plan.frame, plan.titles, True
    book = Book(names=[layer.name], load=lambda name, monitor: Sheet.of(name, ()))
    by_feature = [""] * (len(features.shapes) if shape else 0)
    for row, text in zip(rows, kept.columns.get("geometry", ()), strict=False):
        by_feature[row] = str(text)
    return ReadingState(book, request, interview, reading, plan), by_feature


def read_features(state: ReadingState, shapes: list[str], monitor: Monitor) -> None:
    """A layer has no totals, notes or merged cells, so it needs few of a spreadsheet's checks."""

    def add_shapes(state: ReadingState) -> None:
        if shapes:
            state.columns["geometry"] = [shapes[row - 1] for row in state.frame.rows]

    for check in (
        drop_rows_left_out,
        columns.read_columns,
        derived.derive_values,
        add_shapes,
        columns.apply_corrections,
        columns.drop_empty_columns,
        faults.faulty_cells,
        leftovers.report_unused_columns,
    ):
        monitor.check()
        for doubt in check(state) or ():
            doubt.apply(state.interview.settle(doubt))
    if state.interview.is_open:
        state.reading.problems = []


def _chosen(
    layers: Sequence[Layer], spec: TableSpec, shape: Shape, interview: Interview
) -> Layer | None:
    able = {layer.name: layer for layer in layers if layer.shape in (shape, None)}
    if shape == "point" and len(layers) == 1:  # Weirs are also drawn as lines across the river.
        return layers[0]
    if not layers:
        raise InputError(T("The file is empty."))
    if not able:
        raise holds_none(", ".join(layer.name for layer in layers), shape)
    if len(layers) == 1:
        return layers[0]
    own = {fold(spec.name), fold(english(spec.label).split(":")[-1])}
    best = [name for name in able if fold(name) in own] or list(able)
    guess = best[0] if len(best) == 1 else None
    text = T(
        "Several layers hold {shapes}. Which is “{name}”?", shapes=PLURALS[shape], name=spec.label
    )
    choices = [Choice(name, name) for name in able]
    answer = interview.settle(Doubt("sheet", T("Layer"), choices, text, guess=guess))
    if answer:
        interview.tell("sheet", T("The layer “{name}” was read.", name=answer))
    return able.get(answer or "")


def _raw(cell: Any) -> Raw:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if cell is None or cell != cell:
        return ""
    return float(cell) if isinstance(cell, int | float) and abs(cell) < 1e15 else str(cell)


def _field(name: str, cells: Sequence[Any], spec: TableSpec) -> Field:
    """A name of ten letters stands for the one column whose own name starts with them."""
    cut = [c.name for c in spec.columns if c.name[:_SHORT_NAME] == name.lower()]
    header = cut[0] if len(cut) == 1 else name
    stem, unit = split_header(header)
    if not unit and (unit := _FLOWS.get("".join(stem[-1:]))):
        header = f"{' '.join(stem[:-1])} ({unit})"
    return Field(title=name, header=header, cells=list(map(_raw, cells)), unit=unit)


def _says_something(field: Field) -> bool:
    """A GIS adds a column “Id” of zeros to a new layer, and layers often have empty columns."""
    distinct = set(field.cells)
    return not (all(map(is_missing, distinct)) or (fold(field.title) == "id" and distinct == {0}))
