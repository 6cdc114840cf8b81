import gc
import subprocess
import sys
import weakref
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QApplication,
    QFileDialog,
    QScrollArea,
    QToolTip,
    QVBoxLayout,
    QWidget,
)

from eeldesk.core.figures import Axis, Series
from eeldesk.figures import palette
from eeldesk.gui import preferences
from eeldesk.gui.look import theme
from eeldesk.gui.plots.view import FigureView
from eeldesk.system.language import set_language
from tests.reports import specimens

LEFT = Qt.MouseButton.LeftButton
EVERY_FIGURE = pytest.mark.parametrize("figure", specimens.ALL, ids=lambda figure: figure.title)


@pytest.fixture
def show(qtbot):
    def shown(figure, caveat="", **options):
        view = FigureView(**options)
        qtbot.addWidget(view)
        view.set_figure(figure, caveat)
        view.resize(700, 600)
        view.show()
        QApplication.processEvents()
        return view

    theme.apply("light")
    yield shown
    theme.apply("light")
    set_language("en")


def pixel(view, x, y):
    axes = view.canvas.axes
    return QPoint(round(float(axes.across(x))), round(float(axes.down(y))))


def colour_at(view, x, y):
    return np.array(view.canvas.grab().toImage().pixelColor(pixel(view, x, y)).getRgb()[:3])


def near(rgb, name):
    return np.abs(rgb - np.array(list(bytes.fromhex(name[1:])))).max() < 45


def grey_levels(image):
    small = image.scaled(200, 100, mode=Qt.TransformationMode.SmoothTransformation)
    grey = small.convertToFormat(QImage.Format.Format_Grayscale8)
    return np.frombuffer(grey.constBits(), np.uint8).astype(float)


def svg_words(path):
    texts = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return [text.text for text in texts]


@EVERY_FIGURE
def test_png_and_svg_show_the_same_picture_with_its_caveat(show, tmp_path, figure):
    view = show(figure, "Based on illustrative data")
    view.save(tmp_path / "figure.png")
    view.save(tmp_path / "figure.svg")
    assert "Based on illustrative data" in svg_words(tmp_path / "figure.svg")
    png = QImage(str(tmp_path / "figure.png"))
    drawn = QImage(png.size(), QImage.Format.Format_RGB32)
    with QPainter(drawn) as painter:
        QSvgRenderer(str(tmp_path / "figure.svg")).render(painter, QRectF(drawn.rect()))
    assert np.corrcoef(grey_levels(png), grey_levels(drawn))[0, 1] > 0.9


def test_bars_are_painted_where_their_values_are(show):
    view = show(specimens.WATERFALL)
    assert near(colour_at(view, 1, 70), palette.colour("bad"))
    assert near(colour_at(view, 1, 50), "#ffffff")
    assert near(colour_at(view, 3, 30), palette.colour(0))
    assert near(colour_at(view, 3, 45), "#ffffff")


def test_lying_bars_read_downwards(show):
    view = show(specimens.LYING_BARS)
    assert pixel(view, 0, 0).y() < pixel(view, 0, 3).y()
    assert near(colour_at(view, 4700, 3), palette.colour("good"))
    assert near(colour_at(view, 4700, 0), "#ffffff")


def test_a_heat_map_is_darkest_at_its_least_value_and_reads_it_out(show):
    view = show(specimens.SURFACE.replace(marks=()))
    assert near(colour_at(view, 0.3, 1.6), "#440154")
    assert near(colour_at(view, 1, 0), "#fde725")
    assert view.canvas.spot_at(QPointF(pixel(view, 0.3, 1.6))).text.endswith("Cost: 0.01")


def test_markup_in_names_stays_text(show, tmp_path):
    view = show(specimens.LYING_BARS.replace(title="<h1>A & B\x01", caption="<b>bold</b>"))
    view.save(tmp_path / "figure.svg")
    assert {"<h1>A & B", "<b>Mesh</b> & gates"} <= {
        w.strip() for w in svg_words(tmp_path / "figure.svg")
    }
    assert view.caption.textFormat() == Qt.TextFormat.PlainText
    QTest.mouseMove(view.canvas, pixel(view, 3000, 2))
    assert "&lt;b&gt;Mesh" in QToolTip.text()


def test_the_read_out_gives_every_curve_at_that_year(show):
    view = show(specimens.BANDS)
    value = specimens.wave[8]
    lines = view.canvas.spot_at(QPointF(pixel(view, 2001.2, value))).text.split("\n")
    assert lines[:2] == [
        "Year: 2001",
        f"Present state: {value:,.0f} kg ({0.8 * value:,.0f} to {1.3 * value:,.0f})",
    ]
    assert lines[2].startswith("Fishery closed")


def test_numbers_and_dates_follow_the_language(show, tmp_path):
    set_language("fr")
    show(next(f for f in specimens.ALL if f.title == "A season")).save(tmp_path / "figure.svg")
    assert {"2,6", "févr. 1993"} <= set(svg_words(tmp_path / "figure.svg"))


def test_a_click_or_the_keyboard_picks_a_scenario(show):
    view, picked = show(specimens.FRONT), []
    view.picked.connect(lambda scenario: picked.append(scenario.name))
    QTest.mouseClick(view.canvas, LEFT, pos=pixel(view, 15, 2))
    QTest.mouseClick(view.canvas, LEFT, pos=pixel(view, 20, 7))
    QTest.mouseDClick(view.canvas, LEFT, pos=pixel(view, 15, 2))
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Return):
        QTest.keyClick(view.canvas, key)
    assert picked == ["b", "a"]


def test_a_click_on_a_box_opens_its_model(show):
    view, opened = show(specimens.CHAIN), []
    view.node_opened.connect(opened.append)
    for stop in view.canvas.stops():
        QTest.mouseClick(view.canvas, LEFT, pos=stop.at.toPoint())
    assert opened == ["estuary-id", "lagoon-id"]


def test_dragging_zooms_and_a_double_click_undoes_it(show):
    view = show(specimens.BANDS)
    canvas, start, end = view.canvas, pixel(view, 1996, 100), pixel(view, 2000, 100)
    QTest.mousePress(canvas, LEFT, pos=start)
    QTest.mouseMove(canvas, end)
    QTest.mouseRelease(canvas, LEFT, pos=end)
    assert (view.canvas.plot.x.low, view.canvas.plot.x.high) == pytest.approx(
        (1996, 2000), abs=0.05
    )
    QTest.mouseDClick(view.canvas, LEFT)
    assert view.canvas.plot.x.high > 2009


def test_a_gallery_keeps_its_choice_when_it_is_set_again(show):
    view = show(specimens.SITES)
    assert view.canvas.title == "Histogram: Site 2"
    view.chooser.slider.setValue(7)
    view.set_figure(specimens.SITES.replace(default=3), "New caveat")
    assert view.canvas.title == "Histogram: Site 7"
    view.set_figure(specimens.SITES.replace(title="Another", default=3))
    assert view.chooser.combo.currentText() == "Site 3"


def test_galleries_of_the_same_sites_follow_each_other(qtbot):
    page = QWidget()
    qtbot.addWidget(page)
    views = [FigureView(page) for _n in range(3)]
    for view, chooser in zip(views, ("Site", "Site", "Other"), strict=True):
        view.set_figure(specimens.SITES.replace(chooser=chooser))
    views[0].chooser.combo.setCurrentIndex(5)
    assert [view.canvas.title[-1] for view in views] == ["5", "5", "2"]


def test_the_wheel_scrolls_the_page(qtbot):
    scroller, page, view = QScrollArea(), QWidget(), FigureView()
    qtbot.addWidget(scroller)
    view.set_figure(specimens.SITES)
    QVBoxLayout(page).addWidget(view)
    page.resize(600, 3000)
    scroller.setWidget(page)
    scroller.resize(700, 600)
    scroller.show()
    for target in (view.canvas, view.chooser.combo, view.chooser.slider):
        scroller.verticalScrollBar().setValue(0)
        where = QPointF(target.mapTo(scroller, target.rect().center()))
        QTest.wheelEvent(scroller.windowHandle(), where, QPoint(0, -120))
        assert scroller.verticalScrollBar().value() > 0
    assert view.chooser.combo.currentIndex() == 2


def test_a_long_legend_makes_the_view_taller_and_not_the_plot_smaller(show):
    def with_series(count):
        many = [Series(label=f"Water body number {n}", x=[0, 1], y=[n, n]) for n in range(count)]
        return show(specimens.chart("Many", Axis(), Axis(), *many))

    views = with_series(1), with_series(40)
    few, many = (view.canvas for view in views)
    assert many.height() > few.height() + 100
    assert many.axes.area.height() == pytest.approx(few.axes.area.height(), abs=2)


def test_the_dark_theme_is_followed_on_screen_but_not_in_a_copy(show):
    view = show(specimens.BANDS)
    theme.apply("dark")
    QApplication.processEvents()
    assert view.canvas.grab().toImage().pixelColor(2, 2).lightness() < 60
    view.copy()
    assert QApplication.clipboard().image().pixelColor(2, 2).name() == "#ffffff"
    QApplication.clipboard().clear()


def test_saving_suggests_a_safe_name_and_reports_a_failure(show, user, tmp_path, monkeypatch):
    view, suggested = show(specimens.BANDS.replace(title="%S/R: a?")), []
    answers = [(str(tmp_path / "out"), "SVG drawing (*.svg)"), (str(tmp_path / "no/a.png"), "")]
    monkeypatch.setattr(
        QFileDialog, "getSaveFileName", lambda *given: suggested.append(given[2]) or answers.pop(0)
    )
    view.actions()[-1].trigger()
    view.actions()[-1].trigger()
    assert Path(suggested[0]) == preferences.start_folder() / "%S_R_ a_.png"
    assert "2000" in svg_words(tmp_path / "out.svg")
    assert "folder does not exist" in user.messages[0]


def test_adding_the_suffix_never_replaces_a_file_unasked(show, user, tmp_path):
    view = show(specimens.CHAIN)
    (tmp_path / "old.png").write_bytes(b"old")
    user.files, user.buttons = [tmp_path / "old"], ["Cancel"]
    view.actions()[-1].trigger()
    assert "already exists" in user.messages[0]
    assert (tmp_path / "old.png").read_bytes() == b"old"


def test_a_compact_view_is_small_and_can_be_emptied(show):
    view = show(specimens.FRONT, compact=True)
    assert view.sizeHint().height() < 240
    view.set_figure(None)
    assert view.canvas is None


def test_views_that_come_and_go_leave_nothing_behind(qapp):
    def cycle():
        alive = []
        for figure in specimens.ALL[:8]:
            view = FigureView()
            view.set_figure(figure)
            view.show()
            alive += [weakref.ref(view), weakref.ref(view.canvas)]
            view.set_figure(specimens.FRONT)
            view.grab()
            view.deleteLater()
        del view
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
        return sum(each() is not None for each in alive), len(QApplication.allWidgets())

    first = cycle()
    assert cycle() == (0, first[1])


def test_pyqtgraph_is_not_imported_until_a_chart_is_drawn():
    code = "import sys, eeldesk.gui.plots.view; print('pyqtgraph' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"
