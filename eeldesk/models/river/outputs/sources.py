"""The estimates from the surveys alone, from the counts alone and from both, side by side."""

from collections.abc import Iterator, Mapping

import numpy as np

from eeldesk.core.builders import indicator, note, number_column, result_table, warning
from eeldesk.core.digits import rounded
from eeldesk.core.figures import Axis, Chart, Guide, Series
from eeldesk.core.habitat.stock import ratio
from eeldesk.core.result import Indicator, Notice, ResultTable, text_column
from eeldesk.core.text import TN, Label, T
from eeldesk.core.verdict import TARGET_PERCENT
from eeldesk.models.river.inputs.counts import MOST_YEARS_AWAY
from eeldesk.models.river.inputs.river import River, Source
from eeldesk.models.river.outputs.answers import with_limits
from eeldesk.models.river.outputs.charts import TARGET_LABEL
from eeldesk.models.river.outputs.tables import ranged_columns
from eeldesk.models.river.records import Assessment, BySource

#: Counts that exceed the surveys by this factor may show that water is missing from the reaches.
_FAR = 1.25


def _shown(assessment: Assessment) -> dict[Source, BySource]:
    """Two figures that disagree have no meaningful blend."""
    weighings = (assessment.number_weighing, assessment.mass_weighing)
    disagree = any(each and each.disagrees for each in weighings)
    return {k: v for k, v in assessment.by_source.items() if not (disagree and k == "both")}


def _label(assessment: Assessment, source: Source) -> Label:
    counts = T("Counts alone") if assessment.number_weighing else T("With the measured mass")
    return {"surveys": T("Surveys alone"), "counts": counts, "both": T("Both together")}[source]


def _escapement(assessment: Assessment) -> Label:
    return assessment.river.unknown.label("escapement_kg", T("Escapement"))


def with_each_side(assessment: Assessment, others: tuple[Indicator, ...]) -> tuple[Indicator, ...]:
    """Adds the escapement by each source alone. If they disagree, only those head the page."""
    disagree, sides = assessment.disagreement is not None, []
    for source, figures in assessment.by_source.items():
        if source != "both":
            kg, low, high = (x[0] for x in with_limits(figures.escapement_kg[None]))
            label = T(
                "{name}: {value}", name=_label(assessment, source), value=_escapement(assessment)
            )
            name = f"{source}_alone_kg"
            sides.append(indicator(name, label, kg, "kg", 0, low=low, high=high, headline=disagree))
    return (*(each.replace(headline=False) if disagree else each for each in others), *sides)


def basin_note(name: Label, river: River, by_source: Mapping[Source, BySource]) -> Iterator[Notice]:
    """The estimates side by side in a sentence, for the river's basin."""
    if "counts" in by_source and river.source == "both":
        text = T(
            "The escapement of “{name}” is {surveys} of silver eels a year from its surveys "
            "alone, {counts} from the silver eels counted or measured, and {both} from both "
            "together.",
            name=name,
            **{
                source: rounded(float(each.escapement_kg[0]), unit="kg", decimals=0).text
                for source, each in by_source.items()
            },
        )
        yield note(text)


def figures(assessment: Assessment) -> Iterator[Chart]:
    if not (shown := _shown(assessment)):
        return
    kg, low, high = with_limits(np.stack([each.escapement_kg for each in shown.values()]))
    target_kg = assessment.recent.b0[0, 0] * TARGET_PERCENT / 100
    yield Chart(
        name="sources",
        title=T(
            "Escapement by each source of data, {period}",
            period=assessment.river.period,
        ),
        caption=T(
            "Each line is a 95% interval. “Both together” relies more on the source that is "
            "better known."
        ),
        x=Axis(label=_escapement(assessment), unit="kg", minimum=0),
        y=Axis(scale="category", categories=tuple(_label(assessment, each) for each in shown)),
        series=(
            Series(
                label=T("Escapement"), style="bars", x=kg, y=np.arange(len(kg)), low=low, high=high
            ),
        ),
        guides=(Guide(value=target_kg, label=TARGET_LABEL, axis="x"),)
        if assessment.has_b0 and not assessment.disagreement
        else (),
    )


def tables(assessment: Assessment) -> Iterator[ResultTable]:
    if not (shown := _shown(assessment)):
        return
    eels, produced_kg, escaped_kg = (np.stack(each) for each in zip(*shown.values(), strict=True))
    yield result_table(
        "sources",
        T("Surveys and counts side by side, {period}", period=assessment.river.period),
        text_column("source", T("Data relied on"), [_label(assessment, each) for each in shown]),
        *ranged_columns("escapement_kg", _escapement(assessment), with_limits(escaped_kg), "kg", 0),
        *ranged_columns(
            "production_eels", T("Number of silver eels setting off"), with_limits(eels), "", 0
        ),
        number_column(
            "mass_g", T("Mean mass of an eel"), 1000 * ratio(produced_kg, eels)[:, 0], "g", 0
        ),
        text_column(
            "chosen",
            T("Used for the result"),
            [T("yes") if each == assessment.river.source else None for each in shown],
        ),
        caption=T(
            "The eels setting off are those before silver eel fishing and the dams. The "
            "escapement is what is left of them at the sea."
        )
        if assessment.number_weighing
        else "",
        role="summary",
    )


def notices(assessment: Assessment) -> Iterator[Notice]:
    river, number, mass = assessment.river, assessment.number_weighing, assessment.mass_weighing
    if assessment.disagreement:
        yield warning(assessment.disagreement, parameter="scale_to_counts", effect=2)
    elif river.source == "surveys" and assessment.by_source:
        kg = {source: each.escapement_kg[0] for source, each in assessment.by_source.items()}
        text = T("As set under Parameters, the counts and the measured silver eels are left out.")
        effect = min(abs(kg.get("counts", np.inf) / max(kg["surveys"], 1e-9) - 1), 1)
        yield warning(text, parameter="ignore_counts", effect=effect)
    elif river.source == "counts":
        scale = assessment.central.count_scale[0]
        text = T(
            "The result relies on the counts alone. They give {n:.2f} times the silver eels "
            "that the surveys give.",
            n=scale,
        )
        yield note(text, parameter="scale_to_counts")
    else:
        yield from _what_they_change(assessment)
    if len(river.silver_eels.count) and not mass:
        text = T(
            "The silver eels were measured more than {n} years from the surveys, and are not used.",
            n=MOST_YEARS_AWAY,
        )
        yield warning(text, table="silver_eels", effect=0.3)
    is_used = number and river.source != "surveys" and not assessment.disagreement
    if number and is_used and assessment.b0_basis == "area" and np.exp(number.mean) > _FAR:
        text = T(
            "The counts show {n:.1f} times as many eels as the surveys, so some water may be "
            "missing from the reaches. If so, the pristine escapement (B0) is too low, and the "
            "river looks nearer the target than it is. Check the wetted and pristine areas.",
            n=np.exp(number.mean),
        )
        yield warning(text, table="reaches", effect=1 - np.exp(-number.mean))


def _what_they_change(assessment: Assessment) -> Iterator[Notice]:
    """The figures of the surveys alone, beside those that the assessment uses."""
    if not assessment.by_source:
        return
    sides = assessment.by_source["surveys"], assessment.by_source["both"]
    if number := assessment.number_weighing:
        alone, used = (float(f"{each.production_eels[0]:.3g}") for each in sides)
        text = TN(
            "By the surveys alone, {alone:,.0f} silver eels set off each year. The {n} season of "
            "counts corrects this to {used:,.0f}.",
            "By the surveys alone, {alone:,.0f} silver eels set off each year. The {n} seasons of "
            "counts correct this to {used:,.0f}.",
            number.seasons,
            alone=alone,
            used=used,
        )
        yield note(text, table="counts")
    if mass := assessment.mass_weighing:
        alone, used = (1000 * ratio(each.production_kg, each.production_eels)[0] for each in sides)
        text = TN(
            "By the surveys alone, a silver eel weighs {alone:,.0f} g on average. The eels "
            "measured in {n} season correct this to {used:,.0f} g.",
            "By the surveys alone, a silver eel weighs {alone:,.0f} g on average. The eels "
            "measured in {n} seasons correct this to {used:,.0f} g.",
            mass.seasons,
            alone=alone,
            used=used,
        )
        yield note(
            text, table="silver_eels" if len(assessment.river.silver_eels.count) else "counts"
        )
