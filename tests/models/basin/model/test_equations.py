import inspect
import re
from pathlib import Path

import numpy as np
import pytest

from eeldesk.core.habitat import equations, yearwise
from eeldesk.core.habitat.stock import Track
from eeldesk.models.basin.model import plans, survival, totals

MODULES = {"equations": equations, "survival": survival, "totals": totals, "plans": plans}
MODULES["yearwise"] = yearwise
DOCS = Path(__file__).parents[4] / "docs"


def one(value):
    return np.full((1, 1), float(value))


@pytest.mark.parametrize("page", ["models/basin.md", "fr/models/basin.md"])
def test_each_equation_of_the_page_names_the_function_that_has_its_number(page):
    text = (DOCS / page).read_text(encoding="utf-8")
    rows = re.findall(r"^\| (\d+) \|.*`(\w+)\.(\w+)` \|$", text, re.MULTILINE)
    assert len(rows) >= 19 and [int(row[0]) for row in rows] == list(range(1, len(rows) + 1))
    for number, module, name in rows:
        assert re.match(rf"Equations? {number}\b", inspect.getdoc(getattr(MODULES[module], name)))


def test_a_habitat_worked_by_hand():
    # Of 1,000 kg, the estuary leaves 80%, fishing and other causes half each, and turbines 90%.
    fishing, other = survival.typed_mortalities(one(0.25), one(1), 0.5)
    settled, fished, leaving = equations.proportional_escapement(
        one(1000), one(0.8), fishing, other
    )
    track = Track(
        in_kg=True,
        bbest=one(1000),
        after_estuary=settled,
        after_fishing=fished,
        after_barriers=leaving,
        after_turbines=leaving,
        with_stocking=leaving,
        settled=one(0.8),
        settled_fishing_alone=one(0.8),
    )
    track = survival.past_turbines(track, survival.turbine_survival(one(0.1), one(1), one(1)))
    stock = track.stock(one(2000))
    assert stock.bcurrent.item() == pytest.approx(180) and stock.percent.item() == pytest.approx(9)
    assert stock.sum_a.item() == pytest.approx(-np.log(0.18))
    assert stock.sum_f.item() == pytest.approx(-np.log(0.4))
    assert survival.losses(track) == pytest.approx([200, 0, 400, 200, 20, 0])


def test_only_the_smallest_parts_are_negligible_and_only_while_they_are_so_together():
    shares = np.array([0.006, 0.985, 0.003, 0.006])
    assert totals.negligible(shares).tolist() == [True, False, True, False]


def test_the_target_of_a_total_is_weighted_by_b0_where_that_is_known():
    targets = np.array([40.0, 60.0])
    assert totals.total_target(targets, np.array([3000.0, 1000.0])) == pytest.approx(45)
    assert totals.total_target(targets, np.array([3000.0, np.nan])) == pytest.approx(50)
