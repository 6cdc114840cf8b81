"""The paper's two sensitivity analyses (section 3.3): a biased series (S1) and a fixed β (S2)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import indicator, result_table, warning, year_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Figure, Guide, Series
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Indicator, Notice, Result, ResultTable, text_column
from eeldesk.core.text import Label, T, Text
from eeldesk.models.recruitment.inputs.model import Model
from eeldesk.models.recruitment.model.draws import LEVELS
from eeldesk.models.recruitment.model.layout import StateSpace
from eeldesk.models.recruitment.model.monitoring import Survey
from eeldesk.models.recruitment.model.posterior import Posterior
from eeldesk.models.recruitment.outputs.charts import LOG_TONNES, gallery
from eeldesk.models.recruitment.outputs.fit_notices import pressing
from eeldesk.models.recruitment.outputs.notices import of_the_data
from eeldesk.models.recruitment.outputs.tables import MEDIANS, numbers, ranged
from eeldesk.models.recruitment.records.fit import LEAST_ESS, Fit
from eeldesk.models.recruitment.tasks.fit import fit

FIXED_BETAS = (0.5, 1.0, 1.5)
#: If reweighting leaves less than this share of the draws effective, the model is fitted again.
_LEAST_EFFICIENCY = 0.5


@dataclass(frozen=True, kw_only=True)
class Case:
    """Intervals, as (low, median, high) along the first axis."""

    label: Label
    #: By year.
    tonnes: Floats
    #: By zone, in the last year.
    zone_tonnes: Floats
    beta: Floats
    doubt: Text | None
    pressing: list[Text]

    @classmethod
    def of(
        cls, label: Label, posterior: Posterior, doubt: Text | None, weights: Floats | None = None
    ) -> "Case":
        draws = posterior.draws
        zones = [draws.log_zone(z, slice(-1, None)) for z in range(draws.log_share.shape[2])]

        def levels(values: Floats) -> Floats:
            return np.quantile(values, LEVELS, axis=0, weights=weights, method="inverted_cdf")

        return cls(
            label=label,
            tonnes=np.exp(levels(draws.log_total)),
            zone_tonnes=np.exp(levels(np.hstack(zones))),
            beta=levels(draws.beta),
            doubt=doubt,
            pressing=pressing(posterior),
        )

    def change_percent(self, base: "Case") -> float:
        """The change from ``base`` in the median of the last year."""
        return float(100 * (self.tonnes[1, -1] / base.tonnes[1, -1] - 1))


def sensitivity(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    model, values = Model.of(inputs), inputs.values
    scaling = [survey for survey in model.study.surveys if survey.gives_scale]
    found = fit(model, values, seed, monitor.part(0, 0.2))
    base = Case.of(T("As estimated"), found.posterior, found.doubt)
    biased, fixed = [], []
    for number, survey in enumerate(scaling):
        part = monitor.part(*(0.2 + 0.2 * step / len(scaling) for step in (number, number + 1)))
        biased.append(_biased(inputs, found, survey, seed, part))
    for number, beta in enumerate(FIXED_BETAS):
        part = monitor.part(0.4 + 0.2 * number, 0.6 + 0.2 * number)
        refit = fit(Model.of(inputs.with_values(beta=beta)), values, seed, part)
        label = T(
            "Twice the area, {times:.2g} times the glass eels (β = {value})",
            times=2**beta,
            value=beta,
        )
        fixed.append(Case.of(label, refit.posterior, refit.doubt))

    cases, year = [base, *biased, *fixed], int(model.study.years[-1])
    worst = max(biased, key=lambda case: abs(case.change_percent(base)))
    doubted = [case.label for case in cases if case.doubt]
    return Result(
        answer=T(
            "An error of {error:+.3g}% in one series changes the recruitment of {year} by "
            "{change:+.1f}% at most ({case}). The estimate of {base} t would be {a}, {b} or {c} t "
            "if a catchment twice as large got 1.4, 2 or 2.8 times as many glass eels.",
            error=values.number("bias_percent"),
            year=year,
            change=worst.change_percent(base),
            case=worst.label,
            **{
                name: float(f"{case.tonnes[1, -1]:.3g}")
                for name, case in zip(("base", "a", "b", "c"), (base, *fixed), strict=True)
            },
        ),
        headline=T(
            "An error of {error:+.3g}% in one series changes the total by {bias:+.1f}% at most. If "
            "twice the area got twice the glass eels, it would change by {beta:+.0f}%",
            beta=fixed[1].change_percent(base),
            bias=worst.change_percent(base),
            error=values.number("bias_percent"),
        ),
        indicators=tuple(_indicators(base, worst, fixed)),
        figures=tuple(_figures(model, base, biased, fixed)),
        tables=tuple(_tables(model, cases)),
        notices=(*_notices(cases, fixed), *of_the_data(inputs, model.study)),
        unreliable=T("These cases are not reliable: {names}.", names=doubted) if doubted else None,
    )


def biased_model(model: StateSpace, survey: Survey, percent: float) -> StateSpace:
    """The model with one series changed, under the same priors."""
    altered = replace(survey, log_values=survey.log_values + np.log1p(percent / 100))
    surveys = tuple(altered if each is survey else each for each in model.study.surveys)
    return StateSpace(replace(model.study, surveys=surveys), model.priors)


def _biased(inputs: Inputs, found: Fit, survey: Survey, seed: int, monitor: Monitor) -> Case:
    """By importance sampling, since a new fit's own chance variation would hide a change of 1%.

    Coordinates are residuals from the data, so the same positions suit the altered model too.
    """
    percent = inputs.values.number("bias_percent")
    label = T("{name} {percent:+.3g}%", name=survey.name, percent=percent)
    monitor.report(0, label)
    model = biased_model(found.posterior.model, survey, percent)
    posterior = Posterior.at(model, found.positions, monitor.check)
    weights = special.softmax(posterior.log_density - found.posterior.log_density)
    efficiency = 1 / (len(weights) * (weights**2).sum())
    if efficiency > _LEAST_EFFICIENCY and (found.doubt or efficiency * found.min_ess > LEAST_ESS):
        return Case.of(label, posterior, found.doubt, weights)
    refit = fit(model, inputs.values, seed, monitor)
    return Case.of(label, refit.posterior, refit.doubt)


def _indicators(base: Case, worst: Case, fixed: list[Case]) -> Iterator[Indicator]:
    named = [
        ("bias_change_percent", T("Largest change in the total from an error in one series"), worst)
    ]
    for beta, case in zip(FIXED_BETAS, fixed, strict=True):
        name = f"beta_{beta:g}_change_percent".replace(".", "_")
        named.append(
            (
                name,
                T("Change if twice the area gets {times:.2g} times the glass eels", times=2**beta),
                case,
            )
        )
    for name, label, case in named:
        change = case.change_percent(base)
        yield indicator(name, label, change, "%", 1 if case is worst else 0, headline=True)


def _notices(cases: list[Case], fixed: list[Case]) -> Iterator[Notice]:
    low, _median, high = cases[0].beta
    if low < high and (unlikely := [c.label for c in fixed if not low <= c.beta[1] <= high]):
        text = T(
            "In your data, a catchment twice as large gets {low:.1f} to {high:.1f} times as many "
            "glass eels, so these cases are unlikely: {names}.",
            low=2**low,
            high=2**high,
            names=unlikely,
        )
        yield warning(text, parameter="beta", effect=0)
    for case in cases:
        if case.doubt and (case is cases[0] or case.doubt is not cases[0].doubt):
            text = T("{name}: {value}", name=case.label, value=case.doubt)
            yield warning(text, parameter="max_draws", effect=1)
    if held := [case.label for case in cases if case.pressing]:
        text = T(
            "In these cases a figure reaches the lowest or highest value that the model allows: "
            "{names}.",
            names=held,
        )
        yield warning(text, parameter="priors", effect=0.5)


def _by_case(title: Label, axis: Axis, cases: list[Case], levels: list[Floats]) -> Chart:
    low, median, high = np.transpose(levels)
    return Chart(
        title=title,
        caption=T("Best estimates, with their 95% intervals."),
        x=axis,
        y=Axis(scale="category", categories=tuple(case.label for case in cases)),
        series=(Series(style="points", x=median, y=np.arange(len(cases)), low=low, high=high),),
        guides=(Guide(axis="x", value=median[0]),),
    )


def _figures(
    model: StateSpace, base: Case, biased: list[Case], fixed: list[Case]
) -> Iterator[Figure]:
    years, cases = model.study.years, [base, *biased, *fixed]
    changes = [case.change_percent(base) for case in biased]
    yield Chart(
        title=T("Change in the recruitment of {year} if one series is wrong", year=years[-1]),
        x=Axis(label=T("Change"), unit="%"),
        y=Axis(scale="category", categories=tuple(case.label for case in biased)),
        series=(Series(style="bars", x=changes, y=np.arange(len(biased))),),
    )
    lines = [Series(label=case.label, x=years, y=case.tonnes[1]) for case in (base, *fixed)]
    yield Chart(
        title=T("Recruitment for different effects of catchment area"),
        x=YEAR_AXIS,
        y=LOG_TONNES,
        series=(*lines[1:], lines[0].replace(style="dashed", colour="ink")),
    )
    charts = [
        _by_case(name, LOG_TONNES, cases, [case.zone_tonnes[:, zone] for case in cases])
        for zone, name in enumerate(model.study.catchments.zones)
    ]
    yield gallery(T("Zones in {year}", year=years[-1]), T("Zone"), charts)
    if np.ptp(base.beta):
        axis, free = Axis(label=T("Effect of catchment area (β)")), [base, *biased]
        yield _by_case(
            T("Effect of catchment area (β) if one series is wrong"),
            axis,
            free,
            [case.beta for case in free],
        )


def _tables(model: StateSpace, cases: list[Case]) -> Iterator[ResultTable]:
    base, years, zones = cases[0], model.study.years, model.study.catchments.zones
    last_t = np.column_stack([case.tonnes[:, -1] for case in cases])
    yield result_table(
        "sensitivity",
        T("Recruitment in {year}", year=years[-1]),
        text_column("case", T("Case"), (case.label for case in cases)),
        *ranged("recruitment_t", T("Recruitment"), last_t, "t"),
        numbers("change_percent", T("Change"), [c.change_percent(base) for c in cases], "%", 1),
        *ranged(
            "beta",
            T("Effect of catchment area (β)"),
            np.column_stack([case.beta for case in cases]),
            "",
            2,
        ),
        text_column(
            "verdict",
            T("Calculation"),
            (T("not reliable") if c.doubt else T("reliable") for c in cases),
        ),
        caption=T(
            "The true value very probably lies within the 95% interval. In the last three rows, a "
            "change of 2 or 3% may be chance."
        ),
        role="summary",
    )
    zone_t = np.hstack([case.zone_tonnes for case in cases])
    changes = 100 * (zone_t[1] / np.tile(base.zone_tonnes[1], len(cases)) - 1)
    yield result_table(
        "sensitivity_zones",
        T("Zones in {year}", year=years[-1]),
        text_column("case", T("Case"), (case.label for case in cases for _ in zones)),
        text_column("zone", T("Zone"), zones * len(cases)),
        *ranged("recruitment_t", T("Recruitment"), zone_t, "t"),
        numbers("change_percent", T("Change"), changes, "%", 1),
        caption=MEDIANS,
    )
    yield result_table(
        "sensitivity_years",
        T("Whole area by year"),
        text_column("case", T("Case"), (case.label for case in cases for _ in years)),
        year_column(np.tile(years, len(cases))),
        *ranged("recruitment_t", T("Recruitment"), np.hstack([c.tonnes for c in cases]), "t"),
        caption=MEDIANS,
    )
