"""Keeping, saving and opening ten assessments of the Vilaine, in processor time.

python -m tests.benchmarks.kept [FILE.eeldesk]
"""

import sys
import tempfile
import time
from pathlib import Path

from eeldesk.core.table import Table
from eeldesk.project import engine, storage
from eeldesk.project.changes.comparison import compare
from eeldesk.project.document import Node
from eeldesk.project.workspace import Workspace
from eeldesk.reports.keeping import keep
from tests.conftest import SHARED
from tests.models.river import cases


def surveyed_until(tables, year):
    def rows(table, wanted):
        return Table.from_rows(list(table.columns), [r.values() for r in table.rows() if wanted(r)])

    operations = rows(tables["operations"], lambda row: int(row["date"][:4]) <= year)
    held = set(operations.cells("operation"))
    eels = rows(tables["eels"], lambda row: row["operation"] in held)
    river = Node(id="river", kind="river", name="River", values={"b0_kg_ha": 20.0})
    river = river.with_tables(tables | {"operations": operations, "eels": eels})
    basin = Node(id="basin", kind="basin", name="Vilaine", children=(river,))
    return Node(id="project", kind="project", name="Vilaine", children=(basin,))


def timed(label, work):
    began = time.process_time()
    done = work()
    print(f"{label}: {time.process_time() - began:.2f} s")
    return done


def main(path):
    tables = cases.vilaine(SHARED / "data" / "vilaine")
    workspace = engine.run(Workspace(surveyed_until(tables, 2022)), "project")
    kept = timed("keep one", lambda: keep(workspace, "Assessment 2022"))
    # The file shares nothing between assessments, so ten copies cost what ten different ones do.
    ten = [kept.replace(id=f"kept{n}", name=f"Assessment {2013 + n}") for n in range(10)]
    later = engine.run(workspace.with_project(surveyed_until(tables, 2023)), "project")
    later = later.with_kept(ten)
    storage.save(later, path)
    timed("save ten", lambda: storage.save(later, path))
    timed("open ten", lambda: [each.summary for each in storage.load(path).kept])
    timed("compare", lambda: compare(later, kept))
    print(f"{path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(sys.argv[1]) if sys.argv[1:] else Path(folder, "vilaine.eeldesk"))
