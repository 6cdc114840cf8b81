"""Silver eel counts by day or by month."""

import datetime as dt
from pathlib import Path

import pytest

from tests.importing.samples import asked, reading_of, rows_of, said, spec_of

COUNTS = spec_of("river.counts")


def log(year, cells):
    start = dt.date(year, 12, 27)
    return "".join(f"{start + dt.timedelta(n)};{c}\n" for n, c in enumerate(cells) if c is not None)


@pytest.mark.parametrize("answers", [{}, {"repeats": "sum-season"}])
def test_scattered_days_add_up_by_season(answers):
    reading = reading_of(Path(__file__).parent.parent / "surveys/daily_counts.csv", COUNTS, answers)
    assert rows_of(reading) == [(2020, 500), (2021, 400)]
    assert "does not show when the counter was off" in said(reading)


@pytest.mark.parametrize("off", ["", "NA", "off", "en panne", None])
def test_a_day_off_is_not_a_zero(csv, off):
    text = "Date;Eels\n" + log(2020, [5, 0, 7, off, off, 1, 0, 0, 2, 3]) + log(2021, [1] * 10)
    assert rows_of(csv(text, COUNTS)) == [(2020, 18, 80), (2021, 10, 100)]


@pytest.mark.parametrize(
    ("header", "on", "off"),
    [("Status", "OK", "Counter off"), ("In Betrieb", "ja", "nein"), ("Hours running", "24", "0")],
)
def test_a_zero_beside_a_counter_that_was_off(csv, header, on, off):
    text = f"Date;Number;{header}\n" + log(2020, [f"4;{on}", f"0;{off}", f"0;{on}", f"6;{on}"])
    assert rows_of(csv(text, COUNTS)) == [(2020, 10, 75)]


def test_a_season_that_the_file_stops_in_is_partly_covered(csv):
    text = "Date;Eels\n" + log(2020, [1] * 10) + log(2021, [2] * 4)
    assert rows_of(csv(text, COUNTS)) == [(2020, 10, 100), (2021, 8, 40)]


@pytest.mark.parametrize(
    "text",
    [
        "Year;Month;Count\n2020;10;5\n2020;11;\n2020;12;7\n2021;1;2\n",
        "Jahr;Monat;Anzahl\n2020;Oktober;5\n2020;Dezember;7\n2021;Januar;2\n",
        "Month;Count\n2020-10;5\n2020-12;7\n2021-01;2\n",
        "Date;Count\n2020-10-01;5\n2020-12-01;7\n2021-01-01;2\n",
        "Season;Month;Count\n2020/21;Oct;5\n2020/21;Dec;7\n2020/21;Jan;2\n",
        "Season;Oct;Nov;Dec;Jan;Total\n2020/21;5;;7;2;14\n",
    ],
)
def test_months(csv, text):
    assert rows_of(csv(text, COUNTS)) == [(2020, 14, 75)]


def test_a_run_that_starts_in_summer_is_not_cut_in_two(csv):
    text = "Year;Month;Count\n" + "".join(f"2020;{month};10\n" for month in range(7, 12))
    assert rows_of(csv(text, COUNTS)) == [(2020, 50, 100)]


def test_what_is_asked(csv):
    assert asked(csv("Year;Count\n2020;5\n2020;7\n", COUNTS)) == ["repeats"]
    assert asked(csv("Date;Count\n2020-10-13;5\n2020-10-13;5\n", COUNTS)) == ["repeats"]
    assert asked(csv("Year;Sonar\n2020;5\n2021;7\n", COUNTS)) == ["column:number"]
    assert asked(csv("Date;Trap;Eels\n2020-10-13;A;5\n2020-10-13;B;7\n", COUNTS)) == ["keep:Trap"]


def test_weeks_and_numbers_of_days(csv):
    text = "Year;Week;Count\n2021;50;4\n2021;51;3\n2021;52;2\n2022;2;1\n"
    assert rows_of(csv(text, COUNTS)) == [(2021, 10, 80)]
    assert rows_of(csv("Date;Count\n44196;4\n44197;3\n", COUNTS)) == [(2020, 7, 100)]
