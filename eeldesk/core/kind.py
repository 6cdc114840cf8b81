"""How a model describes itself. Forms, import, reports and the command line are built from this.

A description is imported when the window opens, so it must not import numba, SciPy or nutpie:
it names its heavy functions through `lazy`.
"""

import importlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from eeldesk.core.figures import Chart, Figure, Map
from eeldesk.core.fitting import Fittable, with_choices
from eeldesk.core.habitat.adjustable import Adjustable
from eeldesk.core.habitat.effort import Effort
from eeldesk.core.habitat.role import HabitatRole
from eeldesk.core.inputs import Inputs, Link, Member
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Choice, Condition, Parameter, Value, Values
from eeldesk.core.problems import Problem
from eeldesk.core.projection import Projector
from eeldesk.core.recruits import Recruits
from eeldesk.core.result import Result, ResultTable
from eeldesk.core.scenarios import MeasureSpec, ScenarioSet
from eeldesk.core.standing import Standing
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.text import Label, Text

#: The task that every kind has, and whose result other models use.
RUN = "run"
#: The task whose `Result.winner` a report includes.
SEARCH = "search"


def lazy(module: str, function: str) -> Callable[..., Any]:
    """A function that imports its module when it is first called."""

    def call(*args: Any) -> Any:
        return getattr(importlib.import_module(module), function)(*args)

    return call


@dataclass(frozen=True, kw_only=True)
class Group:
    """Parameters shown together."""

    label: Text
    parameters: tuple[Parameter, ...]
    #: Draws what the parameters shape, at each edit. It must be instant and need no table.
    preview: Callable[[Inputs], Figure] | None = None
    shown_if: Condition | None = None


@dataclass(frozen=True, kw_only=True)
class Preset:
    """Values, and perhaps tables, set together in one click."""

    label: Text
    values: Mapping[str, Value] = field(default_factory=dict)
    tables: Mapping[str, Table] = field(default_factory=dict)
    standing: Standing = "published"


@dataclass(frozen=True, kw_only=True)
class Task:
    name: str
    label: Text
    help: Text
    #: From inputs that passed the checks, a seed and a monitor. May raise `InputError`.
    function: Callable[[Inputs, int, Monitor], Result]
    #: Settings of this task alone. Their names are unique within the kind.
    parameters: tuple[Parameter, ...] = ()
    #: Tables that must have rows, where they apply. `ModelKind.check` covers subtler needs.
    needs: tuple[str, ...] = ()
    #: What the user may tick and bound. It must be instant, and bear with incomplete inputs.
    fittable: Callable[[Inputs], Sequence[Fittable]] | None = None
    uses_scenarios: bool = True
    #: Other tasks whose settings this one reads too.
    shares_settings_of: tuple[str, ...] = ()

    def offered(self, inputs: Inputs) -> list[Fittable]:
        """The fittable quantities, with the user's ticks and bounds."""
        return with_choices(self.fittable(inputs), inputs.fit) if self.fittable else []

    def ticked(self, inputs: Inputs) -> list[Fittable]:
        return [item for item in self.offered(inputs) if item.ticked]


@dataclass(frozen=True, kw_only=True)
class LookUp:
    """Details of a run that are too many to store, each worked out at once when it is asked for."""

    label: Text
    names: Callable[[Inputs], Sequence[str]]
    #: From the inputs, their up-to-date run and one of the names.
    function: Callable[[Inputs, Result, str], tuple[Chart, ResultTable]]


@dataclass(frozen=True, kw_only=True)
class MapRole:
    """How a model is drawn on a map before it has a result."""

    #: The table without which there is no map.
    table: str
    #: None if the map's tables have faults. It must bear with any other that is incomplete.
    draw: Callable[[Inputs], Map | None]
    #: The parameters that hold the longitude and the latitude of the mouth.
    mouth: tuple[str, str]


@dataclass(frozen=True, kw_only=True)
class ModelKind:
    name: str
    #: What it does, with the acronym second.
    label: Text
    #: The name of a new model of this kind.
    short_label: Text
    help: Text
    #: The question that the "New assessment" guide asks, such as "Do you have…?"
    data_question: Text | None = None
    #: Paragraphs for the report's methods, with the assumptions and limits.
    methods: tuple[Text, ...] = ()
    references: tuple[str, ...] = ()
    #: The kind that holds this one in the tree; None for the project itself.
    parent: str | None = "basin"
    groups: tuple[Group, ...] = ()
    presets: tuple[Preset, ...] = ()
    tables: tuple[TableSpec, ...] = ()
    measures: tuple[MeasureSpec, ...] = ()
    scenario_sets: tuple[ScenarioSet, ...] = ()
    #: The first is `RUN`.
    tasks: tuple[Task, ...]
    #: What stops a task, beyond the declared rules, which have passed. It must be instant.
    check: Callable[[Inputs, str], Sequence[Problem]] | None = None
    #: A picture of the set-up, shown before any run. It must bear with incomplete inputs.
    overview: Callable[[Inputs], Figure | None] | None = None
    #: The kinds that this one may take its glass eels from, and what a link replaces.
    links_to: tuple[str, ...] = ()
    link_help: Label = ""
    #: The glass eels passed on, from the inputs, their run and the `Link.part` asked for.
    supply: Callable[[Inputs, Result, str | None], Recruits] | None = None
    #: The keys of `Result.arrays` and `Result.names` that other models read from its run. A stored
    #: result that lacks one is set aside as damaged.
    hands_on: tuple[str, ...] = ()
    #: The parts that a link may ask for.
    parts: Callable[[Inputs], Sequence[Choice]] | None = None
    look_up: LookUp | None = None
    map: MapRole | None = None
    #: How a basin counts this model, if it is a habitat.
    habitat: HabitatRole | None = None
    #: The measures of this model that a basin's plan search may vary. It must be instant.
    adjustable: Callable[[Member], Iterable[Adjustable]] = lambda member: ()
    #: Its fishing effort, if its data hold any, for a basin's report.
    fishing_effort: Callable[[Inputs], Effort | None] | None = None
    #: From supplied inputs and a seed, what redraws a scenario as it is edited. Through `lazy`.
    projection: Callable[[Inputs, int], Projector] | None = None
    #: Whether a measure with no start year acts in the years of the data too, or only after them.
    replays_the_past: bool = False
    #: Settings that this kind keeps for each of its members, by the member's kind.
    member_parameters: Mapping[str, tuple[Parameter, ...]] = field(default_factory=dict)
    #: Whether one of its habitats is the whole of it: see `Inputs.whole_basin`.
    is_whole: (
        Callable[[Mapping[str, Value], Mapping[str, Value], bool, Link | None, str | None], bool]
        | None
    ) = None
    #: Imports and compiles what the tasks need. Called in the background.
    warm_up: Callable[[], None] | None = None

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        """Those of the groups, then those of the tasks."""
        owners: tuple[Group | Task, ...] = (*self.groups, *self.tasks)
        return tuple(parameter for owner in owners for parameter in owner.parameters)

    def parameter(self, name: str) -> Parameter:
        return {parameter.name: parameter for parameter in self.parameters}[name]

    def table(self, name: str) -> TableSpec:
        return {table.name: table for table in self.tables}[name]

    def measure(self, name: str) -> MeasureSpec:
        return {measure.name: measure for measure in self.measures}[name]

    def task(self, name: str) -> Task:
        return {task.name: task for task in self.tasks}[name]

    def needs(self, task: str, filled: Iterable[str]) -> tuple[str, ...]:
        """The tables that ``task`` needs, but for those that the ``filled`` ones replace."""
        replaced = {other for name in filled for other in self.table(name).replaces}
        if isinstance(filled, Mapping):
            replaced |= {t.name for t in self.tables if t.needless_if and t.needless_if(filled)}
        return tuple(name for name in self.task(task).needs if name not in replaced)

    def applicable(self, values: Values, task: str = RUN) -> list[Parameter]:
        """The parameters that ``task`` reads under the present settings."""
        tasks = (RUN, task, *self.task(task).shares_settings_of)
        owned = [p for g in self.groups if values.meets(g.shown_if) for p in g.parameters]
        owned += [p for t in self.tasks if t.name in tasks for p in t.parameters]
        return [parameter for parameter in owned if values.meets(parameter.shown_if)]

    def inputs(
        self,
        values: Mapping[str, Value] | None = None,
        tables: Mapping[str, Table] | None = None,
        **others: Any,
    ) -> Inputs:
        """Inputs from the defaults and the values given. ``others`` are fields of `Inputs`."""
        given = values or {}
        if unknown := set(given) - {parameter.name for parameter in self.parameters}:
            raise KeyError(f"{self.name} has no parameter {sorted(unknown)}")
        resolved = Values.of(self.parameters, given)
        kept = {
            name: table
            for name, table in (tables or {}).items()
            if len(table) and resolved.meets(self.table(name).shown_if)
        }
        standings = {p.name: "user" if p.name in given else p.standing for p in self.parameters}
        others.setdefault("standings", standings)
        return Inputs(values=resolved, tables=kept, **others)
