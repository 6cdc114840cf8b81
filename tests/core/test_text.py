import numpy as np
import pytest

from eeldesk.core.text import TN, T, Text, english, format_exact, format_number, with_unit


def test_a_stored_message_is_read_in_the_language_of_the_day(french):
    stored = T("{value:.12g} is not a whole number.", value=np.float64(2.5)).model_dump_json()
    message = Text.model_validate_json(stored)
    assert str(message) == "2,5 n’est pas un nombre entier."
    assert english(message) == "2.5 is not a whole number."


def test_the_users_braces_stay_text():
    assert str(T("{a} and {b}", a="{b}", b="{0.__class__}")) == "{b} and {0.__class__}"


def test_plurals_lists_and_dates():
    assert [str(TN("{n} eel", "{n} eels", n)) for n in (1, 2)] == ["1 eel", "2 eels"]
    assert str(T("{x} on {d:date}", x=[T("a"), 1993], d="2008-02-29")) == "a, 1993 on 29 Feb 2008"


@pytest.mark.parametrize(
    ("value", "decimals", "expected"),
    [
        (1234567.8, None, "1,234,568"),
        (999.99, None, "1,000"),
        (6.38e-6, None, "6.38e-6"),
        (-0.001, 1, "0.0"),
        (4.926, 2, "4.93"),
        (None, 1, "–"),
    ],
)
def test_figures(value, decimals, expected):
    assert format_number(value, decimals) == expected


def test_french_figures(french):
    assert format_number(12345.67, 1) == "12\u00a0345,7"
    assert format_exact(6.38e-6) == "6,38e-6"


def test_a_name_that_gives_its_unit_does_not_get_it_twice():
    assert with_unit("Estuary survival (%S/R)", "%") == "Estuary survival (%S/R)"
    assert with_unit("Estuary survival", "%") == "Estuary survival (%)"


def test_the_first_of_a_month_is_an_ordinal_in_french(french):
    shown = [str(T("{d:date}", d=day)) for day in ("2008-01-01", "2008-01-11")]
    assert shown == ["1er janv. 2008", "11 janv. 2008"]
