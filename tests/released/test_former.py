"""Calls written for version 1.1.0, through its paths, with the results that it gave."""

from dataclasses import replace

import numpy as np
from eeldesk.importing.layout.marks import without_struck
from eeldesk.importing.layout.subtotals import without_subtotals
from eeldesk.importing.meaning.plan import Plan

from eeldesk.core.parameters import Choice
from eeldesk.core.scenarios import Measure
from eeldesk.core.table import Column, TableSpec
from eeldesk.importing.formats.sheet import Book, Sheet
from eeldesk.importing.layout.frame import Field, Frame
from eeldesk.importing.meaning.combining import combined
from eeldesk.importing.meaning.faults import check_cells_of, resolve_repeats
from eeldesk.importing.meaning.leftovers import account_for
from eeldesk.importing.meaning.lots import without_lots
from eeldesk.importing.meaning.rows import select_rows
from eeldesk.importing.questions import Interview, Options
from eeldesk.importing.reading import Reading, Request, Work
from eeldesk.models.lengths.inputs.measures import pressure

SITE = Column(name="site", label="Site", help="", kind="text")
KG = Column(name="kg", label="kg", help="", unit="kg")
SPEC = TableSpec(name="t", label="t", help="", columns=(SITE, KG), key=("site",), value_column="kg")


def frame_of(**columns):
    fields = {
        t: Field(title=t, header=t, cells=cells, letter="ABC"[n])
        for n, (t, cells) in enumerate(columns.items())
    }
    size = len(columns["site"])
    return Frame(fields=fields, sheets=[""] * size, rows=list(range(2, size + 2)))


def answering(**answers):
    return Interview(Options(answers={topic: (answer,) for topic, answer in answers.items()}))


def test_the_steps_that_took_a_frame():
    frame = frame_of(site=["a", "b", "c", "Total"], kg=[10.0, 1.0, 30.0, 41.0])
    kg = frame.fields["kg"]
    fed = [(SITE, frame.fields["site"]), (KG, kg)]
    sheet = replace(Sheet.of("", ()), struck=frozenset({(3, 0), (3, 1)}))
    assert list(without_struck(frame, sheet, fed, answering()).rows) == [2, 4, 5]
    assert list(without_subtotals(frame, fed, kg, answering()).rows) == [2, 3, 4]
    assert list(without_lots(frame, kg, answering(lots="skip")).rows) == [3]


def test_the_steps_that_took_the_work_under_way():
    frame = frame_of(site=["a", "b", "a"], kg=[1.0, 2.0, 4.0], remark=["x", "y", "z"])
    titles = {"site": "site", "kg": "kg"}
    reading, plan = Reading(frame=frame, titles=titles), Plan(frame=frame, titles=titles)
    work = Work(Book(names=(), load=None), Request(spec=SPEC), answering(repeats="sum"), reading)
    columns = {"site": ["a", "b", "a"], "kg": [1.0, 2.0, 4.0]}
    select_rows(work, plan)
    assert combined(work, columns, True) == ({"site": ["a", "b"], "kg": [5.0, 2.0]}, [0, 1])
    check_cells_of(work, columns)
    resolve_repeats(work, plan)
    account_for(work, plan.spare())
    assert reading.table.columns == {"site": ("a", "b"), "kg": (5.0, 2.0)}
    assert "remark" in str(work.interview.notes[-1].text)


def test_an_interview_asks_and_assumes():
    choices = [Choice("skip", "Skip"), Choice("keep", "Keep")]
    assert answering(totals="keep").assume("totals", "Totals", choices, "skip") == "keep"
    interview = answering()
    assert interview.ask("totals", "Totals", choices, "Which?", subject="kg") is None
    assert interview.is_open


def test_the_pressure_left_by_a_measure():
    halved = Measure(kind="reduce_mortality", values={"percent": 50.0, "cause": "fishing"})
    assert pressure([halved], np.array([40.0]), 0.8).round(9).tolist() == [[0.4], [0.2]]
