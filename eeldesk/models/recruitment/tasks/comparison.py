"""The paper's own model beside EelDesk's default, on the same data."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from eeldesk.core.builders import indicator, note, result_table, warning, year_column
from eeldesk.core.figures import YEAR_AXIS, Chart, Series
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Indicator, Notice, Result, ResultTable, text_column
from eeldesk.core.text import T
from eeldesk.models.recruitment.inputs.model import Model
from eeldesk.models.recruitment.inputs.parameters import PAPER_VALUES
from eeldesk.models.recruitment.model.monitoring import Monitoring
from eeldesk.models.recruitment.outputs.answer import amounts
from eeldesk.models.recruitment.outputs.charts import LOG_TONNES
from eeldesk.models.recruitment.outputs.notices import of_the_data
from eeldesk.models.recruitment.outputs.tables import MEDIANS, ranged
from eeldesk.models.recruitment.tasks.fit import fit
from eeldesk.models.recruitment.tasks.sensitivity import Case


def comparison(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    own = inputs.with_values(allocation_noise=None)
    found = fit(Model.of(own), own.values, seed, monitor.part(0, 0.3))
    default = Case.of(T("EelDesk’s model"), found.posterior, found.doubt)
    theirs = _as_in_the_paper(inputs)
    found = fit(Model.of(theirs), theirs.values, seed, monitor.part(0.3, 1))
    paper = Case.of(T("Published model"), found.posterior, found.doubt)

    study, cases = found.posterior.model.study, (default, paper)
    year, doubted = int(study.years[-1]), [case.label for case in cases if case.doubt]
    by_default, by_paper = (amounts(case.tonnes[:, -1]) for case in cases)
    if found.has_few_lots:
        answer = T(
            "The published model shares glass eels out by the tonne, so it does not suit an area "
            "that gets as few as this one. Keep to EelDesk’s model: {default} in {year}.",
            default=by_default[1],
            year=year,
        )
    else:
        answer = T(
            "For {year}, EelDesk’s model gives {default} of glass eels (95% interval: "
            "{default_low} to {default_high}), and the published model gives {paper} ({paper_low} "
            "to {paper_high}).",
            year=year,
            **dict(zip(("default_low", "default", "default_high"), by_default, strict=True)),
            **dict(zip(("paper_low", "paper", "paper_high"), by_paper, strict=True)),
        )
    return Result(
        answer=answer,
        indicators=tuple(_indicators(default, paper, year)),
        figures=(_chart(study, cases),),
        tables=tuple(_tables(study, cases)),
        notices=(*_notices(theirs, cases), *of_the_data(inputs, study)),
        unreliable=T("These cases are not reliable: {names}.", names=doubted) if doubted else None,
    )


def _as_in_the_paper(inputs: Inputs) -> Inputs:
    """The paper's limits on the first year were set for France, so they apply only if they fit."""
    theirs = inputs.with_values(**PAPER_VALUES)
    priors = Model.of(theirs).priors
    first = special.logsumexp(priors.guess.log_zone) + priors.guess.trend[0]
    low, high = priors.first_year
    return theirs if low < first < high else theirs.with_values(priors="automatic")


def _indicators(default: Case, paper: Case, year: int) -> Iterator[Indicator]:
    for name, case in (("default", default), ("paper", paper)):
        low, median, high = case.tonnes[:, -1]
        label = T("{name}: {value}", name=case.label, value=T("Recruitment in {year}", year=year))
        yield indicator(f"{name}_t", label, median, "t", low=low, high=high, headline=True)
    for name, case in (("default", default), ("paper", paper)):
        low, median, high = case.beta
        label = T("{name}: {value}", name=case.label, value=T("Effect of catchment area (β)"))
        yield indicator(f"{name}_beta", label, median, decimals=2, low=low, high=high)


def _chart(study: Monitoring, cases: tuple[Case, Case]) -> Chart:
    return Chart(
        title=T("Whole area by year"),
        caption=T("Best estimates, with their 95% intervals."),
        x=YEAR_AXIS,
        y=LOG_TONNES,
        series=tuple(
            Series(label=c.label, x=study.years, y=c.tonnes[1], low=c.tonnes[0], high=c.tonnes[2])
            for c in cases
        ),
    )


def _tables(study: Monitoring, cases: tuple[Case, Case]) -> Iterator[ResultTable]:
    default, paper = cases
    last_t = [np.column_stack([case.tonnes[:, -1], case.zone_tonnes]) for case in cases]
    yield result_table(
        "comparison_zones",
        T("Zones in {year}", year=study.years[-1]),
        text_column("zone", T("Zone"), (T("Whole area"), *study.catchments.zones)),
        *ranged("default_t", default.label, last_t[0], "t"),
        *ranged("paper_t", paper.label, last_t[1], "t"),
        caption=MEDIANS,
        role="summary",
    )
    yield result_table(
        "comparison_years",
        T("Whole area by year"),
        year_column(study.years),
        *ranged("default_t", default.label, default.tonnes, "t"),
        *ranged("paper_t", paper.label, paper.tonnes, "t"),
        caption=MEDIANS,
    )


def _notices(theirs: Inputs, cases: tuple[Case, Case]) -> Iterator[Notice]:
    for case in cases:
        if case.doubt:
            yield warning(T("{name}: {value}", name=case.label, value=case.doubt), effect=1)
    if held := [case.label for case in cases if case.pressing]:
        text = T(
            "In these cases a figure reaches the lowest or highest value that the model allows: "
            "{names}.",
            names=held,
        )
        yield warning(text, parameter="priors", effect=0.5)
    if theirs.values.text("priors") != "paper":
        yield note(
            T(
                "The published model assumes 148 to 22,026 t in the first year, which does not "
                "suit your data. It was run with a range set from your data instead."
            )
        )
    yield note(
        T("This comparison changes neither the catch limits nor the figures of your basins.")
    )
