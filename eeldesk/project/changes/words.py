"""A change as tables, charts and sentences, for the window, the report and the command line."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from eeldesk import __version__
from eeldesk.core.builders import number_column, result_table, year_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Guide, Series
from eeldesk.core.result import ResultTable, text_column
from eeldesk.core.text import Label, T, Text, at_most, format_number
from eeldesk.models import registry
from eeldesk.project.changes.comparison import Change, Comparison, Step
from eeldesk.project.changes.edits import PLANS_CHANGED
from eeldesk.project.changes.stages import Cause
from eeldesk.project.kept.figures import Figure, Finding

CAUSES: dict[Cause, Text] = {
    "version": T("Program version"),
    "corrected_data": T("Corrected data"),
    "new_data": T("New data"),
    "settings": T("Changed parameters"),
}
ORDER = T("The causes are applied one after the other, and their effects add up to the total.")
_TITLE = T("Why the result changed")
_ABOVE_PRISTINE = T(
    "Above 100%, that year’s estimate is higher than the pristine escapement (B0) that was used. "
    "One year’s estimate is rough, and B0 may be too low."
)
_SHARE_OF_PRISTINE = "bcurrent_percent"
_MOST_EDITS, _MOST_SETTINGS = 8, 3


def main_changes(comparison: Comparison) -> list[Change]:
    """The total if there are several basins, each basin, and the models that stand above them."""
    listed = [each for each in comparison.changes if each.old or each.new]
    basins = [each for each in listed if each.kind == registry.BASIN]
    total = [each for each in listed if each.kind == registry.PROJECT and len(basins) > 1]
    regional = [
        each
        for each in listed
        if each.kind in registry.MODELS and registry.kind(each.kind).parent == registry.PROJECT
    ]
    return [*total, *basins, *regional] or listed


def ends(change: Change, comparison: Comparison) -> list[Label]:
    """The old and the new headline, as each was worded."""
    sides = ((comparison.kept_name, change.old), (T("Now"), change.new))
    return [
        f"{name} – {finding.headline if finding else T('no result')}" for name, finding in sides
    ]


def cautions(change: Change) -> list[Label]:
    """What must be read beside the figures."""
    findings = [each for each in (change.old, change.new) if each]
    said: list[Label] = [*dict.fromkeys(f"{each.caveat}." for each in findings if each.caveat)]
    if not all([each.reliable for each in findings] + [step.reliable for step in change.steps]):
        said.append(T("At least one of the results compared is not reliable."))
    return said


@dataclass(frozen=True)
class Waterfall:
    """A change whose two ends have a figure in common."""

    change: Change
    comparison: Comparison
    old: Figure
    new: Figure

    @classmethod
    def of(cls, change: Change, comparison: Comparison) -> "Waterfall | None":
        return cls(change, comparison, *change.figures) if change.figures else None

    @property
    def unit(self) -> Label:
        return Text(id=self.new.unit)

    @property
    def change_unit(self) -> Label:
        return T("percentage points") if self.new.unit == "%" else self.unit

    @property
    def decimals(self) -> int:
        """Enough that no figure is rounded onto the target."""
        values = [self.old.value or 0.0, *(s.value for s in self.change.steps if s.value)]
        largest, target = max(map(abs, values)), self.new.target
        places = 1 if self.new.unit == "%" else 0 if largest >= 100 else 1 if largest >= 10 else 2
        while places < 6 and any(round(each, places) == target != each for each in values):
            places += 1
        return places

    @property
    def _step_decimals(self) -> int:
        """Whole percentages, as in the verdict, unless they would hide the effect of a cause."""
        places = self.decimals
        values = [self.old.value or 0.0, *(s.value for s in self.change.steps if s.value)]
        if self.new.unit != "%" or min(values) < 9.95:
            return places
        hides = any(
            round(a) == round(b) and round(a, places) != round(b, places)
            for a, b in pairwise(values)
        )
        on_target = any(round(each) == self.new.target != each for each in values)
        return places if hides or on_target else 0

    def _rows(self) -> Iterator[tuple[Label, float | None, float | None, str]]:
        """The changes are those between the rounded figures, so that they add up as printed."""
        places, old, new = self._step_decimals, self.change.old, self.change.new
        level = first = round(self.old.value or 0.0, places)
        yield self.comparison.kept_name, None, level, old.period if old else ""
        for step in self.change.steps:
            if step.value is None:
                yield CAUSES[step.cause], None, None, ""
            else:
                before, level = level, round(step.value, places)
                yield _step_label(step), round(level - before, places) + 0.0, level, step.period
        yield T("Now"), round(level - first, places) + 0.0, level, new.period if new else ""

    def steps_table(self) -> ResultTable:
        labels, changes, levels, periods = zip(*self._rows(), strict=True)
        places = self._step_decimals
        columns = [
            text_column("step", T("Cause"), (*labels[:-1], T("Now (total change)"))),
            number_column("change", T("Change"), changes, self.change_unit, places),
            number_column("value", self.new.label, levels, self.unit, places),
            *([text_column("period", T("Years"), periods)] if any(periods) else []),
        ]
        return result_table("steps", _TITLE, *columns, caption=ORDER)

    def steps_chart(self) -> Chart:
        """A cause with no effect has no bar, and is left to the table."""
        first, *causes, now = (
            (label, moved, level or 0.0) for label, moved, level, _ in self._rows()
        )
        rows = [first, *(row for row in causes if row[1]), now]
        last = len(rows) - 1
        steps = {n: moved or 0.0 for n, (_, moved, _) in enumerate(rows) if 0 < n < last}
        series = [Series(style="bars", colour=0, y=[0, last], x=[rows[0][2], rows[last][2]])]
        for label, colour, sign in ((T("Rise"), 2, 1), (T("Fall"), 1, -1)):
            if at := [n for n, moved in steps.items() if moved * sign > 0]:
                bases, tops = [rows[n - 1][2] for n in at], [rows[n][2] for n in at]
                series.append(
                    Series(label=label, style="bars", colour=colour, y=at, base=bases, x=tops)
                )
        return Chart(
            name="changes",
            title=_TITLE,
            x=Axis(label=self.new.label, unit=self.unit),
            y=Axis(scale="category", categories=tuple(row[0] for row in rows)),
            series=tuple(series),
            guides=self._guides("x"),
        )

    def _guides(self, axis: str) -> tuple[Guide, ...]:
        target = self.new.target
        return (
            () if target is None else (Guide(value=target, label=T("Target")).replace(axis=axis),)
        )

    @property
    def years(self) -> list[int]:
        return sorted({*self.old.yearly, *self.new.yearly})

    def series_table(self) -> ResultTable:
        places, years = self.decimals, self.years
        old, new = (
            [round(each.yearly[year], places) if year in each.yearly else None for year in years]
            for each in (self.old, self.new)
        )
        moved = [
            None if a is None or b is None else round(b - a, places) + 0.0
            for a, b in zip(old, new, strict=True)
        ]
        return result_table(
            "series",
            T("Each year, before and now"),
            year_column(years),
            number_column("old", self.comparison.kept_name, old, self.unit, places),
            number_column("new", T("Now"), new, self.unit, places),
            number_column("change", T("Change"), moved, self.change_unit, places),
            caption=_ABOVE_PRISTINE if self._exceeds_pristine else "",
        )

    @property
    def _exceeds_pristine(self) -> bool:
        values = [*self.old.yearly.values(), *self.new.yearly.values()]
        return self.new.name == _SHARE_OF_PRISTINE and max(values, default=0) > 100

    def series_chart(self) -> Chart:
        def line(label: Label, figure: Figure) -> Series:
            style = "line" if len(figure.yearly) > 1 else "points"
            values = [figure.yearly.get(year, float("nan")) for year in self.years]
            return Series(label=label, x=self.years, y=values, colour=0).replace(style=style)

        old = line(self.comparison.kept_name, self.old).replace(colour="muted")
        return Chart(
            name="changed_years",
            title=T("Each year, before and now"),
            x=YEAR_AXIS,
            y=Axis(label=self.new.label, unit=self.unit),
            series=(old, line(T("Now"), self.new)),
            guides=self._guides("y"),
        )

    def notes(self) -> Iterator[Label]:
        """What moved the result, then what the waterfall alone would hide."""
        old, new, summary = self.change.old, self.change.new, self.comparison.summary
        assert old is not None and new is not None
        if {_first_figure(old), _first_figure(new)} != {self.new.name}:
            yield T(
                "The comparison is made on “{figure}”, a figure that both assessments give.",
                figure=self.new.label,
            )
        yield from self._effects()
        yield from self._past_years()
        for step in self.change.steps:
            if step.failure:
                yield T(
                    "The effect of “{step}” could not be computed alone, so it is counted with the "
                    "next cause. {why}",
                    step=CAUSES[step.cause],
                    why=step.failure,
                )
        if summary.versions == (__version__,) and self.steps_table().cells("change")[1]:
            yield T(
                "EelDesk’s version is the same. The change shown for it comes from running on "
                "another computer, or in another year."
            )
        if not summary.matches_inputs:
            yield T(
                "The archived results may already have been out of date. If so, the edits that "
                "they missed are counted under “Program version”."
            )

    def _effects(self) -> Iterator[Label]:
        """A sentence for each cause that moved the result, which names the settings changed."""
        places = self._step_decimals
        first, *rows, _now = self._rows()
        _name, _moved, before, years = first
        for step, (label, moved, level, period) in zip(self.change.steps, rows, strict=True):
            if level is None or before is None:
                continue
            if moved:
                old, new = self._amount(before, places), self._amount(level, places)
                if years and period and years != period:
                    old, new = f"{old} ({years})", f"{new} ({period})"
                said = T(
                    "{cause}: the result went from {old} to {new}.", cause=label, old=old, new=new
                )
                settings = [each for each in step.edits if not _is_about_plans(each)]
                if step.cause == "settings" and settings:
                    said = T("{first} {second}", first=said, second=_as_sentences(settings))
                yield said
            before, years = level, period

    def _past_years(self) -> Iterator[Label]:
        table = self.series_table()
        rows = zip(table.cells("year"), table.cells("change"), strict=True)
        if moved := {year: abs(change) for year, change in rows if change}:
            year = max(moved, key=moved.__getitem__)
            yield T(
                "The figures of past years changed too, most of all for {year}.", year=str(year)
            )

    def _amount(self, value: float, places: int) -> Label:
        number = format_number(value, places)
        if self.new.unit == "%":
            return T("{number}%", number=number)
        return f"{number}\u00a0{self.unit}".strip()

    def edits(self) -> Iterator[tuple[Label, list[Label]]]:
        """Each step that had something to change, with what that was."""
        if (versions := self.comparison.summary.versions) != (__version__,):
            yield CAUSES["version"], [T("From {old} to {new}", old=versions, new=__version__)]
        for step in self.change.steps:
            if step.edits:
                yield CAUSES[step.cause], at_most(step.edits, _MOST_EDITS)


def why_no_waterfall(change: Change) -> Label:
    if change.old is None:
        return T(
            "The archived assessment has no result for it, so there is nothing to compare with."
        )
    if change.new is None:
        return T("It was removed, or no longer gives a result.")
    return T("The two assessments have no main figure in common, so they cannot be compared.")


def _first_figure(finding: Finding) -> str | None:
    return next((f.name for f in finding.figures if f.headline and f.value is not None), None)


def _is_about_plans(edit: Label) -> bool:
    """A plan moves no present figure, so it is never the cause of a change."""
    return isinstance(edit, Text) and edit.args.get("value") == PLANS_CHANGED


def _as_sentences(edits: list[Label]) -> str:
    return " ".join(at_most([f"{each}." for each in edits], _MOST_SETTINGS))


def _step_label(step: Step) -> Label:
    label: Label = CAUSES[step.cause]
    for cause in step.includes[::-1]:
        label = T("{first} + {second}", first=CAUSES[cause], second=label)
    return label
