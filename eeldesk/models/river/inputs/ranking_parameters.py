"""The settings of the ranking of barriers."""

from functools import partial

from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.text import T
from eeldesk.models.river.inputs.measures import EEL_PASS, RACK, REMOVAL

_MEASURES = (EEL_PASS, RACK, REMOVAL)
_money = partial(Parameter, default=None, unit=T("a year"), minimum=0)
_usual_cost = partial(
    _money,
    help=T("The yearly cost, for the barriers that have no cost of their own."),
    is_money=True,
    blank=T("not known"),
)

RANKING = (
    Parameter(
        name="most_barriers",
        label=T("Maximum number of barriers to work on"),
        help=T("Fewer are chosen if the budget runs out, or if no other would add any eel."),
        kind="integer",
        default=10,
        minimum=1,
        maximum=30,
    ),
    _money(
        name="budget",
        label=T("Budget"),
        help=T("Works whose cost is not known are then left out."),
        is_money=True,
        blank=T("no limit"),
    ),
    Parameter(
        name="works",
        label=T("Works to consider"),
        help=T("A barrier that gets both an eel pass and a rack counts only once."),
        kind="choices",
        default=tuple(spec.name for spec in _MEASURES),
        choices=tuple(Choice(spec.name, spec.label) for spec in _MEASURES),
    ),
    _usual_cost(name="pass_cost", label=T("Cost of an eel pass")),
    _usual_cost(name="rack_cost", label=T("Cost of a rack and bypass")),
    _usual_cost(name="removal_cost", label=T("Cost of removal")),
)
