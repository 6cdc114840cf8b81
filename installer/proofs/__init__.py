"""Checks of what is shipped, too slow for the test suite. docs/installing.md lists them."""

import zipfile
from pathlib import Path


def expect(holds: object, claim: str) -> None:
    """Print a claim that holds; stop at one that does not."""
    if not holds:
        raise SystemExit(f"FAILED  {claim}")
    print(f"ok      {claim}", flush=True)


def is_report(path: Path) -> bool:
    """Whether this is a workbook with charts, which only results give."""
    if not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as workbook:
        return any(name.startswith("xl/charts/") for name in workbook.namelist())
