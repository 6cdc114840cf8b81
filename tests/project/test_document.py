from eeldesk.core.fitting import Changes
from eeldesk.project.document import Node
from tests.samples import lagoon, linked, project_of


def test_a_duplicated_basin_links_and_plans_within_itself():
    project, copy_id = linked().project.duplicated("basin")
    copy = project.find(copy_id)
    estuary, fed, _apart = copy.children
    assert str(copy.name) == "Basin (2)"
    assert len({node.id for node in project.walk()}) == 9
    assert fed.link.source == estuary.id != "estuary"
    assert copy.scenarios[0].measures[0].target == fed.id != "Fed"
    assert project.find("Fed").link.source == "estuary"


def test_a_duplicated_model_keeps_its_link_to_the_outside():
    project, copy_id = linked().project.duplicated("Fed")
    assert project.find(copy_id).link == project.find("Fed").link


def test_an_edit_leaves_the_old_tree_and_shares_the_rest():
    before = project_of(lagoon("A"), lagoon("B"))
    after = before.updated(before.find("A").with_values({"area_ha": 10.0}))
    assert before.find("A").values == {}
    assert after.find("A").values == {"area_ha": 10.0}
    assert after.find("B") is before.find("B")


def test_standings_follow_where_a_value_came_from():
    node = Node.new("demography")
    default = node.described.parameter("rho").default
    assert node.standing("rho") == "published"
    assert node.with_values({"rho": 0.01}).standing("rho") == "user"
    fitted = node.with_changes(Changes(values={"rho": 0.01}))
    assert fitted.standing("rho") == "fitted"
    assert fitted.with_values({"rho": 0.02}).standing("rho") == "user"
    assert fitted.with_values({"rho": default}) == node
