"""Updating tables from files, through the reader that scripts use."""

import json
import random
import warnings
from itertools import count

import pandas as pd
import pytest

import eeldesk
from eeldesk.cli import main
from eeldesk.core.problems import InputError
from eeldesk.core.table import Origin, Table
from eeldesk.importing import editing
from eeldesk.importing.updating.changes import Decisions
from eeldesk.importing.updating.comparing import without_new_rows
from eeldesk.importing.updating.planning import plan_update
from eeldesk.models import registry
from eeldesk.project import storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.scripting.keywords import KeywordReader

RIVER = registry.kind("river")
SHEET = "operation,site,date,area_m2,pass,length_mm\n"


class Desk:
    def __init__(self, folder, kind="river", **tables):
        self.node, self.folder, self.numbers = Node.new(kind).with_tables(tables), folder, count(1)

    def update(self, name, text, answers=None, **decisions):
        (path := self.folder / f"{next(self.numbers)}.csv").write_text(text, encoding="utf-8")
        spec = self.node.described.table(name)
        with warnings.catch_warnings(action="ignore"):
            reader = KeywordReader(answers or {})
            update = reader.update(path, spec, self.node.tables, Decisions(**decisions))
        self.node = self.node.with_tables(update.tables)
        return update

    def edit(self, name, cells):
        spec, table = self.node.described.table(name), self.node.tables[name]
        self.node = self.node.with_tables({name: editing.with_cells(spec, table, cells)})

    def __call__(self, name, column):
        return self.node.tables[name].cells(column)


def counts(update, at=0):
    return [update.changes[at].counts[name] for name in ("new", "changed", "same", "absent")]


def test_an_update_adds_corrects_and_keeps_the_rest(tmp_path):
    desk = Desk(tmp_path)
    desk.update("dams", "dam,mortality_percent,rack_cost\nLe Pont,10,5\nMill,20,6\nWeir,5,7\n")
    text = "dam,mortality_percent\nle  pont,12\nMILL,20\nNew,30\n"
    assert counts(desk.update("dams", text)) == [1, 1, 1, 1]
    assert desk.node.tables["dams"].columns == {
        "dam": ("Le Pont", "Mill", "Weir", "New"),
        "mortality_percent": (12, 20, 5, 30),
        "rack_cost": (5, 6, 7, None),
    }
    assert str(desk.node.tables["dams"].origin.note) == "Sources: 1.csv, 2.csv"
    assert desk.update("dams", text).tables == {}
    desk.update("dams", text, remove_absent=True)
    assert desk("dams", "dam") == ("Le Pont", "Mill", "New")


def test_two_sound_files_that_make_a_loop_change_nothing(tmp_path):
    desk = Desk(tmp_path)
    desk.update("dams", "dam,next_dam,mortality_percent\nA,B,1\nB,,1\n")
    spec, loop = RIVER.table("dams"), Table.of(dam=["B"], next_dam=["A"])
    update = plan_update(spec, desk.node.tables, {"dams": loop}, Origin(), Decisions())
    assert (update.tables, len(update.problems)) == ({}, 1)


def test_a_year_given_to_one_file_is_not_given_to_the_next(tmp_path):
    desk = Desk(tmp_path)
    desk.update("landings", "stage,kg\nyellow,5\n", {"fill": {"year": 2022}})
    with pytest.raises(InputError):
        desk.update("landings", "stage,kg\nyellow,7\n")


def test_made_up_rows_never_mix_with_real_ones(tmp_path):
    made_up = Origin(standing="illustrative", note="Made up")
    desk = Desk(
        tmp_path,
        operations=Table.of(made_up, operation=["1"], site=["A"], year=[2022], area_m2=[9.0]),
        eels=Table.of(made_up, operation=["1"], length=[300.0]),
    )
    text = "operation,site,year,area_m2,pass1\n1,A,2022,100,4\n"
    refused = desk.update("operations", text)
    assert refused.needs_removal
    assert not refused.tables
    desk.update("operations", text, remove_absent=True)
    assert {n: t.origin.standing for n, t in desk.node.tables.items()} == {"operations": "user"}


def test_marks_follow_their_cells_through_every_change(tmp_path):
    desk, spec = Desk(tmp_path), RIVER.table("counts")
    text = "year,number\n2020,1\n2021,2\n2032,3\n"
    desk.update("counts", text)
    desk.edit("counts", {"number": {1: 20}, "year": {2: 2022}})
    assert desk.update("counts", text).tables == {}
    table = editing.without_rows(
        spec, editing.with_new_row(spec, desk.node.tables["counts"], 2), {0}
    )
    table = Table.model_validate_json(table.model_dump_json())
    assert table.origin.edits == {"number": {0: 2}, "year": {2: 2032}}
    assert editing.with_cells(spec, table, {"number": {0: 2}}).origin.edits == {"year": {2: 2032}}
    desk.update("counts", "year,number\n2021,4\n2022,3\n2023,5\n", remove_absent=True)
    assert desk("counts", "number") == (20, 3, 5)
    assert desk.node.tables["counts"].origin.edits == {"number": {0: 4}}


def test_lengths_that_may_be_other_eels_get_a_question(tmp_path):
    desk = Desk(tmp_path, "lengths")
    desk.update("lengths", "length_mm\n300\n310\n320\n")
    assert counts(desk.update("lengths", "length_mm\n300\n310\n320\n330\n")) == [1, 0, 3, 0]
    other = "length_mm\n300\n450\n"
    assert desk.update("lengths", other).needs_overlap
    desk.update("lengths", other, overlap="add")
    assert desk("lengths", "length") == (300, 310, 320, 330, 300, 450)
    again = desk.update("lengths", other, overlap="add")
    assert (again.is_ready, again.tables) == (True, {})


def test_another_years_lengths_are_added_and_each_still_counts(tmp_path):
    desk = Desk(tmp_path, "lengths")
    desk.update("lengths", "year,length_mm\n2022,300\n2022,310\n")
    desk.update("lengths", "date,length_mm,count\n2023-09-14,300,4\n")
    assert desk("lengths", "count") == (1, 1, 4)


def test_a_maps_rows_are_known_by_their_place_then_by_their_name():
    def update(names, longitudes, **decisions):
        new = Table.of(dam=names, longitude=longitudes, latitude=[47.0] * len(names))
        return plan_update(
            spec, {"barriers": old}, {"barriers": new}, Origin(), Decisions(**decisions)
        )

    spec = RIVER.table("barriers")
    old = Table.of(dam=["Mill", "Weir"], longitude=[-2.0, -2.1], latitude=[47.0, 47.0])
    assert counts(update(["Old mill", "Lock"], [-2.0, -2.2])) == [1, 1, 0, 1]
    assert update(["Mill", "Weir"], [-2.0, -2.5]).needs_overlap
    moved = update(["Mill", "Weir"], [-2.0, -2.5], overlap="correct")
    assert moved.tables["barriers"].cells("longitude") == (-2.0, -2.5)


def test_a_sheet_numbered_from_one_again_adds_to_both_tables(tmp_path):
    desk, rows = Desk(tmp_path), "1,A,{0}-09-14,100,1,{1}\n1,A,{0}-09-14,100,2,310\n"
    first, second = SHEET + rows.format(2022, 300), SHEET + rows.format(2023, 300)
    desk.update("operations", first)
    before = desk.node.tables
    update = desk.update("operations", second)
    assert (counts(update), counts(update, 1)) == ([1, 0, 0, 1], [2, 0, 0, 2])
    assert desk("eels", "operation") == ("1", "1", "1 A 2023-09-14", "1 A 2023-09-14")
    for text in (first, second, first + rows.format(2023, 300)):
        assert desk.update("operations", text).tables == {}
    desk.update("operations", SHEET + rows.format(2022, 305))
    assert desk("eels", "length") == (305, 310, 300, 310)
    corrected = without_new_rows(RIVER.tables, before, desk.node.tables)
    assert (len(corrected["operations"]), corrected["eels"].cells("length")) == (1, (305, 310))
    desk.update("operations", second, remove_absent=True)
    assert desk("eels", "operation") == desk("operations", "operation") * 2


def test_a_number_used_twice_in_a_year_gets_a_question(tmp_path):
    desk, head = Desk(tmp_path), "operation,site,date,area_m2,pass1\n"
    desk.update("operations", head + "1,A,2023-05-02,100,3\n")
    autumn = head + "1,A,2023-10-02,100,5\n"
    assert desk.update("operations", autumn).needs_overlap
    desk.update("operations", autumn, overlap="add")
    assert desk("operations", "pass1") == (3, 5)
    assert desk.update("operations", autumn).is_ready


def test_eels_from_a_file_of_their_own_find_this_years_operation(tmp_path):
    desk, head = Desk(tmp_path), "operation,site,date,area_m2,pass1\n"
    desk.update("operations", head + "1,A,2022-09-14,100,3\n")
    desk.update("eels", "operation,length_mm\n1,300\n1,310\n1,320\n")
    dated = "operation,date,length_mm\n1,2023-09-14,400\n"
    assert "no operation 1 in 2023" in str(desk.update("eels", dated).problems[0].text)
    desk.update("operations", head + "1,A,2023-09-14,100,1\n")
    assert desk.update("eels", "operation,length_mm\n1,400\n").problems
    desk.update("eels", dated)
    others = "operation,date,length_mm\n" + "1,2022-09-14,500\n" * 3
    assert desk.update("eels", others).needs_overlap
    fewer = "operation,date,length_mm\n1,2022-09-14,300\n1,2022-09-14,320\n"
    desk.update("eels", fewer, remove_surplus=True)
    assert desk("eels", "length") == (300, 320, 400)
    assert desk("eels", "operation") == ("1", "1", "1 A 2023-09-14")


@pytest.mark.parametrize("seed", range(5))
def test_overlapping_files_in_any_order_hold_each_eel_once(seed):
    draw, spec = random.Random(seed), RIVER.table("operations")
    visits = [(str(n), f"S{n}", f"{year}-09-01") for year in (2021, 2022, 2023) for n in range(4)]
    fish = {visit: [draw.choice((300, 310)) for _ in range(draw.randint(1, 4))] for visit in visits}
    tables = {}
    for part in [draw.sample(visits, 5) for _ in range(4)] + [visits]:
        rows = [(*visit, 100, length) for visit in part for length in fish[visit]]
        sheet = Table.from_rows(("operation", "site", "date", "area_m2", "length"), rows)
        update = plan_update(spec, tables, spec.joint.split(sheet), Origin(), Decisions())
        assert update.is_ready
        tables |= update.tables
    held = {row["operation"]: (row["site"], row["date"]) for row in tables["operations"].rows()}
    found = sorted((*held[row["operation"]], row["length"]) for row in tables["eels"].rows())
    assert found == sorted((*visit[1:], length) for visit in visits for length in fish[visit])


def saved(path, *models):
    basin = Node(kind="basin", name="Basin", children=models)
    storage.save(Workspace(Node(kind="project", name="P", children=(basin,))), path)
    return str(path)


def test_the_vilaine_year_by_year_equals_the_vilaine_at_once(shared, tmp_path, capsys):
    def flags(part, rows):
        for name in ("operations", "eels"):
            frame = pd.read_csv(shared(f"data/vilaine/electrofishing_{name}.csv"), dtype=str)
            frame[rows(frame["date"])].to_csv(file := tmp_path / f"{name}-{part}.csv", index=False)
            yield f"--table={name}={file}"

    def update(project, tables):
        assert not main(["update", project, "River", *tables, "--save", project, "--json"])
        return json.loads(capsys.readouterr().out)

    river = Node(kind="river", name="River")
    steps, once = (saved(tmp_path / f"{name}.eeldesk", river) for name in ("steps", "once"))
    update(once, flags("all", lambda dates: dates > ""))
    update(steps, flags("old", lambda dates: dates < "2023"))
    latest = list(flags("new", lambda dates: dates > "2023"))
    said = update(steps, latest)["files"][0]["tables"]["operations"]
    assert (said["new"], said["absent"], said["removed"]) == (18, 370, 0)
    one, other = (storage.read(tmp_path / f"{n}.eeldesk")[0] for n in ("steps", "once"))
    for name, table in other.tables(river.id).items():
        assert one.tables(river.id)[name].columns == table.columns
    written = (tmp_path / "steps.eeldesk").read_bytes()
    assert not update(steps, latest)["changed"]
    assert (tmp_path / "steps.eeldesk").read_bytes() == written


def test_the_command_saves_only_when_told_and_never_half_an_update(tmp_path, capsys):
    project = saved(path := tmp_path / "p.eeldesk", Node(kind="river", name="River"))
    (tmp_path / "good.csv").write_text("reach,area_ha\nAll,3\n")
    (tmp_path / "bad.csv").write_text("year,number\n2020,-4\n")
    good, before = f"--table=reaches={tmp_path}/good.csv", path.read_bytes()
    assert not main(["update", project, "River", good])
    assert "Nothing was saved" in capsys.readouterr().out
    bad = f"--table=counts={tmp_path}/bad.csv"
    assert main(["update", project, "River", good, bad, "--save", project]) == 2
    assert path.read_bytes() == before


def test_a_length_analysis_follows_its_river(tmp_path):
    operations = Table.of(operation=["1"], site=["A"], year=[2022], area_m2=[100.0])
    tables = {"operations": operations, "eels": Table.of(operation=["1"], length=[300.0])}
    river = Node(kind="river", name="River", tables=tables)
    lengths = Node(kind="lengths", name="Lengths").following("lengths", river.id)
    project = eeldesk.open_project(saved(tmp_path / "p.eeldesk", river, lengths))
    first = project._workspace.fingerprint(lengths.id)
    project["River"].update_table("reaches", pd.DataFrame({"reach": ["All"], "area_ha": [3]}))
    more = pd.DataFrame({"operation": ["1", "1"], "length": [300, 410]})
    assert project["River"].update_table("eels", more, dry_run=True)["eels"]["new"] == 1
    assert project._workspace.fingerprint(lengths.id) == first
    project["River"].update_table("eels", more)
    assert list(project["Lengths"].table("lengths")["length"]) == [300, 410]
    assert project._workspace.fingerprint(lengths.id) != first
    root = project._workspace.project
    doubled, copy = root.duplicated(root.children[0].id)
    new_river, new_lengths = doubled.find(copy).children
    assert new_lengths.follows == {"lengths": new_river.id}
    assert "deleted or moved" in str(Workspace(root.removed(river.id)).problems(lengths.id)[0].text)
