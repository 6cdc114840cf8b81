"""Keeping and comparing assessments, for the command line and the Python interface."""

from pathlib import Path
from typing import Any

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.core.text import T
from eeldesk.project.changes import words
from eeldesk.project.changes.comparison import Change, Comparison, baseline
from eeldesk.project.kept.figures import Finding
from eeldesk.project.kept.freezing import free_name, needs_a_run
from eeldesk.project.kept.record import Kept
from eeldesk.project.workspace import Workspace
from eeldesk.reports.keeping import keep
from eeldesk.scripting.names import known
from eeldesk.scripting.running import run_task


def with_one_more(
    workspace: Workspace, name: str, file: Path, monitor: Monitor | None = None
) -> Workspace:
    """Run what is out of date, then keep. The results of an earlier version are kept as they are.

    Raises `InputError` if a model cannot run, since nobody is there to see that it is missing.
    """
    free_name(name, workspace.kept)
    if needs_a_run(workspace):
        workspace, failures = run_task(workspace, workspace.project, "run", file, monitor)
        if failures:
            raise InputError(failures)
    return workspace.with_kept((*workspace.kept, keep(workspace, name)))


def kept_named(workspace: Workspace, name: str | None, argument: str) -> Kept:
    """With no name, the one that the brief report compares with, or else the last."""
    if not workspace.kept:
        raise InputError(T("No assessment is archived in this project."))
    if name is None:
        return baseline(workspace) or workspace.kept[-1]
    by_name = {each.name: each for each in workspace.kept}
    return by_name[known(name, by_name, argument)]


def kept_as_json(kept: Kept) -> dict[str, Any]:
    summary = kept.summary
    return {
        "name": kept.name,
        "date": summary and summary.made,
        "program_versions": list(summary.versions) if summary else [],
        "damaged": kept.is_damaged,
        "results": {
            entry.address: {"kind": entry.kind, **_finding(entry.finding)}
            for entry in (summary.entries if summary else ())
            if entry.finding
        },
    }


def _finding(finding: Finding) -> dict[str, Any]:
    return finding.model_dump(exclude={"figures"}) | {
        "indicators": {
            each.name: each.model_dump(include={"value", "low", "high", "unit"})
            for each in finding.figures
        }
    }


def change_as_json(change: Change, comparison: Comparison) -> dict[str, Any]:
    """Its figures are unrounded."""
    fall = words.Waterfall.of(change, comparison)
    notes = fall.notes() if fall else [words.why_no_waterfall(change)]
    return {
        "kind": change.kind,
        "old_headline": change.old and change.old.headline,
        "new_headline": change.new and change.new.headline,
        "indicator": fall and fall.new.name,
        "unit": fall and fall.new.unit,
        "old": fall and fall.old.value,
        "new": fall and fall.new.value,
        "steps": [
            {
                "step": step.cause,
                "change": step.change,
                "value": step.value,
                "period": step.period,
                "includes": list(step.includes),
                "edits": list(map(str, step.edits)),
            }
            for step in change.steps
        ],
        "series": [
            {"year": year, "old": fall.old.yearly.get(year), "new": fall.new.yearly.get(year)}
            for year in fall.years
        ]
        if fall
        else [],
        "notes": list(map(str, (*words.cautions(change), *notes))),
    }
