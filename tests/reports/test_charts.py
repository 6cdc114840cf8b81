"""The native charts, read back from their XML and from the cells that they refer to."""

import datetime as dt
import io
import zipfile
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pytest
from hypothesis import example, given

from eeldesk.core.figures import Axis, Series
from eeldesk.core.monitor import Monitor
from eeldesk.reports.charts.data import ChartData
from eeldesk.reports.charts.figure import draw, drawings
from eeldesk.reports.excel.book import Book
from eeldesk.reports.excel.sheet import Sheet
from tests.reports import specimens, strategies

pytestmark = pytest.mark.filterwarnings("error")


class Written:
    def __init__(self, drawing, path, mark="", caveat=""):
        book = Book("Charts")
        data, sheet = ChartData(book), Sheet(book, book.reserve("Charts"), [660])
        drawn = draw(data, drawing, "Here", mark, caveat)
        if drawn:
            sheet.picture(drawn.chart, drawn.height_px)
        data.write(Monitor())
        book.save(path)
        self.cells = openpyxl.load_workbook(io.BytesIO(path.read_bytes()))
        with zipfile.ZipFile(path) as archive:
            self.xml = drawn and ElementTree.fromstring(archive.read("xl/charts/chart1.xml"))

    def all(self, path):
        return self.xml.findall(".//" + "/".join("{*}" + tag for tag in path.split("/")))

    def column(self, formula):
        name, cells = formula.replace("$", "").rsplit("!", 1)
        cells = cells if ":" in cells else f"{cells}:{cells}"
        return [row[0].value for row in self.cells[name.strip("'")][cells]]

    def columns(self, path):
        return [
            self.column(found.text)
            for found in self.all(path)
            for found in found.iterfind(".//{*}f")
        ]

    def numbers(self, path):
        return np.array(self.columns(path), dtype=float)

    @property
    def legend(self):
        left_out = {int(each.get("val")) for each in self.all("legendEntry/idx")}
        return [name for n, (name,) in enumerate(self.columns("ser/tx")) if n not in left_out]

    @property
    def words(self):
        return [text.text.replace("\u200b", "") for text in self.all("t")]


@pytest.fixture
def write(tmp_path):
    return lambda drawing, *marks: Written(drawing, tmp_path / "chart.xlsx", *marks)


def specimen(title):
    return next(figure for figure in specimens.ALL if figure.title == title)


def test_bands_are_areas_that_pile_up_to_their_bounds(write):
    chart = write(specimens.BANDS)
    tops = chart.numbers("areaChart/ser/val").cumsum(axis=0)
    assert tops == pytest.approx(np.outer([0.8, 1.3, 1.4, 1.9], specimens.wave), rel=1e-6)
    assert chart.legend == [*specimens.NAMES[:2], "=1+1", "Target", "Plan starts"]
    *_series, target, start = chart.columns("lineChart/ser/val")
    assert set(target) == {5000}
    assert [year for year, y in zip(specimens.years, start, strict=True) if y is not None] == [2004]


def test_a_target_reaches_across_a_single_bar(write):
    alone = specimens.LYING_BARS.replace(
        y=Axis(scale="category", categories=("Now",)), series=(Series(style="bars", x=[9], y=[0]),)
    )
    assert write(alone).columns("ser/val") == [[None, 9, None], [4000] * 3]


def test_floating_bars_stand_on_unseen_ones(write):
    chart = write(specimens.WATERFALL)
    assert chart.columns("barChart/ser/val") == [
        [100, None, None, 35],
        [0, 60, 35, 0],
        [None, 40, 25, None],
    ]
    assert chart.legend == ["Biomass", "Lost"]


def test_bars_lie_down_unless_a_target_crosses_them(write):
    assert write(specimen("Side by side")).all("barDir")[0].get("val") == "bar"
    chart = write(specimens.LYING_BARS)
    assert chart.all("barDir")[0].get("val") == "col"
    assert chart.columns("ser/cat")[0] == list(specimens.NAMES)
    assert chart.columns("errBars/plus") == [[400, 700, 0, 0]]
    assert chart.columns("errBars/minus") == [[300, 600, 0, 0]]


def test_bars_with_long_names_stay_lying_as_lines_that_end_at_their_values(write):
    names = tuple(f"Turbine mortality at the dam of Saint-Martin, {n}" for n in range(6))
    bars = Series(style="bars", base=[10] * 6, x=range(20, 26), y=range(6))
    axis = Axis(scale="category", categories=names)
    chart = write(specimens.LYING_BARS.replace(y=axis, series=(bars,)))
    assert chart.columns("ser/xVal")[0][0::3] == [10] * 6
    assert chart.columns("ser/xVal")[0][1::3] == list(range(20, 26))
    assert chart.all("ser/spPr/ln")[0].get("cap") == "flat"
    assert [" ".join(each.split()) for each in chart.words[1:7]] == list(names)


def test_a_date_axis_holds_dates(write):
    chart = write(specimen("A season"))
    assert chart.all("dateAx")
    assert chart.columns("ser/cat")[0][31] == dt.datetime(1993, 2, 1)


def test_bubbles_keep_their_places_sizes_and_names(write):
    chart = write(specimen("Bubbles"))
    assert chart.all("logBase")
    assert chart.columns("ser/xVal")[1:4] == [[18], [55], [4]]
    assert [size.get("val") for size in chart.all("marker/size")] == ["15", "21", "30"]
    assert chart.words[1:4] == ["Loire", "Adour", "Rhône"]


def test_a_name_is_not_written_over_another(write):
    points = Series(style="points", x=[1, 1.01, 9], y=[1, 1, 9], names=("one", "two", "far"))
    assert write(specimens.chart("T", Axis(), Axis(), points)).words == ["T", "one", "far"]


def test_a_point_is_never_moved_to_fit_a_row_of_bars(write):
    bars = Series(style="bars", x=[10, 20, 30], y=[1, 2, 3])
    chart = write(specimens.chart("", Axis(), Axis(), bars, Series(style="points", x=[14], y=[2])))
    assert chart.columns("ser/xVal")[-1] == [14]


def test_the_darkest_squares_of_a_heat_map_lie_at_its_least_value(write):
    chart = write(specimens.SURFACE)
    assert np.mean(chart.columns("ser/xVal")[0]) == pytest.approx(0.3, abs=0.02)
    assert np.mean(chart.columns("ser/yVal")[0]) == pytest.approx(1.6, abs=0.05)
    assert chart.legend[-1] == "Best fit"


def test_a_diagram_has_its_words_on_lines_that_are_not_wrapped_again(write):
    chart = write(specimens.CHAIN)
    assert {"Recruitment", "62% pass", "70%"} <= set(chart.words)
    assert {body.get("wrap") for body in chart.all("dLbl/tx/rich/bodyPr")} == {"none"}


def test_titles_and_names_are_never_taken_for_references(write):
    chart = write(specimens.FRONT.replace(title="Sheet1!A1"), "OUT OF DATE", "Based on guesses")
    assert {"OUT OF DATE: Sheet1!A1", "=A!B1", "Catch (kg)\n \nBased on guesses."} <= set(
        chart.words
    )
    assert not chart.all("title/tx/strRef")


def test_a_gallery_gives_its_default_or_all():
    assert [each.title for each in drawings(specimens.SITES)] == ["Histogram: Site 2"]
    assert len(drawings(specimens.SITES.replace(report_all=True))) == 12


def test_a_chart_never_has_more_series_than_excel_allows(write):
    many = [Series(x=[1, 2], y=[n, n], low=[0, 0], high=[n, n]) for n in range(100)]
    chart = write(specimens.chart("", specimens.YEAR, Axis(), *many))
    assert len(chart.all("ser")) == 3 * 84
    assert "only the first 84 of these 100 series" in "".join(chart.xml.itertext())


@given(strategies.drawings)
@example(specimens.BANDS)
@example(specimens.WATERFALL)
def test_any_drawing_gives_sound_xml_and_no_formula(write, drawing):
    chart = write(drawing)
    assert not [c for sheet in chart.cells for row in sheet for c in row if c.data_type == "f"]
    if chart.xml is not None:
        assert np.isfinite([float(value.text) for value in chart.all("numCache/pt/v")]).all()
        assert all(float(step.get("val")) > 0 for step in chart.all("majorUnit"))
        assert all(abs(int(body.get("rot", 0))) <= 90 * 60_000 for body in chart.all("bodyPr"))
        for scaling in chart.all("valAx/scaling"):
            bounds = [float(scaling.find("{*}" + tag).get("val")) for tag in ("min", "max")]
            assert (
                (0 if scaling.find("{*}logBase") is not None else -np.inf) < bounds[0] < bounds[1]
            )
