import pytest

from eeldesk.project import engine
from eeldesk.project.workspace import Workspace
from installer.examples import gironde, vilaine


def assessed(example, task="run"):
    project = example.build()
    node = project.children[0].children[0]
    return engine.run(Workspace(project), node.id, task).result(node.id, task)


@pytest.mark.parametrize("example", [vilaine, gironde])
def test_examples_admit_their_made_up_data_and_calibrate_cleanly(example):
    assert "illustrative data" in str(assessed(example).caveat)
    for estimate in assessed(example, "calibrate").estimates:
        assert estimate.status == "fitted"


def test_the_vilaine_ranks_the_two_best_scenarios_as_the_paper_does():
    table = assessed(vilaine).table("scenarios")
    ranked = sorted(
        zip(
            table.cells("settled_percent")[1:8], map(str, table.cells("scenario")[1:8]), strict=True
        )
    )
    assert [name for _, name in ranked[-2:]] == [
        "Open only 1 Jan to 15 Mar",
        "Open only 15 Nov to 31 Jan",
    ]


def test_large_pushnets_matter_most_in_the_gironde_as_in_the_paper():
    effects = assessed(gironde, "sensitivity").table("effects")
    assert str(effects.cells("parameter")[0]) == "Water filtered, Large pushnet"
