"""The list of obstacles, and that the manual gives the same one."""

import re
from pathlib import Path

import numpy as np
import pytest
from pydantic import ValidationError

from eeldesk.core import obstacles
from eeldesk.core.obstacles import RULES
from eeldesk.core.verdict import Verdict, judge
from eeldesk.system.language import set_language

DOCS = Path(__file__).parents[2] / "docs"
PERCENT = {"met": [60], "not_met": [20], "cannot_tell": [40, *np.linspace(20, 60, 200)]}
#: What the manual says is left, for each set of verdicts that a rule can bar.
STILL_POSSIBLE = {
    ("met", "not_met", "cannot_tell"): {"en": "None", "fr": "Aucun"},
    ("met", "not_met"): {"en": "Cannot tell", "fr": "Impossible de trancher"},
    ("met", "cannot_tell"): {"en": "Not met", "fr": "Non atteint"},
    ("met",): {"en": "Not met, or cannot tell", "fr": "Non atteint, ou impossible de trancher"},
}


@pytest.mark.parametrize(("language", "page"), [("en", "verdicts.md"), ("fr", "fr/verdicts.md")])
def test_the_manual_has_every_rule_in_order(language, page):
    text = (DOCS / page).read_text(encoding="utf-8")
    rows = re.findall(r"^\| .+ \| (.+) \| (.+) \|$", text, re.MULTILINE)[2:]  # After the header.
    set_language(language)
    try:
        rules = [(STILL_POSSIBLE[r.bars][language], str(r.remedy)) for r in RULES.values()]
    finally:
        set_language("en")
    assert rows == rules


def test_the_reference_has_every_code_in_order():
    text = (DOCS / "command-line.md").read_text(encoding="utf-8")
    table = text.partition("## Obstacle codes")[2].partition("\n## ")[0]
    assert re.findall(r"^\| `(\w+)` \|", table, re.MULTILINE) == list(RULES)


@pytest.mark.parametrize("state", PERCENT)
def test_an_obstacle_withholds_the_verdicts_that_it_bars_and_no_other(state):
    for rule in RULES.values():
        verdict = judge(PERCENT[state], obstacles=[rule("Why.")])
        expected = ("none", "Why.") if state in rule.bars else (state, "")
        assert (verdict.state, verdict.reason) == expected
        assert [each.code for each in verdict.obstacles] == [rule.code]


def test_the_reason_is_that_of_the_first_rule_that_bars_the_verdict():
    found = [obstacles.CHOICE_OF_YEARS("Years."), obstacles.OLD_DATA("Old.")]
    assert judge([60], obstacles=found).reason == "Old."
    assert judge([20], obstacles=found).reason == "Years."


def test_each_named_argument_of_judge_is_an_obstacle():
    verdict = judge([np.nan], unreliable="Poor.", borrowed="a", unconfirmed="b", unassessed="c")
    assert [each.code for each in verdict.obstacles] == [
        "unreliable", "another_site", "no_b0", "assumed_figure", "unknown_impact",
    ]  # fmt: skip


def test_a_verdict_is_stored_with_its_obstacles_and_an_older_one_has_none():
    verdict = judge([60], unassessed=["Turbines"])
    stored = verdict.model_dump_json()
    assert Verdict.model_validate_json(stored) == verdict
    assert Verdict.model_validate_json('{"state": "none", "reason": "Why."}').obstacles == ()
    with pytest.raises(ValidationError, match="no rule has the code"):
        Verdict.model_validate_json(stored.replace("unknown_impact", "damaged"))
