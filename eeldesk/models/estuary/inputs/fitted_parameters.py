"""The quantities that calibration and sensitivity vary, and how to set or store them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from eeldesk.core.fitting import Changes, Fittable
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Value, Values
from eeldesk.core.table import Cell, Origin, Table
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs.estuary import Areas, Estuary
from eeldesk.models.estuary.inputs.observed_tables import OBSERVED, SEASON_CATCHES
from eeldesk.models.estuary.inputs.parameters import GROUPS
from eeldesk.models.estuary.inputs.prepare import prepare
from eeldesk.models.estuary.inputs.setup_parameters import M3_A_DAY
from eeldesk.models.estuary.model import curves

_PARAMETERS = {p.name: p for group in GROUPS for p in group.parameters}
_BOUNDS = {
    "settlement_mean": (1.0, 5.0),
    "settlement_variance": (0.02, 1.0),
    "speed_km_day": (1.0, 20.0),
    "natural_mortality": (0.001, 0.05),
}


@dataclass(frozen=True, kw_only=True)
class Adjustable(Fittable):
    #: A parameter's name, or filtration, volume, entry, recruitment or late.
    family: str
    #: Which gear, area or season.
    index: int = 0

    @property
    def season(self) -> int | None:
        """The only season that it changes, if it changes only one."""
        return self.index if self.family in ("recruitment", "late") else None


def adjustable_parameter(values: Values, name: str) -> Adjustable:
    parameter, (low, high) = _PARAMETERS[name], _BOUNDS[name]
    value = None if parameter.fault(values[name]) else values.number(name)
    return Adjustable(
        name=name,
        family=name,
        label=parameter.label,
        unit=parameter.unit,
        value=value,
        low=low,
        high=high,
        ticked=False,
        minimum=parameter.minimum or 1e-4,
        maximum=parameter.maximum,
    )


def for_calibration(estuary: Estuary, linked: bool) -> list[Adjustable]:
    """What the paper calibrates. Natural mortality and volumes stay fixed."""
    names = ["settlement_mean", "settlement_variance"]
    if estuary.areas.routes.any():
        names.append("speed_km_day")
    filtration = [k for k in _filtration(estuary) if estuary.gears.is_fishery[k.index]]
    recruitment = [] if linked else list(_recruitment(estuary))
    others = [adjustable_parameter(estuary.values, name) for name in names]
    return [*filtration, *recruitment, *_late(estuary), *_recruit_shares(estuary.areas), *others]


def for_sensitivity(estuary: Estuary) -> list[Adjustable]:
    """Everything that can change %S/R. A lone season's recruitment cannot."""
    quantities = [k for k in for_calibration(estuary, True) if k.family != "filtration"]
    quantities += [*_filtration(estuary), *_volumes(estuary.areas)]
    quantities.append(adjustable_parameter(estuary.values, "natural_mortality"))
    if len(estuary.seasons) > 1 and estuary.in_kg:
        quantities += _recruitment(estuary)
    return [quantity for quantity in quantities if quantity.value]


def _around(value: float, times: float, minimum: float, maximum: float) -> dict[str, Any]:
    low, high = (float(f"{bound:.2g}") for bound in (value / times, value * times))
    low = min(max(low, minimum), maximum / times)
    return {
        "low": low,
        "high": min(max(high, low * times), maximum),
        "minimum": minimum,
        "maximum": maximum,
    }


def _filtration(estuary: Estuary) -> Iterator[Adjustable]:
    for gear, name in enumerate(estuary.gears.names):
        value = float(estuary.gears.filtration_m3_day[gear])
        yield Adjustable(
            name=f"filtration:{name}",
            family="filtration",
            index=gear,
            label=T("Water filtered, {name}", name=estuary.gears.labels[gear]),
            unit=M3_A_DAY,
            value=value,
            ticked=True,
            **_around(value, 10, 1e-3, 1e10),
        )


def _volumes(areas: Areas) -> Iterator[Adjustable]:
    for area, name in enumerate(areas.names):
        value = float(areas.volume_m3[area])
        yield Adjustable(
            name=f"volume:{name}",
            family="volume",
            index=area,
            label=T("Volume, {name}", name=areas.labels[area]),
            unit="m³",
            value=value,
            low=value,
            high=value,
        )


def _recruit_shares(areas: Areas) -> Iterator[Adjustable]:
    """The areas' shares of the recruits, but for the first area, which takes the remainder."""
    for area in np.flatnonzero(areas.recruit_share)[1:].tolist():
        yield Adjustable(
            name=f"entry:{areas.names[area]}",
            family="entry",
            index=area,
            label=T("Share of the glass eels entering at {name}", name=areas.labels[area]),
            unit="%",
            value=100 * float(areas.recruit_share[area]),
            low=1.0,
            high=99.0,
            minimum=0.01,
            maximum=99.99,
            ticked=False,
        )


def _recruitment(estuary: Estuary) -> Iterator[Adjustable]:
    for n, season in enumerate(estuary.seasons):
        bounds = (
            _around(season.recruits_kg, 10, 1e-3, 1e8)
            if estuary.in_kg
            else _around(1e3, 1e3, 1e-3, 1e8)
        )
        yield Adjustable(
            name=f"recruitment:{season.year}",
            family="recruitment",
            index=n,
            label=T("Recruitment, {name}", name=season.label),
            unit="kg",
            value=season.recruits_kg if estuary.in_kg else None,
            ticked=True,
            **bounds,
        )


def _late(estuary: Estuary) -> Iterator[Adjustable]:
    for n, season in enumerate(estuary.seasons):
        if curves.has_late_part(season.arrivals, season.first_late):
            yield Adjustable(
                name=f"late:{season.year}",
                family="late",
                index=n,
                label=T("Share of late arrivals, {name}", name=season.label),
                unit="%",
                value=100 * season.late_share,
                low=0.0,
                high=40.0,
                minimum=0,
                maximum=99,
                ticked=False,
            )


def adjusted(estuary: Estuary, settings: Mapping[Adjustable, float]) -> Estuary:
    """The estuary with each quantity at the value given."""
    values, seasons = dict(estuary.values), list(estuary.seasons)
    filtration, volume = estuary.gears.filtration_m3_day.copy(), estuary.areas.volume_m3.copy()
    entries: dict[int, float] = {}
    for quantity, value in settings.items():
        n = quantity.index
        if quantity.family == "filtration":
            filtration[n] = value
        elif quantity.family == "volume":
            volume[n] = value
        elif quantity.family == "entry":
            entries[n] = value / 100
        elif quantity.family == "recruitment":
            seasons[n] = replace(seasons[n], recruits_kg=value)
        elif quantity.family == "late":
            arrivals = curves.with_late_share(
                seasons[n].arrivals, seasons[n].first_late, min(value / 100, 1)
            )
            seasons[n] = replace(seasons[n], arrivals=arrivals)
        else:
            values[quantity.family] = float(value)
    shares = estuary.areas.recruit_share.copy()
    if entries:
        shares[list(entries)] = 0
        shares *= max(1 - sum(entries.values()), 0) / shares.sum()
        shares[list(entries)] = list(entries.values())
        shares /= shares.sum()
    return replace(
        estuary,
        values=Values(values),
        seasons=tuple(seasons),
        gears=replace(estuary.gears, filtration_m3_day=filtration),
        areas=replace(estuary.areas, volume_m3=volume, recruit_share=shares),
    )


def changes(inputs: Inputs, estuary: Estuary, settings: Mapping[Adjustable, float]) -> Changes:
    """What to write into the model so that it runs as ``adjusted(estuary, settings)``."""
    values: dict[str, Value] = {}
    tables: dict[str, Table] = {}
    by_season = {"recruitment": "recruitment_kg", "late": "late_percent"}

    def write(name: str, column: str, row: int, value: Cell) -> None:
        table = tables.get(name) or inputs.tables.get(name) or _only_season(estuary)
        cells = list(table.cells(column))
        cells[row] = value
        tables[name] = Table(
            columns=table.columns | {column: tuple(cells)}, origin=_fitted(table.origin)
        )

    simple = inputs.values["setup"] == "simple"
    for quantity, value in settings.items():
        if quantity.family in _BOUNDS:
            values[quantity.family] = value
        elif simple and quantity.family == "filtration":
            values |= {"gear": "other", "filtration_m3_day": value}
        elif simple:
            values[by_season[quantity.family]] = value
        elif quantity.family == "filtration":
            write("gears", "filtration_m3_day", quantity.index, value)
        elif quantity.family == "entry":
            for area, share in enumerate(adjusted(estuary, settings).areas.recruit_share.tolist()):
                write("areas", "recruit_share", area, round(share, 8))
        else:
            listed = inputs.tables.get("seasons") or _only_season(estuary)
            row = listed.cells("season").index(estuary.seasons[quantity.index].year)
            write("seasons", by_season[quantity.family], row, value)
    return Changes(values=values, tables=tables)


def _only_season(estuary: Estuary) -> Table:
    season = estuary.seasons[0]
    return Table.of(season=[season.year], start=[season.calendar.first], end=[season.calendar.last])


def _fitted(origin: Origin) -> Origin:
    """A table with made-up figures stays marked as such, since only some cells were fitted."""
    return (
        origin
        if origin.standing in ("illustrative", "simulated")
        else origin.replace(standing="fitted")
    )


def fittable(inputs: Inputs) -> Sequence[Fittable]:
    """What a calibration may vary, from inputs that passed the checks."""
    offered = for_calibration(prepare(inputs), linked=inputs.link is not None)
    observed = [spec for spec in OBSERVED if spec.name in inputs.tables]
    if observed == [SEASON_CATCHES] and inputs.link is None:
        # One catch a season is enough to estimate its recruitment, but not the filtration as well.
        return [replace(quantity, ticked=quantity.family == "recruitment") for quantity in offered]
    return offered
