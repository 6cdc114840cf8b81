"""What the model can be asked to do."""

from eeldesk.core.kind import RUN, Task, lazy
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.text import T
from eeldesk.models.demography.inputs.fitted_parameters import fittable

_HERE = "eeldesk.models.demography.tasks"

TRAITS = (
    Choice("mass", T("Length and weight")),
    Choice("growth", T("Growth")),
    Choice("silvering", T("Silvering")),
    Choice("index", T("Glass eels per unit of index")),
)

TASKS = (
    Task(
        name=RUN,
        label=T("Stock and escapement"),
        help=T("Simulates the stock month by month, and compares each plan with the 40% target."),
        function=lazy(f"{_HERE}.run", "run"),
    ),
    Task(
        name="traits",
        label=T("Growth and weight"),
        help=T(
            "Works out weight, growth and silvering from the table “Individual fish”, and the "
            "glass eels per unit of index from the table “Marking and recapture”. Do this before "
            "the calibration."
        ),
        function=lazy(f"{_HERE}.traits", "fit_traits"),
        parameters=(
            Parameter(
                name="traits",
                label=T("What to work out"),
                help=T(
                    "If you have too few eels for one of these, it keeps its value and the result "
                    "says so."
                ),
                default=tuple(choice.value for choice in TRAITS),
                kind="choices",
                choices=TRAITS,
            ),
        ),
        uses_scenarios=False,
    ),
    Task(
        name="calibrate",
        label=T("Calibration on catches"),
        help=T(
            "Adjusts the ticked values until the model reproduces your survey catches and "
            "landings as well as it can. A value that your data say nothing about is left as it "
            "is."
        ),
        function=lazy(f"{_HERE}.calibrate", "calibrate"),
        parameters=(
            Parameter(
                name="survey_mesh_mm",
                label=T("Mesh size of the survey nets"),
                help=T("Knot to knot. Survey nets keep eels below the minimum landing size."),
                default=None,
                unit="mm",
                minimum=0.5,
                maximum=100,
                blank=T("as in the fishery"),
            ),
            Parameter(
                name="sexing_length_mm",
                label=T("Shortest eel that can be sexed"),
                help=T("Shorter eels count as being of neither sex, whatever the survey says."),
                default=300.0,
                unit="mm",
                minimum=0,
                maximum=1000,
                expert=True,
            ),
            Parameter(
                name="starts",
                label=T("Starting points"),
                help=T(
                    "The calibration is tried this many times, and the best result is kept. More "
                    "is safer, and takes longer."
                ),
                default=4,
                kind="integer",
                minimum=1,
                maximum=100,
                expert=True,
            ),
        ),
        fittable=fittable,
        uses_scenarios=False,
    ),
    Task(
        name="bootstrap",
        label=T("Margins of error"),
        help=T(
            "Shows how sure the calibration is, by repeating it on parts of your data picked at "
            "random. Once you apply the result, the 95% intervals use these margins."
        ),
        function=lazy(f"{_HERE}.calibrate", "bootstrap"),
        parameters=(
            Parameter(
                name="samples",
                label=T("Number of repeats"),
                help=T("More repeats give steadier intervals, and take longer."),
                default=100,
                kind="integer",
                minimum=10,
                maximum=2000,
            ),
        ),
        fittable=fittable,
        shares_settings_of=("calibrate",),
    ),
)
