"""What stops a basin or a project from being assessed."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import permutations

from eeldesk.core.habitat.place import Place
from eeldesk.core.inputs import Inputs, Member
from eeldesk.core.problems import Problem
from eeldesk.core.text import T, Text
from eeldesk.models.basin.inputs.layout import Layout, role, takes_glass_eels
from eeldesk.models.loans import LOANS
from eeldesk.models.recruitment.link import CATCHMENT, ZONE

_ROUNDING = 1e-6


def in_basin(inputs: Inputs) -> Iterator[Problem]:
    layout, values = Layout(inputs), inputs.values
    if not (layout.places or layout.estuaries or layout.typed("settled_percent")):
        text = T("Add a model to this basin, or enter the figures of a habitat from another study.")
        yield Problem(text=text)
    first, year, horizon = (values.optional(n) for n in ("first_year", "year", "horizon"))
    if first and year and first > year:
        text = T("The first year shown must not come after the year of the assessment.")
        yield Problem(text=text, parameter="first_year")
    if horizon and year and horizon <= year:
        yield horizon_too_soon(int(year))
    for place in layout.places:
        yield from _in_place(layout, place)
    yield from _in_shares(_takers(inputs))
    yield from _in_the_same_water([place.member for place in layout.places if place.member])


def _in_the_same_water(counted: list[Member]) -> Iterator[Problem]:
    for (kind, name), loan in LOANS.items():
        for member, lender in permutations(counted, 2):
            table = member.inputs.tables.get(name)
            if (member.kind, lender.kind) != (kind, loan.lender) or table is None:
                continue
            if loan.gave(table, lender.inputs.tables, lender.name):
                text = T(
                    "“{name}” uses the eels of “{other}”, so the same water would count twice. "
                    "Untick “Count this habitat” for it.",
                    name=member.name,
                    other=lender.name,
                )
                yield Problem(text=text, parameter=f"{member.id}.counted")


def horizon_too_soon(year: int) -> Problem:
    text = T("The projection must end after {year}, the year of the assessment.", year=year)
    return Problem(text=text, parameter="horizon")


def in_project(inputs: Inputs) -> Iterator[Problem]:
    basins = [member for member in inputs.members if member.kind == "basin"]
    if not inputs.members:
        yield Problem(text=T("Add a basin to this project."))
    # A basin that overdraws a source by itself says so, and is left out of the total.
    takers = (_takers(basin.inputs) for basin in basins)
    yield from _in_shares([t for own in takers if not any(_in_shares(own)) for t in own])


def _in_place(layout: Layout, place: Place) -> Iterator[Problem]:
    def problem(text: Text, column: str) -> Problem:
        text = T("{name}: {value}", name=place.name, value=text)
        if place.member and not any(row.get(column) is not None for row in place.rows.values()):
            return Problem(text=text, parameter=f"{place.member.id}.{column}")
        return Problem(text=text, table="habitats", row=min(place.rows), column=column)

    # The table's own check misses rows whose names differ only in their capitals.
    years = [row.get("year") for row in place.rows.values()]
    for at, (row, year) in enumerate(zip(place.rows, years, strict=True)):
        if year in years[:at]:
            key = [place.name, *([str(year)] if year else [])]
            text = T("An earlier row is also for {key}. Keep only one.", key=key)
            yield Problem(text=text, table="habitats", row=row, column="habitat")
    if place.member is None and not place.typed("survival_percent"):
        text = T("Give its survival, or correct the name if it is meant for one of the models.")
        yield problem(text, "survival_percent")
    model = role(place.member)
    computed = ["survival_percent", "fishing_percent"] if model else []
    for column in [*computed, *(["bbest_kg"] if model and model.gives_bbest else [])]:
        if place.typed(column):
            text = T("The model computes this figure. Empty the cell, or rename the habitat.")
            yield problem(text, column)
    if len(set(place.typed("b0_kg").values())) > 1:
        yield problem(T("The pristine escapement must be the same in every year."), "b0_kg")
    if len(layout.estuaries) > 1 and layout.passes(place) and layout.estuary(place) is None:
        text = T(
            "Name the estuary that its glass eels pass through, among: {names}.",
            names=[estuary.name for estuary in layout.estuaries],
        )
        yield problem(text, "estuary")


def _takers(basin: Inputs) -> list[Member]:
    """The models that take glass eels from another."""
    return [
        member
        for member in basin.members
        if takes_glass_eels(member) and member.settings.get("counted", True)
    ]


def _in_shares(takers: Iterable[Member]) -> Iterator[Problem]:
    sources: dict[str, Member] = {}
    drawing: dict[tuple[str, str | None], list[tuple[Member, float]]] = defaultdict(list)
    for member in takers:
        if (link := member.inputs.link) and member.inputs.source:
            sources[link.source] = member.inputs.source
            drawing[link.source, link.part].append((member, link.share))
    totals = {key: sum(share for _, share in drawn) for key, drawn in drawing.items()}
    for (source, part), drawn in drawing.items():
        if totals[source, part] > 1 + _ROUNDING:
            text = T(
                "Together, {names} take {percent:.4g}% of the same glass eels of “{source}”. "
                "Lower their shares to 100% in all, or link a lagoon to its estuary.",
                names=[member.name for member, _ in drawn],
                percent=100 * totals[source, part],
                source=sources[source].name,
            )
            yield Problem(text=text, node=drawn[-1][0].id, parameter="link")
        for wider in _enclosing(sources[source], part):
            if totals.get((source, wider), 0) > 1 - _ROUNDING:
                text = T(
                    "{names} would count glass eels of “{source}” that {others} already take in "
                    "full. Link each to its own catchment.",
                    names=[member.name for member, _ in drawn],
                    source=sources[source].name,
                    others=[member.name for member, _ in drawing[source, wider]],
                )
                yield Problem(text=text, node=drawn[-1][0].id, parameter="link")


def _enclosing(source: Member, part: str | None) -> list[str | None]:
    """The parts of a recruitment model that contain ``part``."""
    if part is None:
        return []
    table, name = source.inputs.tables.get("catchments"), part.removeprefix(CATCHMENT)
    if table is None or name == part or name not in table.cells("catchment"):
        return [None]
    return [None, f"{ZONE}{table.cells('zone')[table.cells('catchment').index(name)]}"]
