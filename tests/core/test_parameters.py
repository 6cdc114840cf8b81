import pytest
from hypothesis import given
from hypothesis import strategies as st

from eeldesk.core import days
from eeldesk.core.parameters import Choice, Parameter, parse_number
from eeldesk.core.text import T, format_exact


def parameter(**fields):
    return Parameter(name="p", label=T("P"), help=T("P"), default=1, **fields)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("0,25", 0.25),
        ("0,138", 0.138),
        ("6.38e-6", 6.38e-6),
        ("6,38E-6", 6.38e-6),
        ("9\u202f200", 9200),
        ("1,234.5", 1234.5),
        ("7,760,000", 7.76e6),
        ("−0.06", -0.06),
    ],
)
def test_typed_numbers(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize("text", ["", "abc", "nan", "inf", "1e999", "1_000", "1,2,3", "9,200"])
def test_what_is_not_one_clear_number_is_refused(text):
    with pytest.raises(ValueError, match=r"not a number|unclear"):
        parse_number(text)


def test_in_french_the_comma_is_decimal(french):
    assert parse_number("9,200") == 9.2


@given(st.floats(-1e15, 1e15))
def test_a_shown_number_reads_back(value):
    assert parse_number(format_exact(value)) == pytest.approx(value, rel=1e-11, abs=0)


def test_bounds_and_whole_numbers():
    with pytest.raises(ValueError, match="the most is 1"):
        parameter(maximum=1).parse("1.5")
    with pytest.raises(ValueError, match="whole number"):
        parameter(kind="integer").parse("1.5")
    with pytest.raises(ValueError, match="needed"):
        parameter().parse(" ")
    assert parameter(blank=T("automatic")).parse("") is None


def test_choices_are_found_by_label():
    options = (Choice("f", T("Fishery")), Choice("i", T("Intake")))
    assert parameter(kind="choices", choices=options).parse("intake, f") == ("i", "f")
    with pytest.raises(ValueError, match="not one of: f, i"):
        parameter(kind="choice", choices=options).parse("dam")


@given(st.sets(st.sampled_from(days.YEAR), max_size=60), st.booleans())
def test_any_set_of_days_reads_back(chosen, inverted):
    chosen = set(days.YEAR) - chosen if inverted else chosen
    assert days.parse_days(days.write_days(chosen)) == chosen


def test_a_range_runs_over_the_new_year():
    assert len(days.parse_days("11-15..03-31")) == 16 + 31 + 31 + 29 + 31
    assert days.write_days(days.parse_days("01-01..03-31,11-15..12-31")) == "11-15..03-31"
