"""The equations of the methods pages lead to functions that exist, in both languages."""

import inspect
import pkgutil
import re

import pytest

from eeldesk.system.folders import bundled

#: For each page, the packages under which its functions are named.
PACKAGES = {
    name: (f"eeldesk.models.{name}.model", f"eeldesk.models.{name}")
    for name in ("demography", "estuary", "lengths", "recruitment")
} | {"calibration": ("eeldesk.core",)}


def equations(*page):
    text = bundled("docs", *page).read_text(encoding="utf-8")
    rows = re.findall(r"^\| (\d+) \|.*\| (`.*`) \|$", text, re.MULTILINE)
    return [(int(number), re.findall(r"`(.*?)`", names)) for number, names in rows]


def function(name, packages):
    for package in packages:
        try:
            return pkgutil.resolve_name(f"{package}.{name}")
        except (ImportError, AttributeError):
            continue
    pytest.fail(f"There is no {name}")


@pytest.mark.parametrize("page", PACKAGES)
def test_each_equation_names_a_function_that_cites_no_other_number(page):
    rows = equations("models", f"{page}.md")
    assert rows == equations("fr", "models", f"{page}.md")
    assert len(rows) >= 5 and [number for number, _ in rows] == list(range(1, len(rows) + 1))
    for number, names in rows:
        for name in names:
            about = inspect.getdoc(function(name, PACKAGES[page])) or ""
            if cited := re.search(r"\beq(?:\.|uations?) (\d+(?: and \d+)?)", about, re.IGNORECASE):
                assert str(number) in cited[1].split(), name
