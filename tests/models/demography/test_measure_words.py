import pytest

from eeldesk.models.demography.kind import KIND
from tests.models.demography.cases import measure


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (measure("effort", 2020, change=-35.0), "Fishing: 35% fewer nets, from 2020"),
        (measure("effort", change=20.0, gear="Fyke"), "Fishing with “Fyke”: 20% more nets"),
        (measure("effort", change=-100.0, stage="silver"), "Silver eel fishing closed all year"),
        (measure("closure", stage="yellow"), "Yellow eel fishing closed: 1 Oct – 31 Dec"),
        (measure("gates"), "Free passage at the gates all year"),
        (measure("gates", gates=3.0, months=("11", "2")), "Gates open in February, November: 3"),
        (measure("turbines", mortality=12.5), "Turbines kill 12.5% of the leaving silver eels"),
        (measure("recruitment", level=None), "Enough glass eels arrive to fill the habitat"),
        (measure("turbines", mortality=120.0), "Turbine mortality (Mortality: 120%)"),
    ],
)
def test_a_measure_is_told_with_its_size(given, words):
    assert KIND.measure(given.kind).describe(given) == words
