"""Adding, renaming, duplicating, moving and deleting what the tree shows. Each is one undo step."""

from PySide6.QtWidgets import QInputDialog, QLineEdit

from eeldesk.core.scenarios import Scenario, new_id
from eeldesk.core.text import Label, T, _
from eeldesk.gui.session import Session
from eeldesk.gui.tree import ProjectTree
from eeldesk.models import registry
from eeldesk.project.document import Node, distinct_name


class Structure:
    def __init__(self, session: Session, tree: ProjectTree) -> None:
        self._session, self._tree = session, tree

    def _selected(self) -> tuple[Node, Scenario | None]:
        node_id, scenario_id = self._tree.place
        node = self._session.project.find(node_id)
        return node, next((each for each in node.scenarios if each.id == scenario_id), None)

    def add(self, kind: str) -> None:
        """Add under the selection, or under the last basin, or under a new one."""
        project, new = self._session.project, Node.new(kind)
        candidates = (*project.path(self._tree.place[0])[::-1], *project.children[::-1])
        owner = next((each for each in candidates if each.kind == new.described.parent), None)
        if owner is None:
            owner = Node.new(registry.BASIN)
            project = project.added(project.id, owner)
        text = _("Add “{name}”", name=new.name)
        self._session.edit_project(text, project.added(owner.id, new), new.id)
        self._tree.go_to(new.id)

    def add_scenario(self) -> None:
        node, _scenario = self._selected()
        self.add_scenarios(node.id, Scenario(name=T("Plan")))

    def add_scenarios(self, node_id: str, *scenarios: Scenario, show: bool = True) -> None:
        """Add copies of ``scenarios``, named apart from those already there."""
        copies = [scenario.replace(id=new_id()) for scenario in scenarios]

        def change(node: Node) -> Node:
            for copy in copies:
                name = distinct_name(copy.name, [each.name for each in node.scenarios])
                node = node.with_scenario(copy.replace(name=name))
            return node

        self._session.edit(node_id, _("Add “{name}”", name=[c.name for c in copies][:3]), change)
        if show and copies:
            self._tree.go_to(node_id, copies[0].id)

    def make_plan(self) -> None:
        """Copy a model's scenario into its basin, as a plan."""
        node, scenario = self._selected()
        if scenario:
            basin = self._session.project.path(node.id)[-2]
            self.add_scenarios(basin.id, scenario.as_basin_plan(node.id))

    def rename(self) -> None:
        node, scenario = self._selected()
        kept, listed = self._tree.kept, self._session.workspace.kept
        old = str((kept or scenario or node).name)
        typed, accepted = QInputDialog.getText(
            self._tree, _("Rename"), _("New name"), QLineEdit.EchoMode.Normal, old
        )
        typed = " ".join(typed.split())
        if not accepted or typed in ("", old):
            return
        text = _("Rename “{name}”", name=old)
        if kept:
            free = distinct_name(typed, [each.name for each in listed if each is not kept])
            self._session.edit_kept(
                text, (k.replace(name=free) if k is kept else k for k in listed)
            )
        elif scenario:
            others: list[Label] = [each.name for each in node.scenarios if each is not scenario]
            renamed = scenario.replace(name=distinct_name(typed, others))
            self._session.edit(node.id, text, lambda node: node.with_scenario(renamed))
        else:
            owners = self._session.project.path(node.id)[-2:-1]
            others = [each.name for owner in owners for each in owner.children if each is not node]
            name = distinct_name(typed, others)
            self._session.edit(node.id, text, lambda node: node.replace(name=name))

    def duplicate(self) -> None:
        node, scenario = self._selected()
        if scenario:
            self.add_scenarios(node.id, scenario)
        elif node is not self._session.project:
            project, copy_id = self._session.project.duplicated(node.id)
            self._session.edit_project(_("Duplicate “{name}”", name=node.name), project, copy_id)
            self._tree.go_to(copy_id)

    def move(self, node_id: str, owner_id: str) -> None:
        project = self._session.project
        text = _("Move “{name}”", name=project.find(node_id).name)
        self._session.edit_project(text, project.moved(node_id, owner_id), node_id)
        self._tree.go_to(node_id)

    def delete(self) -> None:
        node, scenario = self._selected()
        kept = self._tree.kept
        text = _("Delete “{name}”", name=(kept or scenario or node).name)
        if kept:
            self._session.edit_kept(
                text, (k for k in self._session.workspace.kept if k is not kept)
            )
        elif scenario:
            rest = tuple(each for each in node.scenarios if each is not scenario)
            self._session.edit(node.id, text, lambda node: node.replace(scenarios=rest))
        elif node is not self._session.project:
            self._session.edit_project(text, self._session.project.removed(node.id), node.id)
