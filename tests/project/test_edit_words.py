"""The words for an edit, as an out-of-date result gives them."""

from eeldesk.project.changes.edits import edits_of
from eeldesk.project.document import Node


def test_a_changed_range_is_told_by_the_ends_that_the_form_shows():
    before = Node(kind="river", name="River", values={"female_share": 0.6})
    (said,) = edits_of(before, before.with_values({"female_share_range": 0.1}))
    assert str(said).endswith("” was 30 to 90\u00a0%, and is now 50 to 70\u00a0%")
