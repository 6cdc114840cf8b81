import pytest

from eeldesk.core.fitting import Changes
from eeldesk.core.monitor import Cancelled, Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.table import Origin, Table
from eeldesk.project import engine
from eeldesk.project.document import Node
from eeldesk.project.stored import StoredResult
from eeldesk.project.workspace import Workspace
from tests.samples import edited, lagoon, linked, one_lagoon, project_of


def started(workspace):
    events = engine.run_steps(workspace, "project")
    return [event.node for event in events if isinstance(event, engine.Started)]


def test_run_all_goes_in_order_and_reruns_only_what_is_out_of_date():
    assert started(linked()) == ["estuary", "Fed", "Apart", "basin", "project"]
    done = engine.run(linked(), "project")
    assert started(done) == []
    assert started(edited(done, "Apart", area_ha=100.0)) == ["Apart", "basin", "project"]
    upstream = edited(done, "estuary", natural_mortality=0.02)
    assert upstream.state("Fed") == "out_of_date"
    assert upstream.result("Fed") is None
    assert started(upstream) == ["estuary", "Fed", "basin", "project"]


def test_the_glass_eels_supplied_follow_the_source_and_the_share():
    def supplied(workspace):
        return engine.run(workspace, "estuary").supplied_inputs("Fed").recruits

    done = engine.run(linked(), "estuary")
    half, fed = supplied(done), done.project.find("Fed")
    smaller = done.project.updated(fed.replace(link=fed.link.replace(share=0.1)))
    assert supplied(done.with_project(smaller)).kg == pytest.approx(half.kg / 5)
    deadlier = supplied(edited(done, "estuary", natural_mortality=0.05))
    assert deadlier.survival != pytest.approx(half.survival)


def test_out_of_date_is_computed_so_going_back_makes_it_current_again():
    done = engine.run(one_lagoon(), "Lagoon")
    changed = edited(done, "Lagoon", rho=0.004)
    assert changed.state("Lagoon") == "out_of_date"
    assert edited(changed, "Lagoon", rho=2.05e-3).state("Lagoon") == "done"


def test_a_seed_a_cell_and_an_origin_each_outdate_a_result():
    done = engine.run(one_lagoon(), "Lagoon")
    node = done.project.find("Lagoon")
    effort = node.tables["effort"]
    for change in (
        node.replace(seed=2),
        node.with_tables({"effort": effort.replace(columns=effort.columns | {"nets": (1,) * 12})}),
        node.with_tables({"effort": effort.replace(origin=Origin())}),
    ):
        assert done.with_project(done.project.updated(change)).state("Lagoon") == "out_of_date"


def test_a_deleted_source_is_a_problem_and_never_a_silent_fallback():
    workspace = linked()
    orphaned = workspace.with_project(workspace.project.removed("estuary"))
    with pytest.raises(InputError, match="supplied the glass eels was deleted"):
        engine.run(orphaned, "Fed")


def test_a_basin_goes_on_without_a_member_that_lacks_data_and_names_it():
    empty = Node.new("demography", "Empty pond")
    done = engine.run(Workspace(project_of(lagoon(), empty)), "basin")
    assert done.state(empty.id) == "needs_data"
    assert any("Empty pond" in str(notice.text) for notice in done.result("basin").notices)


def test_illustrative_data_is_disclosed_all_the_way_up():
    done = engine.run(one_lagoon(), "project")
    for node_id in ("Lagoon", "basin", "project"):
        assert "illustrative data" in str(done.result(node_id).caveat)
        assert "provisional defaults" in str(done.result(node_id).caveat)
    own = {name: Table(columns=table.columns) for name, table in lagoon().tables.items()}
    real = engine.run(Workspace(project_of(lagoon(tables=own))), "Lagoon")
    assert "illustrative" not in str(real.result("Lagoon").caveat)


def test_an_illustrative_setting_about_a_member_is_disclosed_and_copied():
    project = project_of(lagoon())
    basin = project.find("basin").with_member_values(
        "Lagoon", {"turbine_percent": 5}, "illustrative"
    )
    project, copy_id = project.updated(basin).duplicated("basin")
    for key in ("basin", copy_id):
        notices = engine.run(Workspace(project), key).result(key).notices
        assert any("illustration, in “Lagoon: " in str(notice.text) for notice in notices)


def test_an_unreliable_result_marks_everything_that_uses_it():
    workspace = engine.run(linked(), "estuary")
    doubted = workspace.result("estuary").replace(unreliable="too few draws")
    stored = StoredResult.of(doubted, "estuary", "run", workspace.fingerprint("estuary"), 1, 0)
    done = engine.run(workspace.with_result(stored), "project")
    marked = {node.id for node in done.project.walk() if done.result(node.id).unreliable}
    assert marked == {"estuary", "Fed", "basin", "project"}


def test_the_values_of_an_unreliable_fit_keep_their_mark():
    fitted = lagoon().with_changes(Changes(values={"rho": 1e-3}), reliable=False)
    done = engine.run(Workspace(project_of(fitted)), "project")
    assert all(done.result(node.id).unreliable for node in done.project.walk())
    assert (
        engine.run(edited(done, "Lagoon", rho=3e-3), "project").result("project").unreliable is None
    )


def test_a_cancelled_run_gives_no_result():
    monitor = Monitor()
    steps = engine.run_steps(one_lagoon(), "Lagoon", monitor=monitor)
    assert isinstance(next(steps), engine.Started)
    monitor.cancel()
    with pytest.raises(Cancelled):
        next(steps)
