"""Keeping an assessment with its reports, and giving these again."""

import tempfile
from pathlib import Path

from eeldesk.core.monitor import Monitor
from eeldesk.project.kept.freezing import freeze
from eeldesk.project.kept.record import Kept, PartName
from eeldesk.project.workspace import Workspace
from eeldesk.system.files import write_safely


def keep(workspace: Workspace, name: str, monitor: Monitor | None = None) -> Kept:
    """The workbooks are stored whole, so no later layout can alter them. Raises `InputError`."""
    # These are slow to import, and giving a report again needs neither.
    from eeldesk.reports.brief.workbook import write_brief
    from eeldesk.reports.workbook import write_report

    whole = monitor or Monitor()

    def report(shown: Workspace, part: PartName) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "report.xlsx")
            if part == "brief":
                write_brief(shown, path, None, whole.part(0, 0.5))
            else:
                write_report(shown, path, None, whole.part(0.5, 1))
            return path.read_bytes()

    return freeze(workspace, name, report)


def write_kept_report(kept: Kept, path: Path, brief: bool) -> None:
    """Raises `InputError` if it is damaged, or `FileError`."""
    write_safely(path, kept.content("brief" if brief else "full"))
