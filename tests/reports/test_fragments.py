"""The brief report finds some messages by a part of their English, which a rewording could lose."""

from eeldesk.reports.brief import data, evidence, management, methods, subjects, verdicts
from installer.translations import read_catalogue


def test_each_fragment_is_still_in_a_message():
    ids = [each.id if isinstance(each.id, str) else each.id[0] for each in read_catalogue()]
    anywhere = (
        data._HELD_BACK,
        evidence._HANDED_ON,
        management._POOLED,
        subjects._PROJECTION.removeprefix(": "),
        verdicts._NEED_NOT_WAIT,
    )
    openings = (evidence._AT_ITS_SOURCE, *methods._OF_A_TASK.values())
    assert [words for words in anywhere if not any(words in each for each in ids)] == []
    assert [words for words in openings if not any(each.startswith(words) for each in ids)] == []
