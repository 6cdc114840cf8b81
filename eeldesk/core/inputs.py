"""Everything that a task is given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from eeldesk.core.fitting import FitChoice
from eeldesk.core.parameters import Value, Values
from eeldesk.core.record import Record
from eeldesk.core.recruits import Recruits
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Scenario
from eeldesk.core.standing import Standing
from eeldesk.core.table import Table
from eeldesk.core.text import Label


class Link(Record):
    """Where a model takes its glass eels from."""

    #: The id of the supplying model.
    source: str
    #: Which part of the source, such as a catchment. None is the whole.
    part: str | None = None
    share: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Inputs:
    values: Values
    #: Only tables that have rows and apply to the present settings.
    tables: Mapping[str, Table] = field(default_factory=dict)
    scenarios: tuple[Scenario, ...] = ()
    #: The standing of each parameter's present value.
    standings: Mapping[str, Standing] = field(default_factory=dict)
    fit: Mapping[str, FitChoice] = field(default_factory=dict)
    link: Link | None = None
    #: The linked model itself.
    source: "Member | None" = None
    #: What the link supplies, share included. None in checks, which come before any run.
    recruits: Recruits | None = None
    #: The models of a basin, or the basins and regional models of a project.
    members: "tuple[Member, ...]" = ()
    #: For a habitat: False if its basin has other habitats, or its own B0, years or target.
    whole_basin: bool = True
    #: For a habitat: its basin's number of draws, which gives its own page the same intervals.
    basin_draws: int | None = None
    #: For a habitat: the horizon that its basin sets, directly or by the year of its assessment.
    basin_horizon: int | None = None
    #: For a habitat that `HabitatRole.reads_absent`: those impacts that its basin states absent.
    absent_impacts: tuple[str, ...] = ()
    #: The currency that the basin states, or "". It is for display: a model's result is not run
    #: again when its basin's currency changes, so the result must not hold it.
    currency: str = ""

    def with_values(self, **values: Value) -> "Inputs":
        return replace(self, values=Values({**self.values, **values}))


@dataclass(frozen=True, kw_only=True)
class Member:
    """Another model, as seen by one that uses it."""

    id: str
    name: Label
    kind: str
    inputs: Inputs
    #: What the owner keeps about this member: see `ModelKind.member_parameters`.
    settings: Values = field(default_factory=lambda: Values({}))
    load: Callable[[], Result | None] = lambda: None

    @cached_property
    def result(self) -> Result | None:
        """Its up-to-date ``run``. None in checks, and for a model that lacks data or failed."""
        return self.load()
