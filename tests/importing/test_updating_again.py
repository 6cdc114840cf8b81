"""Next year's file gives old rows under other labels, or in other groups. None counts twice."""

import datetime as dt

import pytest

from eeldesk.core.problems import InputError
from tests.importing.test_updating import Desk, counts

HEAD = "operation,site,date,area_m2,pass1,pass2\n"
NUMBERED = HEAD + "1,Gué,2022-09-14,100,9,3\n2,Moulin,2022-09-15,80,7,2\n"
UNNUMBERED = "site,date,area_m2,pass1\nPont,2022-09-14,100,9\nMoulin,2022-09-15,80,7\n"


def test_renumbered_operations_take_their_new_numbers_and_keep_their_eels(tmp_path):
    desk = Desk(tmp_path)
    desk.update("operations", NUMBERED)
    desk.update("eels", "operation,length_mm\n1,300\n2,400\n")
    text = HEAD + "1,Pont,2022-09-10,50,1,0\n2,GUE,2022-09-14,100,9,3\n3,Moulin,2022-09-15,80,7,2\n"
    assert counts(desk.update("operations", text)) == [1, 2, 0, 0]
    assert desk("operations", "operation") == ("2", "3", "1")
    assert desk("operations", "site") == ("Gué", "Moulin", "Pont")
    assert counts(desk.update("operations", text)) == [0, 0, 3, 0]
    eels = "operation,length_mm\n1,200\n2,300\n3,400\n"
    assert counts(desk.update("eels", eels)) == [1, 0, 2, 0]


@pytest.mark.parametrize(
    ("kind", "table", "text", "old", "new"),
    [
        ("river", "operations", UNNUMBERED, "09-14,100,9", "09-13,100,8"),
        ("river", "operations", UNNUMBERED, "Moulin", "Le Moulin"),
        ("river", "operations", NUMBERED, "2022-09-14", "2021-09-14"),
        ("river", "operations", NUMBERED, "1,Gué,2022-09-14,100,9", "7,Gué,2022-09-14,100,8"),
        ("river", "reaches", "reach,area_ha\nLower,310\nUpper,90\n", "Lower", "Downstream"),
        ("river", "landings", "year,stage,fishery,kg\n2022,yellow,pro,50\n", "pro", "nets"),
        ("lengths", "lengths", "site,length_mm\nPont,300\nPont,310\nPont,333\n", "Pont", "Gué"),
    ],
)
def test_a_row_with_a_corrected_name_or_date_gets_a_question(kind, table, text, old, new, tmp_path):
    desk, later = Desk(tmp_path, kind), text.replace(old, new)
    desk.update(table, text)
    assert desk.update(table, later).needs_overlap
    desk.update(table, later, overlap="correct")
    assert counts(desk.update(table, later)) == [0, 0, text.count("\n") - 1, 0]


def test_another_campaign_or_year_gets_no_question(tmp_path):
    desk = Desk(tmp_path)
    desk.update("operations", UNNUMBERED)
    desk.update("operations", "site,date,area_m2,pass1\nPont,2022-10-20,100,4\n")
    desk.update("operations", UNNUMBERED.replace("2022", "2023"))
    assert desk("operations", "pass1") == (9, 7, 4, 9, 7)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("kind", "table", "sample"), [("river", "eels", "operation"), ("lengths", "lengths", "site")]
)
def test_eels_one_by_one_and_counted_by_length_are_the_same_eels(
    kind, table, sample, order, tmp_path
):
    desk = Desk(tmp_path, kind)
    if kind == "river":
        desk.update("operations", NUMBERED)
    one_by_one = f"{sample},length_mm\n1,300\n1,300\n1,300\n1,310\n"
    for text in (one_by_one, f"{sample},length_mm,count\n1,300,3\n1,310,1\n")[::order] * 2:
        assert desk.update(table, text, overlap="correct").is_ready
        assert sum(each or 1 for each in desk(table, "count")) == 4


def days(first, last):
    start, end = map(dt.date.fromisoformat, (first, last))
    dates = (start + dt.timedelta(n) for n in range((end - start).days + 1))
    return "date,number\n" + "".join(f"{date},10\n" for date in dates)


def test_a_season_cut_by_new_year_is_completed_and_not_overwritten(tmp_path):
    desk = Desk(tmp_path)
    first, second = days("2021-09-01", "2022-12-31"), days("2023-01-01", "2023-12-31")
    desk.update("counts", first)
    assert desk.update("counts", second).needs_overlap
    desk.update("counts", second, overlap="add")
    assert desk("counts", "number") == (3650, 3650, 1220)
    assert desk("counts", "covered_percent")[1] == 100
    for text, overlap in ((first, None), (second, None), (second, "add")):
        again = desk.update("counts", text, overlap=overlap)
        assert (again.is_ready, again.tables) == (True, {})
    desk.update("counts", "year,number\n2023,5000\n")
    assert desk("counts", "covered_percent") == (100, 100, None)


def test_the_rest_of_a_years_monthly_landings_can_be_added(tmp_path):
    desk, head = Desk(tmp_path), "year,month,stage,kg\n"
    desk.update("landings", head + "2022,1,yellow,5\n2022,2,yellow,6\n", {"repeats": "sum"})
    rest = head + "2022,3,yellow,7\n2022,4,yellow,1\n"
    assert desk.update("landings", rest).needs_overlap
    desk.update("landings", rest, overlap="add")
    assert desk("landings", "kg") == (19,)


def test_landings_may_be_by_fishery_from_one_year_on_but_not_both_ways_in_one(tmp_path):
    desk, head = Desk(tmp_path), "year,stage,fishery,kg\n"
    desk.update("landings", "year,stage,kg\n2022,yellow,500\n")
    desk.update("landings", head + "2023,yellow,nets,400\n2023,yellow,rods,50\n")
    assert desk("landings", "kg") == (500, 400, 50)
    assert desk.update("landings", head + "2022,yellow,nets,450\n").needs_removal
    assert desk.update("landings", "year,stage,kg\n2023,yellow,450\n").needs_removal


def test_a_few_other_eels_under_an_old_number_get_a_question(tmp_path):
    desk = Desk(tmp_path)
    desk.update("operations", NUMBERED)
    desk.update("eels", "operation,length_mm\n1,300\n2,310\n")
    assert desk.update("eels", "operation,length_mm\n1,400\n2,410\n").needs_overlap


def test_a_year_for_the_whole_file_tells_eels_which_operation_is_theirs(tmp_path):
    desk = Desk(tmp_path)
    desk.update("operations", NUMBERED)
    desk.update("operations", HEAD + "1,Gué,2023-09-20,100,1,0\n")
    desk.update("eels", "operation,length_mm\n1,400\n", {"fill": {"year": 2023}})
    assert desk("eels", "operation") == ("1 Gué 2023-09-20",)


def test_last_years_decimal_mark_is_not_taken_for_this_years(tmp_path):
    desk = Desk(tmp_path)
    desk.update("landings", "year;stage;kg\n2022;yellow;1,250\n", {"decimal": "comma"})
    with pytest.raises(InputError, match="decimal mark"):
        desk.update("landings", 'year,stage,kg\n2023,yellow,"1,250"\n')
