import json

import numpy as np
import pytest

from eeldesk.cli import main
from eeldesk.core.monitor import Monitor
from eeldesk.models.checks import perform
from eeldesk.models.recruitment.inputs.model import Model
from eeldesk.models.recruitment.kind import KIND
from eeldesk.models.recruitment.tasks.fit import fit
from tests.models.recruitment.reference import read_expected, read_inputs, without_the_mediterranean


def test_france_matches_the_independent_fit_in_jags(shared):
    expected = read_expected(shared("expected/france_recruitment.csv"))
    values = {"priors": "paper", "allocation_noise": False, "forecast_years": 0}
    result = perform(KIND, read_inputs(shared("data/france"), **values))
    assert result.unreliable is None
    assert result.indicator("divergences").value < 0.001 * result.indicator("draws").value

    table, zones = result.table("recruitment"), result.table("zones")
    found = np.transpose([table.cells(f"recruitment_t{end}") for end in ("_low", "", "_high")])
    wanted = [expected[f"recruitment_t_{year}"] for year in table.cells("year")]
    for name, theirs in (("beta", "beta"), ("walk_sd", "sigma_walk")):
        ours = result.indicator(name)
        found = np.vstack([found, [ours.low, ours.value, ours.high]])
        wanted.append(expected[theirs])
    assert np.all(np.abs(found / wanted - 1) < [0.2, 0.06, 0.2])
    shares = [100 * expected[f"share_{zone}"][1] for zone in zones.cells("zone")]
    assert zones.cells("share_percent") == pytest.approx(shares, rel=0.12)
    assert "“Rhone-Mediterranean-Corsica”, yet" in str([str(n.text) for n in result.notices])
    assert "if the series “Vaccares” is left out" in str(result.answer)


def fitted(inputs):
    return fit(Model.of(inputs), inputs.values, 1, Monitor()).posterior.draws


def test_the_papers_noise_matches_its_fit_in_jags(shared):
    """That fit mixes badly, so it can be matched no closer than 15%."""
    expected = read_expected(shared("expected/france_recruitment_paper_noise.csv"))
    values = {"priors": "paper", "allocation_noise": True, "max_draws": 1600}
    draws = fitted(read_inputs(shared("data/france"), **values))
    wanted = [expected[f"recruitment_t_{year}"][1] for year in draws.years]
    np.testing.assert_allclose(np.exp(np.median(draws.log_total, axis=0)), wanted, rtol=0.15)
    assert np.median(draws.beta) == pytest.approx(expected["beta"][1], rel=0.15)


def test_by_default_dropping_the_mediterranean_hardly_moves_the_other_five_zones(shared):
    inputs = read_inputs(shared("data/france"), max_draws=3000)
    whole, five = fitted(inputs), fitted(without_the_mediterranean(inputs))
    for place, zone in enumerate((0, 1, 2, 3, 5)):
        moved = np.median(whole.log_zone(zone)[:, -1]) - np.median(five.log_zone(place)[:, -1])
        assert abs(np.expm1(moved)) < 0.15


def test_europe_converges_with_drifting_shares_and_local_effects(shared):
    options = {"drifting_shares": True, "local_effects": True, "leave_one_out": False}
    inputs = read_inputs(shared("data/europe"), **options)
    result = perform(KIND, inputs)
    assert result.unreliable is None
    assert len(result.table("catchments")) == len(KIND.parts(inputs)) - 6 == 6498


@pytest.mark.parametrize(
    ("file", "series", "unit", "options", "tonnes"),
    [
        ("table_rec2021.xlsx", "VilG", "", [], 5.48),
        ("glass_eel_yoy.csv", "VilG", "t", [], 5.48),
        ("french_serie2.csv", "Somme", "kg", [], 0.314),
        (
            "monthly_landings_france.csv",
            "FR_Bret",
            "",
            ["--keep=observations:stage=G", "--keep=observations:habitat=T"],
            3.999,
        ),
    ],
)
def test_a_series_of_an_ices_file_feeds_the_model(
    shared, tmp_path, capsys, file, series, unit, options, tonnes
):
    """With a tiny error, the estimate is the file's own value for 2008, scaled up by area."""
    catchments, listed = tmp_path / "catchments.csv", tmp_path / "series.csv"
    catchments.write_text("zone,catchment,area_km2\nZ,A,900\nZ,B,3600\n")
    listed.write_text(f"series,catchment,kind,unit,error_percent\n{series},B,absolute,{unit},1\n")
    tables = {
        "catchments": catchments,
        "series": listed,
        "observations": shared(f"data/ices/{file}"),
    }
    values = {"skip_unlisted": "yes", "last_year": 2008, "beta": 0.5, "max_draws": 400}
    values["local_effects"] = "no"
    arguments = [f"--table={name}={path}" for name, path in tables.items()]
    arguments += [f"--set={name}={value}" for name, value in values.items()]
    assert main(["quick", "recruitment", "--json", *arguments, *options]) == 0
    found = json.loads(capsys.readouterr().out)["indicators"]["recruitment_t"]["value"]
    assert found == pytest.approx(1.5 * tonnes, rel=0.01)
