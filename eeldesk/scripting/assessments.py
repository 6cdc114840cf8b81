"""The names that ``import eeldesk`` offers for kept assessments."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import pandas as pd

from eeldesk.project.changes import comparison
from eeldesk.project.kept.record import Kept
from eeldesk.reports.keeping import write_kept_report
from eeldesk.scripting import keeping, running
from eeldesk.scripting.interface import FilePath, Model, Project, _model


class KeptAssessment:
    """A kept assessment, under the names of the command line's JSON."""

    def __init__(self, kept: Kept) -> None:
        self._kept, plain = kept, keeping.kept_as_json(kept)
        self.name: str = plain["name"]
        self.date: str | None = plain["date"]
        self.program_versions: list[str] = plain["program_versions"]
        self.damaged: bool = plain["damaged"]
        #: By the address of each model or basin.
        self.results: dict[str, dict[str, Any]] = plain["results"]

    def __repr__(self) -> str:
        return f"<eeldesk.KeptAssessment {self.name}>"

    def write_report(self, path: FilePath, *, brief: bool = False) -> None:
        """Write the very workbook that was made when it was kept."""
        write_kept_report(self._kept, running.workbook_path(Path(path)), brief)


@dataclass(frozen=True, eq=False)
class Changes:
    """What changed since a kept assessment, under the names of the command line's JSON."""

    indicator: str | None
    unit: str | None
    old: float | None
    new: float | None
    old_headline: str | None = field(repr=False)
    new_headline: str | None = field(repr=False)
    #: A row for each step, by name and in order.
    steps: pd.DataFrame = field(repr=False)
    #: The old and new figures, by year.
    series: pd.DataFrame = field(repr=False)
    notes: list[str] = field(repr=False)


def keep(project: Project, name: str) -> KeptAssessment:
    """Keep the inputs, results and reports in the project, which must then be saved.

    It first runs what is out of date, but takes the results of an earlier version as they are.
    """
    project._workspace = keeping.with_one_more(project._workspace, name, project._file.path)
    return KeptAssessment(project._workspace.kept[-1])


def kept(project: Project) -> dict[str, KeptAssessment]:
    """The project's kept assessments by name, oldest first."""
    return {each.name: KeptAssessment(each) for each in project._workspace.kept}


def compare(subject: Project | Model, name: str | None = None) -> Changes:
    """Compare with a kept assessment, by default the last. The project is left as it is."""
    model = _model(subject)
    workspace = model._project._workspace
    found = comparison.compare(workspace, keeping.kept_named(workspace, name, "name"))
    plain = keeping.change_as_json(next(c for c in found.changes if c.node == model._id), found)
    del plain["kind"]
    columns = ["step", "change", "value", "period", "includes", "edits"]
    plain["steps"] = pd.DataFrame(plain["steps"], columns=columns).set_index("step")
    plain["series"] = pd.DataFrame(plain["series"], columns=["year", "old", "new"]).set_index(
        "year"
    )
    return Changes(**plain)
