import json

from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Text
from eeldesk.project import storage
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace


def test_an_old_plan_loses_the_figures_in_its_name_unless_the_user_wrote_them(tmp_path):
    picked = Text(
        id="Escapement {percent:.1f}%, catch lost {loss:.0f}%", args={"percent": 41.2, "loss": 30}
    )
    plans = tuple(Scenario(name=name) for name in (picked, "Cut by 30%", picked))
    basin = Node(kind="basin", name="Basin", scenarios=plans)
    content = storage.encode(Workspace(Node(kind="project", name="Project", children=(basin,))))
    path = tmp_path / "old.eeldesk"
    path.write_text(json.dumps(json.loads(content) | {"format_version": 1}))
    assert [str(plan.name) for plan in storage.load(path).project.children[0].scenarios] == [
        "Plan from the search (1)",
        "Cut by 30%",
        "Plan from the search (2)",
    ]
