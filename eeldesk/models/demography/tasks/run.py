"""The main task: the present state of the stock, and what each scenario would change."""

from functools import partial
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import indicator
from eeldesk.core.digits import rounded
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.obstacles import can_be_quoted
from eeldesk.core.result import Indicator, Result
from eeldesk.core.text import Label, T, Text
from eeldesk.core.verdict import TARGET_PERCENT, VERDICTS, Verdict, headline, shown
from eeldesk.models.demography.inputs.fitted_parameters import LEVEL
from eeldesk.models.demography.inputs.labels import EELS_HA, KG_YEAR
from eeldesk.models.demography.inputs.mean_years import Window, starts_too_late
from eeldesk.models.demography.model import curves
from eeldesk.models.demography.model.kernel import NUMBER
from eeldesk.models.demography.model.simulation import by_year
from eeldesk.models.demography.outputs import charts, notices, tables
from eeldesk.models.demography.records import Assessment, chance_of_target, interval
from eeldesk.models.demography.tasks.assessment import assess


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    assessed = assess(inputs, seed, monitor.part(0, 0.9))
    return Result(
        answer=_answer(assessed),
        headline=_headline(assessed),
        verdict=_with_its_reason(assessed),
        mortality_verdict=assessed.mortality_verdict,
        indicators=_indicators(assessed),
        figures=charts.figures(assessed),
        tables=tables.tables(assessed),
        notices=(*notices.about_inputs(inputs, assessed.water), *notices.about_years(assessed)),
        unused=notices.unread(inputs),
        unreliable=assessed.unreliable,
    )


def _with_its_reason(assessed: Assessment) -> Verdict:
    """A target that is not met says whether glass eels are lacking, or too many eels die."""
    verdict, stock = assessed.verdict, assessed.recent_stock
    if verdict.state != "not_met" or verdict.reason:
        return verdict
    best = float(shown(100 * stock.bbest[0, 0] / stock.b0[0, 0], TARGET_PERCENT, 0))
    if best < TARGET_PERCENT:
        reason = T(
            "Too few glass eels arrive: even with no human impact, the escapement would be only "
            "{best:.0f}% of pristine. The basin’s result shows which losses can still be reduced.",
            best=best,
        )
    else:
        reason = T(
            "Human impacts are the cause: without them, the escapement would be {best:.0f}% of "
            "pristine. The basin’s result shows which loss to reduce first.",
            best=best,
        )
    return verdict.replace(reason=reason)


def _headline(assessed: Assessment) -> Text:
    """The headline, which gives a share of pristine escapement only with a verdict.

    Without one, the basin's figure may differ, since it may have another B0 and more losses.
    """
    case, recent = assessed.baseline, assessed.recent
    if assessed.verdict.state != "none":
        return headline(assessed.verdict, assessed.percent(case, recent)[0], recent.period)
    if not can_be_quoted(assessed.obstacles):
        return VERDICTS["none"]
    kg = recent.mean(case.escapement_kg)
    return T(
        "{mass} of silver eels a year left this water body in {period}",
        mass=rounded(kg[0], unit="kg", decimals=0, **interval(kg)).text,
        period=recent.period,
    )


def _answer(assessed: Assessment) -> Text:
    recent, judged = assessed.recent, assessed.judged
    percent = assessed.percent(assessed.baseline, recent)
    kg = recent.mean(assessed.baseline.escapement_kg)
    state = T(
        "In {period}, about {kg} of silver eels left this water body each year: {percent:.1f}% of "
        "its pristine escapement (95% interval: {low:.0f} to {high:.0f}%).",
        period=recent.period,
        kg=rounded(kg[0], **interval(kg), unit="kg").text,
        percent=float(shown(percent[0], TARGET_PERCENT)),
        **interval(percent),
    )
    verdicts = [
        (case.name, assessed.alone(case).state)
        for scenario, case in zip(assessed.scenarios, assessed.cases, strict=True)
        if (scenario.measures or judged.last > recent.last)
        and not starts_too_late(scenario, judged.last)
        # Pristine recruitment is a yardstick, not something that a plan can bring about.
        and np.isfinite(case.simulation.recruits_ha).all()
    ]
    if all(verdict == "none" for _, verdict in verdicts):
        return state
    above = [T("“{name}”", name=name) for name, verdict in verdicts if verdict == "met"]
    said: dict[str, Any] = {"state": state, "period": judged.period}
    if judged.last > recent.last:
        if above:
            return T(
                "{state} These plans would very likely bring it to 40% in {period}: {names}.",
                names=above,
                **said,
            )
        return T("{state} No plan would be sure to bring it to 40% in {period}.", **said)
    if above:
        return T(
            "{state} These plans would very likely have brought it to 40% in {period}: {names}.",
            names=above,
            **said,
        )
    return T("{state} No plan would have been sure to bring it to 40% in {period}.", **said)


def _indicators(assessed: Assessment) -> tuple[Indicator, ...]:
    recent, recorded, case = assessed.recent, assessed.recorded, assessed.baseline
    percent, area_ha = assessed.yearly_percent(case), assessed.variants.number("area_ha")
    stock_eels = by_year(case.stock[..., NUMBER].sum(axis=2).T).T / 12
    caps = np.ravel(curves.settlement_cap_ha(assessed.variants))

    def mean(
        window: Window, name: str, label: Label, yearly: Floats, unit: Label, decimals: int = 2
    ) -> Indicator:
        rows = window.mean(yearly)
        return indicator(
            name,
            T("{name} ({years})", name=label, years=window.period),
            rows[0],
            unit,
            decimals,
            level=LEVEL,
            help=window.label,
            headline=window is recent,
            **interval(rows),
        )

    lately, long_term = partial(mean, recent), partial(mean, recorded)
    escapement, pristine = T("Escapement"), T("Pristine escapement (B0)")
    sum_a = assessed.recent_stock.sum_a[:, 0]
    # With no impact given, the mortality is unknown rather than 0.
    sum_a = sum_a if abs(sum_a[0]) > 1e-9 else np.full(1, np.nan)
    leaving = case.escaped[..., NUMBER].sum(axis=2)
    return (
        lately("percent_of_pristine", tables.OF_PRISTINE, percent, "%", 1).replace(
            help=T("The target is 40% of the pristine escapement.")
        ),
        lately("recent_escapement_kg", escapement, case.escapement_kg, KG_YEAR, 0).replace(
            help=T("The silver eels that leave for the sea.")
        ),
        lately("pristine_kg", pristine, assessed.pristine_kg_ha * area_ha, KG_YEAR, 0).replace(
            label=pristine,
            help=T("With no human impact, and enough glass eels to fill the habitat."),
        ),
        lately(
            "recent_best_kg",
            T("Escapement with no human impact (Bbest)"),
            assessed.best_kg_ha * area_ha,
            KG_YEAR,
            0,
        ).replace(help=T("From the glass eels that really came.")),
        indicator(
            "probability_of_target",
            T("Probability of reaching 40% of the pristine escapement"),
            chance_of_target(recent.mean(percent)),
            "%",
            0,
            help=T("In this water body alone, in the recent years."),
        ),
        indicator(
            "sum_a",
            T("Human-caused mortality (ΣA)"),
            sum_a[0],
            decimals=2,
            help=T(
                "The deaths that people cause over an eel’s life: 0 kills none, 0.92 kills 60% "
                "and 2.3 kills 90%."
            ),
            **interval(sum_a),
        ),
        long_term("mean_percent_of_pristine", tables.OF_PRISTINE, percent, "%", 1),
        long_term("escapement_kg_ha", escapement, case.escapement_kg_ha, "kg/ha"),
        long_term("pristine_kg_ha", pristine, assessed.pristine_kg_ha, "kg/ha"),
        long_term("yield_kg_ha", T("Catch"), case.yield_kg_ha, "kg/ha"),
        long_term(
            "best_kg_ha", T("Escapement with no human impact (Bbest)"), assessed.best_kg_ha, "kg/ha"
        ),
        long_term("stock_kg_ha", T("Stock"), case.stock_kg_ha, "kg/ha"),
        long_term("escapement_kg", escapement, case.escapement_kg, KG_YEAR, 0),
        long_term("stock_eels_ha", T("Eels in the stock"), stock_eels, EELS_HA, 0),
        long_term("escapement_eels_ha", T("Silver eels leaving"), leaving, EELS_HA, 1),
        indicator(
            "settlement_cap_ha",
            T("Most young eels that can settle in a year"),
            caps[0],
            EELS_HA,
            0,
            help=T("The pristine escapement assumes that this many settle."),
            **interval(caps),
        ),
    )
