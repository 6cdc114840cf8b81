"""Every value that the results rest on, with its unit, standing and source."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from eeldesk.core import ranges
from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import RUN, Preset
from eeldesk.core.parameters import Parameter, Value
from eeldesk.core.standing import STANDINGS, UNSURE, Standing
from eeldesk.core.text import Label, _, format_exact
from eeldesk.project.workspace import Workspace
from eeldesk.reports.excel.cells import EXACT, Cell, fixed
from eeldesk.reports.excel.sheet import Row
from eeldesk.reports.sections.report import Part, Report

_Group = tuple[Label, list[Row]]


def write(report: Report) -> None:
    about = _("Every value used, with its unit and where it comes from")
    sheet = report.page(_("Parameters"), about, (205, 115, 84, 86, 170), _("Inputs"))
    legend = _(
        "A provisional value is a default that no publication supports for your site: "
        "check it before relying on the results."
    )
    sheet.say(legend, "small")
    names = (_("Parameter"), _("Value"), _("Unit"), _("Standing"), _("Source"))
    sheet.header([Cell(name, "header", right=name is names[1]) for name in names])
    for part in report.parts:
        above = sheet.paragraphs([(part.title, "group"), *part.changed])
        for label, rows in _groups(report.workspace, part):
            if rows:
                sheet.add(*above, *sheet.paragraph(label, "subheading"), rows[0])
                above = []
            for row in rows[1:]:
                sheet.add(row)


def _groups(workspace: Workspace, part: Part) -> Iterator[_Group]:
    node, kind, inputs = part.node, part.node.described, workspace.inputs(part.node.id)
    tasks = dict.fromkeys([RUN, *(run.task.name for run in part.runs)])
    used = {p.name for task in tasks for p in kind.applicable(inputs.values, task)}
    used -= {n for n in used if part.runs and all(n in run.result.unused for run in part.runs)}
    yield _("Glass eels from another model"), list(_link(workspace, part))
    owners = [(group.label, group.parameters) for group in kind.groups]
    for label, parameters in owners + [(task.label, task.parameters) for task in kind.tasks]:
        listed = (p for p in parameters if p.name in used)
        yield (
            label,
            [
                _row(
                    p,
                    inputs.values[p.name],
                    node.standing(p.name),
                    inputs,
                    kind.presets,
                    kind.parameters,
                )
                for p in listed
            ],
        )
    for member in inputs.members:
        settings = member.settings
        rows = [
            _row(p, settings[p.name], node.member_standing(member.id, p), member.inputs)
            for p in kind.member_parameters.get(member.kind, ())
            if p.shown_if is None or p.shown_if[0] not in settings or settings.meets(p.shown_if)
        ]
        yield _("Settings for “{name}”", name=member.name), rows
    for task in map(kind.task, tasks):
        rows = []
        for item in task.ticked(inputs):
            span = _("{low} to {high}", low=format_exact(item.low), high=format_exact(item.high))
            rows.append(_plain_row(item.label, span, item.unit, "setting"))
        yield _("{task}: what may vary, and between which bounds", task=task.label), rows


def _link(workspace: Workspace, part: Part) -> Iterator[Row]:
    link, source = part.node.link, workspace.source(part.node.id)
    if link is None:
        return
    yield _plain_row(_("Model"), source.name if source else _("deleted"), "", "user")
    if link.part is not None:
        list_parts = source.described.parts if source else None
        choices = list_parts(workspace.inputs(source.id)) if source and list_parts else ()
        label = next((choice.label for choice in choices if choice.value == link.part), link.part)
        yield _plain_row(_("Part of it"), label, "", "user")
    yield _plain_row(_("Share taken"), round(100 * link.share, 10), "%", "user")


def _plain_row(
    label: Label, value: Label | float, unit: Label, standing: Standing, source: Label = ""
) -> Row:
    large = isinstance(value, int | float) and abs(value) >= 10_000 and value == round(value)
    return [
        Cell(label),
        Cell(value, shown_as=fixed(0) if large else EXACT, right=True),
        Cell(unit),
        Cell(STANDINGS[standing], "unsure" if standing in UNSURE else "cell"),
        Cell(source, "note"),
    ]


def _row(
    parameter: Parameter,
    value: Value,
    standing: Standing,
    inputs: Inputs,
    presets: Sequence[Preset] = (),
    declared: Sequence[Parameter] = (),
) -> Row:
    if parameter.choices_from:
        parameter = replace(parameter, choices=parameter.options(inputs))
    shown: Label | float = parameter.show(value) or "–"
    if isinstance(value, int | float) and not isinstance(value, bool):
        shown = round(100 * value, 10) if parameter.as_percent else value
    unit = (
        "" if value is None else "%" if parameter.as_percent else parameter.unit_in(inputs.currency)
    )
    if parameter.spread and declared:
        shown, unit = ranges.shown(parameter, declared, inputs.values)
    source = _source(parameter, value, standing, presets)
    return _plain_row(parameter.label, shown, unit, standing, source)


def _source(
    parameter: Parameter, value: Value, standing: Standing, presets: Sequence[Preset]
) -> Label:
    """The declared source is that of the default, and must not vouch for another value."""
    if (value, standing) == (parameter.default, parameter.standing):
        return parameter.source
    labels = [
        str(preset.label)
        for preset in presets
        if preset.standing == standing and (parameter.name, value) in preset.values.items()
    ]
    if labels:
        return " / ".join(labels)
    if parameter.stand_in:
        borrowed = value == parameter.stand_in and standing in ("setting", "provisional")
        return _("Not entered: another site’s value stands in.") if borrowed else ""
    default = parameter.show(parameter.default)
    return _("Set in place of the default, {value}.", value=default) if default else ""
