"""Typed and copied numbers follow the system's region, whatever the window's language."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtWidgets import QApplication

from eeldesk.core import text
from eeldesk.core.parameters import parse_number
from eeldesk.core.result import ResultColumn, ResultTable
from eeldesk.core.table import Column
from eeldesk.gui.look.appearance import apply_preferences
from eeldesk.gui.pages.result_table import ResultTableView
from eeldesk.importing.values.cells import shown, typed

COLUMN = Column(name="x", label=text.T("Value"), help=text.T("Value"))


@pytest.fixture
def region(qapp, monkeypatch):
    def choose(name, language="en"):
        monkeypatch.setenv("EELDESK_REGION", name)
        monkeypatch.setenv("EELDESK_LANGUAGE", language)
        apply_preferences()

    yield choose
    choose("C")


@pytest.mark.parametrize(
    ("name", "language", "copied"),
    [
        ("de_DE", "en", "1,234"),
        ("es_ES", "en", "1,234"),
        ("en_GB", "fr", "1.234"),
        ("de_CH", "fr", "1.234"),
        ("C", "fr", "1,234"),
    ],
)
def test_a_copied_number_has_the_regions_decimal_mark(qtbot, region, name, language, copied):
    region(name, language)
    column = ResultColumn(name="x", label="x", cells=[1.234])
    view = ResultTableView(ResultTable(name="t", title="t", columns=(column,)))
    qtbot.addWidget(view)
    view.copy(everything=True)
    assert QApplication.clipboard().text().split() == ["x", copied]
    assert shown(COLUMN, 1.234) == copied


@pytest.mark.parametrize(
    ("name", "written", "value"),
    [
        ("de_DE", "1,234", 1.234),
        ("de_DE", "1.234,5", 1234.5),
        ("de_DE", "1.234.567", 1234567),
        ("de_DE", "0.138", 0.138),
        ("de_CH", "1’234.5", 1234.5),
        ("fr_FR", "1 234,5", 1234.5),
        ("en_GB", "1.234", 1.234),
    ],
)
def test_a_typed_number_is_read_the_regions_way(region, name, written, value):
    region(name)
    assert parse_number(written) == value


@pytest.mark.parametrize(
    ("name", "language", "written"), [("de_DE", "en", "1.234"), ("en_GB", "fr", "1,234")]
)
def test_a_lone_thousands_separator_gets_a_question(region, name, language, written):
    region(name, language)
    with pytest.raises(ValueError, match="1234"):
        parse_number(written)


@pytest.mark.parametrize("name", ["de_DE", "en_GB", "fr_FR", "de_CH"])
def test_what_a_cell_shows_reads_back(region, name):
    region(name)

    @given(st.integers(-(10**9), 10**9), st.integers(0, 4))
    def holds(digits, decimals):
        value = digits / 10**decimals
        assert typed(COLUMN, shown(COLUMN, value)) == value

    holds()


@pytest.mark.parametrize("language", ["en", "fr"])
@pytest.mark.parametrize("name", ["de_DE", "en_GB", "fr_FR", "de_CH"])
def test_a_figure_on_screen_is_typed_back_as_itself(region, name, language):
    region(name, language)
    if (name, language) == ("en_GB", "en"):
        assert text.format_number(12500) == "12,500"
    else:
        assert parse_number(text.format_number(12500)) == 12500
    assert text.english(text.T("{n:,}", n=12500)) == "12,500"


@pytest.mark.parametrize("written", ["12 34", "120\t340", "1.234\n15", "2020 150", "1,5 250"])
def test_two_numbers_in_one_field_are_not_joined(written):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(written)
