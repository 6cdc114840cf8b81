from eeldesk.cli.printing import as_text
from eeldesk.core.builders import indicator
from eeldesk.core.result import Result


def test_a_probability_is_never_rounded_up_to_the_one_required():
    figure = indicator("target_probability_percent", "Probability", 89.5, "%", 0)
    assert as_text(Result(answer="", indicators=(figure,))).split()[-1] == "89"
