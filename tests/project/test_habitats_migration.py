from eeldesk.project.document import Node
from eeldesk.project.migrations.habitats import keep_what_a_habitat_relied_on
from tests.models.basin import build


def migrated(node):
    content = node.model_dump(mode="json", exclude_defaults=True)
    keep_what_a_habitat_relied_on(content)
    return Node.model_validate(content)


def test_an_old_lagoon_keeps_its_figures_but_is_not_met_until_its_area_is_confirmed():
    old = migrated(build.lagoon(nets=1, growth_classes=3))
    assert (old.values["area_ha"], old.standing("area_ha")) == (9200, "provisional")
    kept, confirmed = (
        build.assessed(build.basin(node, **build.ABSENT))
        for node in (old, old.with_values({"area_ha": 9200.0}))
    )
    assert build.values(kept, "bcurrent_kg") == build.values(confirmed, "bcurrent_kg")
    assert (kept.verdict.state, confirmed.verdict.state) == ("none", "met")
    assert migrated(build.lagoon(area_ha=50.0)).standing("area_ha") == "user"


def test_a_dated_measure_stays_a_what_if_only_where_nothing_is_projected():
    def rule(node):
        dated = build.plan("Cut", build.measure(None, "effort", 2002))
        return migrated(node.replace(scenarios=[dated])).values.get("past_measures")

    assert rule(build.lagoon()) == rule(build.estuary()) == "what_if"
    assert rule(build.lagoon(project_to_year=2040)) is None
