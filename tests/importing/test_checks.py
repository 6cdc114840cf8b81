"""A check is one function in one list, and needs nothing else to reach the user."""

from eeldesk.core.parameters import Choice
from eeldesk.importing import checks
from eeldesk.importing.questions import Doubt
from tests.importing.samples import CATCHES, rows_of


def provisional_last_row(state):
    def apply(answer):
        if answer == "skip":
            state.frame = state.frame.without([len(state.frame) - 1])

    choices = [Choice("skip", "Leave it out"), Choice("keep", "Keep it")]
    yield Doubt("totals", "Last row", choices, "Is the last row provisional?", apply=apply)


def test_a_new_check_asks_its_question_and_acts_on_the_answer(csv, monkeypatch):
    monkeypatch.setattr(checks, "CHECKS", (provisional_last_row, *checks.CHECKS))
    text = "Year,Catch (kg)\n2019,5\n2020,7\n"

    waiting = csv(text, CATCHES)
    assert not waiting.is_ready
    assert [each.text for each in waiting.open_questions] == ["Is the last row provisional?"]
    assert rows_of(csv(text, CATCHES, {"totals": "keep"})) == [(2019, 5), (2020, 7)]
    assert rows_of(csv(text, CATCHES, {"totals": "skip"})) == [(2019, 5)]
