"""The parameters that describe the site, its recruitment, its fishery and the years to run."""

from dataclasses import replace
from functools import partial

from eeldesk.core.habitat.past import PAST_MEASURES
from eeldesk.core.habitat.role import B0
from eeldesk.core.habitat.uncertainty import factor_range
from eeldesk.core.kind import Group
from eeldesk.core.parameters import Choice, Parameter, year_parameter
from eeldesk.core.recruits import GLASS_EEL_MASS_G
from eeldesk.core.text import T
from eeldesk.models.demography.inputs import previews
from eeldesk.models.demography.inputs.labels import KG_YEAR

CAMARGUE = T("Camargue lagoons (Bevacqua et al. 2019)")
published = partial(Parameter, standing="published", source=CAMARGUE)
_fact = partial(Parameter, default=None, blank=T("not given"))
_catchability = partial(published, unit=T("per net-day"), minimum=0, maximum=0.1)

SITE = Group(
    label=T("Water body and glass eels"),
    parameters=(
        _fact(
            name="area_ha",
            label=T("Area"),
            help=T("The water surface in which the eels live."),
            stand_in=9200.0,
            unit="ha",
            minimum=0.1,
            maximum=1e7,
        ),
        factor_range("area_range", T("Area"), 1.5, range_of="area_ha"),
        Parameter(
            name="recruitment_unit",
            label=T("Unit of the recruitment table"),
            help=T("It applies to the rows whose column “Unit” is empty."),
            default="index",
            kind="choice",
            choices=(
                Choice("index", T("an index")),
                Choice("number", T("numbers of glass eels")),
                Choice("kg", T("kilograms of glass eels")),
            ),
        ),
        _fact(
            name="recruits_per_index",
            label=T("Glass eels per unit of index"),
            help=T(
                "How many glass eels enter the water body in a year when your index is 1. Marking "
                "and recapture can measure it."
            ),
            stand_in=7.76e6,
            minimum=1e-3,
            maximum=1e12,
        ),
        factor_range("recruitment_range", T("Glass eels entering"), 1.5),
        factor_range(
            "earlier_recruitment_range",
            T("Glass eels in the years before an estuary’s data"),
            3.0,
            expert=True,
        ),
        factor_range("stocking_range", T("Glass eels stocked"), 1.5),
        Parameter(
            name="missing_years",
            label=T("Years without recruitment data"),
            help=T(
                "What to do with a gap in the recruitment series. The results list the years "
                "concerned."
            ),
            default="interpolate",
            kind="choice",
            choices=(
                Choice("interpolate", T("estimate from the years before and after")),
                Choice("median", T("use a typical year (the median of the series)")),
                Choice("refuse", T("do not run")),
            ),
        ),
        Parameter(
            name="glass_eel_mass_g",
            label=T("Mass of a glass eel"),
            help=T("Converts kilograms of glass eels to numbers."),
            default=GLASS_EEL_MASS_G,
            unit="g",
            minimum=0.05,
            maximum=2,
            expert=True,
        ),
    ),
)

YEARS = Group(
    label=T("Years and projection"),
    parameters=(
        published(
            name="warm_up_years",
            label=T("First years left out"),
            help=T(
                "The stock of the first years is only a guess, since its eels arrived before your "
                "glass eel series begins. These years are left out of the charts, the long-term "
                "means and the calibration."
            ),
            default=6,
            kind="integer",
            unit=T("years"),
            minimum=0,
            maximum=60,
            expert=True,
            shown_if=("warm_up_before", (False,)),
        ),
        Parameter(
            name="warm_up_before",
            label=T("Use the first years of the series too"),
            help=T(
                "They are normally left out, because their eels arrived before your glass eel "
                "series begins."
            ),
            default=False,
            kind="flag",
        ),
        year_parameter(
            name="project_to_year",
            label=T("Horizon"),
            help=T(
                "Enter a future year to project the stock that far. Fishing, gate openings and "
                "stocking then go on as today."
            ),
            default=None,
            blank=T("no projection"),
        ),
        Parameter(
            name="future_recruitment",
            label=T("Future recruitment"),
            help=T("How many glass eels arrive in each projected year."),
            default="recent",
            kind="choice",
            choices=(
                Choice("recent", T("a typical year of the last five (median)")),
                Choice("median", T("a typical year of the whole series (median)")),
                Choice("last", T("the same as in the last year")),
                Choice("typed", T("a figure that I enter")),
            ),
        ),
        Parameter(
            name="future_recruitment_kg",
            label=T("Glass eels in future years"),
            help=T(
                "For the whole water body. If they come through an estuary, count them before its "
                "losses."
            ),
            default=None,
            unit=KG_YEAR,
            minimum=0,
            maximum=1e7,
            blank=T("not given"),
            shown_if=("future_recruitment", ("typed",)),
        ),
        Parameter(
            name="future_trend",
            label=T("Trend of future recruitment"),
            help=T("−5 means 5% fewer glass eels each year than the year before."),
            default=0.0,
            unit=T("% a year"),
            minimum=-50,
            maximum=50,
        ),
        year_parameter(
            name="compare_from_year",
            label=T("Compare plans from"),
            help=T(
                "Plans are compared on their means from this year on. If it is empty, the year "
                "is chosen so that every measure has had time to act."
            ),
            default=None,
            blank=T("automatic"),
            expert=True,
        ),
        PAST_MEASURES,
    ),
)

FISHING = Group(
    label=T("Fishing"),
    preview=previews.selectivity,
    parameters=(
        published(
            name="mesh_mm",
            label=T("Mesh size"),
            help=T(
                "Knot to knot. If your gears differ, enter the mesh of each in the table “Gears”."
            ),
            default=6.0,
            unit="mm",
            minimum=0.5,
            maximum=100,
        ),
        Parameter(
            name="minimum_size_mm",
            label=T("Minimum landing size"),
            help=T("Shorter eels are released and survive. 0 means no minimum."),
            default=0.0,
            unit="mm",
            minimum=0,
            maximum=1500,
        ),
        _catchability(
            name="q_yellow",
            label=T("Catchability of yellow eels"),
            help=T(
                "The share of the yellow eels that one net catches in a day: 6e-6 means 6 in a "
                "million. “Calibration”, under Results, works it out from your catches."
            ),
            default=6.38e-6,
        ),
        _catchability(
            name="q_silver",
            label=T("Catchability of silver eels"),
            help=T("The share of the silver eels that one net catches in a day."),
            default=7.75e-6,
        ),
        factor_range("catchability_range", T("Catchability of the nets"), 1.5),
        published(
            name="q_area_ha",
            label=T("Area where the catchabilities were measured"),
            help=T(
                "Change it only if you enter catchabilities measured elsewhere than in the "
                "Camargue. EelDesk adjusts them to your area, since a net takes a larger share of "
                "a smaller water body."
            ),
            default=9200.0,
            unit="ha",
            minimum=0.1,
            maximum=1e7,
        ),
        Parameter(
            name="selectivity_50",
            label=T("Length at which a net keeps half of the eels"),
            help=T("As a multiple of the mesh size: 30 with a mesh of 6 mm is an eel of 180 mm."),
            default=27.5,
            unit=T("× mesh"),
            minimum=1,
            maximum=100,
            standing="provisional",
            expert=True,
        ),
        Parameter(
            name="selectivity_95",
            label=T("Length at which a net keeps 95% of the eels"),
            help=T("As a multiple of the mesh size: 30 with a mesh of 6 mm is an eel of 180 mm."),
            default=30.0,
            unit=T("× mesh"),
            minimum=1,
            maximum=100,
            standing="provisional",
            expert=True,
        ),
    ),
)

WAY_OUT = Group(
    label=T("Gates and turbines"),
    preview=previews.gates,
    parameters=(
        published(
            name="gate_threshold",
            label=T("Open gates needed for half of the eels to leave"),
            help=T(
                "With this many sluice gates open on average, half of the waiting silver eels "
                "leave in the month. It is used only with the table “Gate openings”."
            ),
            default=2.73,
            unit=T("gates"),
            minimum=0,
            maximum=1e4,
        ),
        published(
            name="gate_slope",
            label=T("Effect of opening one more gate"),
            help=T("The higher it is, the more abruptly eels go from blocked to free."),
            default=24.33,
            unit=T("per gate"),
            minimum=1e-3,
            maximum=1000,
            expert=True,
        ),
        Parameter(
            name="turbine_mortality",
            label=T("Turbine mortality"),
            help=T(
                "The share of the leaving silver eels that turbines or pumps kill. Leave it at 0 "
                "if the basin already counts the same turbines."
            ),
            default=0.0,
            unit="%",
            minimum=0,
            maximum=100,
        ),
        factor_range(
            "turbine_range",
            T("Turbine mortality"),
            1.5,
            range_of="turbine_mortality",
            spread="deaths",
        ),
        published(
            name="longest_wait_months",
            label=T("Longest wait of a silver eel"),
            help=T("A silver eel that has not left after this long dies."),
            default=24,
            kind="integer",
            unit=T("months"),
            minimum=1,
            maximum=60,
            expert=True,
        ),
    ),
)


#: What a basin keeps about this habitat.
IN_A_BASIN = (
    Parameter(
        name="pristine",
        label=T("Glass eels in the pristine state"),
        help=T(
            "The pristine escapement is worked out from these glass eels, unless you enter it "
            "yourself."
        ),
        default="cap",
        kind="choice",
        choices=(
            Choice("cap", T("enough to fill the habitat")),
            Choice("reference", T("as many as in a reference period")),
        ),
    ),
    *(
        Parameter(
            name=name,
            label=label,
            help=T("The pristine state has as many glass eels as an average year of this period."),
            default=year,
            kind="year",
            minimum=1800,
            maximum=2300,
            shown_if=("pristine", ("reference",)),
        )
        for name, label, year in (
            ("reference_start", T("First year of the reference period"), 1960),
            ("reference_end", T("Last year of the reference period"), 1979),
        )
    ),
    replace(B0, blank=T("from the model")),
)
