"""What the model can be asked to do."""

from eeldesk.core.kind import RUN, Task, lazy
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.text import T
from eeldesk.models.demography.inputs.fitted_parameters import fittable

_HERE = "eeldesk.models.demography.tasks"

TRAITS = (
    Choice("mass", T("Length and mass")),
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
        label=T("Fit to measured eels"),
        help=T(
            "Fits mass, growth and silvering to your individual fish, and the recruitment index "
            "to your marking experiments. Do this before calibrating."
        ),
        function=lazy(f"{_HERE}.traits", "fit_traits"),
        parameters=(
            Parameter(
                name="traits",
                label=T("What to fit"),
                help=T("Whatever your data cannot support is left as it is, with the reason."),
                default=tuple(choice.value for choice in TRAITS),
                kind="choices",
                choices=TRAITS,
            ),
        ),
        uses_scenarios=False,
    ),
    Task(
        name="calibrate",
        label=T("Calibration"),
        help=T(
            "Adjusts the ticked parameters until the simulated catches follow your survey "
            "catches and landings. A parameter that your data cannot estimate keeps its value."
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
                help=T("Shorter eels count as undifferentiated, in the survey and in the model."),
                default=300.0,
                unit="mm",
                minimum=0,
                maximum=1000,
                expert=True,
            ),
            Parameter(
                name="starts",
                label=T("Starting points"),
                help=T("The search is repeated from this many places, and the best fit is kept."),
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
        label=T("Uncertainty (bootstrap)"),
        help=T(
            "Calibrates again and again on periods drawn at random from your data. This gives "
            "intervals, and each plan’s probability of meeting the target."
        ),
        function=lazy(f"{_HERE}.calibrate", "bootstrap"),
        parameters=(
            Parameter(
                name="samples",
                label=T("Number of draws"),
                help=T("More draws give steadier intervals, and take longer."),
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
