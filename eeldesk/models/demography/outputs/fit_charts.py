"""The figures and tables of a calibration. Each takes the fitted values, then any draws."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import number_column, result_table, year_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Figure, Gallery, Series
from eeldesk.core.parameters import Values
from eeldesk.core.result import ResultTable, text_column
from eeldesk.core.text import Label, T
from eeldesk.models.demography.inputs.labels import EELS_HA
from eeldesk.models.demography.inputs.objective import Objective
from eeldesk.models.demography.inputs.observations import Observed
from eeldesk.models.demography.inputs.previews import LENGTH
from eeldesk.models.demography.model import curves
from eeldesk.models.demography.model.kernel import NUMBER
from eeldesk.models.demography.model.simulation import BIN_MM
from eeldesk.models.demography.records import interval

OBSERVED, PREDICTED = T("Observed"), T("Modelled")


def figures(objective: Objective, ensemble: Sequence[Values]) -> tuple[Figure, ...]:
    predicted = objective.by_series(np.array([objective.predicted(values) for values in ensemble]))
    charts = tuple(map(_catches, objective.series, predicted))
    gallery = Gallery(
        title=T("Catches, observed and modelled"),
        chooser=T("Series"),
        names=tuple(chart.title for chart in charts),
        items=charts,
        report_all=True,
    )
    sizes = [_size_structure(objective, ensemble)] if objective.observations.lengths.any() else []
    return (gallery, *sizes, *_settlement_and_sex(objective, ensemble))


def _unit(observed: Observed) -> Label:
    return T("eels") if observed.quantity.measure == NUMBER else "kg"


def _catches(observed: Observed, predicted: Floats) -> Chart:
    years, first_months, months = np.array(observed.periods).T
    axis, x = YEAR_AXIS, years
    if observed.quantity.months < 12:
        starts = (12 * (years - 1970) + first_months).astype("datetime64[M]")
        axis, x = Axis(label=T("Date"), scale="date"), starts.astype("datetime64[D]") + 15 * months
    return Chart(
        title=observed.quantity.label,
        x=axis,
        y=Axis(label=T("Catch"), unit=_unit(observed), minimum=0),
        series=(
            Series(label=PREDICTED, x=x, y=predicted[0], **interval(predicted)),
            Series(label=OBSERVED, style="points", x=x, y=observed.values, colour="ink"),
        ),
    )


def _size_structure(objective: Objective, ensemble: Sequence[Values]) -> Chart:
    length_mm, eels = objective.observations.lengths.T
    expected = np.array([objective.size_structure(values) for values in ensemble])
    observed = np.bincount((length_mm // BIN_MM).astype(int), eels, minlength=expected.shape[1])
    expected = np.pad(expected, ((0, 0), (0, len(observed) - expected.shape[1])))
    with np.errstate(invalid="ignore"):
        shares = 100 * expected / expected.sum(axis=1, keepdims=True)
        observed = 100 * observed / observed.sum()
    x = BIN_MM * (np.arange(len(observed)) + 0.5)
    return Chart(
        title=T("Lengths of the eels caught in the survey"),
        caption=T(
            "The calibration does not use these lengths, so a good match is a sign that growth is "
            "right."
        ),
        x=LENGTH,
        y=Axis(label=T("Share of the eels"), unit="%", minimum=0),
        series=(
            Series(label=OBSERVED, style="bars", x=x, y=observed, colour="muted"),
            Series(label=PREDICTED, x=x, y=shares[0], colour=0, **interval(shares)),
        ),
    )


def _settlement_and_sex(objective: Objective, ensemble: Sequence[Values]) -> tuple[Chart, Chart]:
    fitted, setting = ensemble[0], objective.setting
    arrived = setting.recruits_ha
    arrived, years = arrived[arrived > 0], setting.years[arrived > 0]
    settled = curves.settlers_ha(fitted, arrived)
    reach = np.r_[arrived, np.array([0.1, 30]) / fitted.number("rho")]
    recruits_ha = np.geomspace(reach.min(), reach.max(), 80)
    settlers_ha = np.linspace(0, curves.settlement_cap_ha(fitted), 60)

    def series(x: Floats, rows: list[Floats], at: Floats, yearly: Floats) -> tuple[Series, ...]:
        return (
            Series(label=T("Curve"), x=x, y=rows[0], **interval(np.array(rows))),
            Series(
                label=T("Years of the series"),
                style="points",
                x=at,
                y=yearly,
                names=tuple(map(str, years)),
                colour="ink",
            ),
        )

    caption = T("The points show where the model puts each year. They were not observed.")
    return (
        Chart(
            title=T("Settlement of glass eels"),
            caption=caption,
            x=Axis(label=T("Glass eels arriving"), unit=EELS_HA, scale="log"),
            y=Axis(label=T("Young eels that settle"), unit=EELS_HA, minimum=0),
            series=series(
                recruits_ha,
                [curves.settlers_ha(v, recruits_ha) for v in ensemble],
                arrived,
                settled,
            ),
        ),
        Chart(
            title=T("Males and females"),
            caption=caption,
            x=Axis(label=T("Young eels that settle"), unit=EELS_HA),
            y=Axis(label=T("Share of males"), unit="%", minimum=0, maximum=100),
            series=series(
                settlers_ha,
                [100 * curves.male_share(values, settlers_ha) for values in ensemble],
                settled,
                100 * curves.male_share(fitted, settled),
            ),
        ),
    )


def tables(objective: Objective, fitted: Values) -> tuple[ResultTable, ...]:
    series, predicted = objective.series, objective.predicted(fitted)
    with np.errstate(invalid="ignore", divide="ignore"):
        pairs = zip(series, objective.by_series(predicted), strict=True)
        correlations = [np.corrcoef(each.values, own)[0, 1] for each, own in pairs]
    before, after = (100 * objective.unexplained(v) for v in (objective.water.values, fitted))
    points = [(each, period) for each in series for period in each.periods]
    return (
        result_table(
            "fit",
            T("Quality of the fit"),
            text_column("series", T("Series"), (each.quantity.label for each in series)),
            number_column(
                "periods", T("Figures compared"), [len(each.values) for each in series], "", 0
            ),
            number_column("unexplained_before", T("Error before calibration"), before, "%", 1),
            number_column("unexplained", T("Error after calibration"), after, "%", 1),
            number_column("correlation", T("Correlation"), correlations, "", 2),
            caption=T(
                "A perfect match gives 0%. Simply guessing the mean catch every time would "
                "give 100%."
            ),
            role="summary",
        ),
        result_table(
            "observed",
            T("Catches, observed and modelled"),
            text_column("series", T("Series"), (each.quantity.label for each, _ in points)),
            year_column([period.year for _, period in points]),
            number_column("month", T("First month"), [p.first_month + 1 for _, p in points], "", 0),
            number_column("observed", OBSERVED, np.concatenate([s.values for s in series]), "", 1),
            number_column("predicted", PREDICTED, predicted, "", 1),
            text_column("unit", T("Unit"), (_unit(each) for each, _ in points)),
        ),
    )
