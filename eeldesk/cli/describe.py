"""``describe``: a kind of model, under the names that scripts use."""

import textwrap
from argparse import Namespace

from eeldesk.core.parameters import Parameter
from eeldesk.core.standing import STANDINGS
from eeldesk.core.text import Label, _, with_unit
from eeldesk.models import registry


def describe(options: Namespace) -> None:
    kind = registry.kind(options.kind)
    _entry(kind.name, kind.label, kind.help, depth=0)
    print("\n" + _("Parameters"))
    for group in kind.groups:
        for parameter in group.parameters:
            _parameter(parameter, 1)
    print("\n" + _("Tables"))
    for table in kind.tables:
        _entry(table.name, table.label, table.help, 1)
        for column in table.columns:
            name = column.name if column.required else f"[{column.name}]"
            choices = " | ".join(choice.value for choice in column.choices)
            _entry(name, f"{with_unit(column.label, column.unit)} {choices}", column.help, 2)
    for title, items in ((_("Measures"), kind.measures), (_("Tasks"), kind.tasks)):
        print("\n" + title)
        for item in items:
            _entry(item.name, item.label, item.help, 1)
            for parameter in item.parameters:
                _parameter(parameter, 2)


def _parameter(parameter: Parameter, depth: int) -> None:
    default = ",".join(parameter.default) if isinstance(parameter.default, tuple) else None
    shown = f"({parameter.blank})" if parameter.default is None else default or parameter.default
    facts = [str(STANDINGS[parameter.standing]), str(parameter.source)]
    facts.append(" | ".join(choice.value for choice in parameter.choices))
    title = f"{with_unit(parameter.label, parameter.unit)} [{'; '.join(filter(None, facts))}]"
    _entry(f"{parameter.name} = {shown}", title, parameter.help, depth)


def _entry(name: str, title: Label, explanation: Label, depth: int) -> None:
    indent = "  " * depth
    print(f"{indent}{name}   {title}".rstrip())
    below = indent + "    "
    print(textwrap.fill(str(explanation), 100, initial_indent=below, subsequent_indent=below))
