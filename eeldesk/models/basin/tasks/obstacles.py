"""What keeps a basin from a verdict whatever its figures are, today or under a plan.

Each check is a function of the basin in `CHECKS`. The rules themselves are in `core.obstacles`.
"""

from collections.abc import Iterator, Sequence

from eeldesk.core import obstacles as rules
from eeldesk.core.habitat.interface import Habitat
from eeldesk.core.inputs import Member
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.text import Label, T, at_most
from eeldesk.models.basin.records.basin import Basin

_MOST_NAMED = 5
#: How old data may be and still show the target met: two reporting periods of three years.
_OLDEST_YEARS = 6


def _unreliable_models(basin: Basin) -> Iterator[Obstacle]:
    members = [
        habitat.place.member
        for habitat in basin.relied_on
        if (habitat.doubtful(basin.timeline) or _is_unreliable(habitat.place.member))
        # A habitat that gives its own reason needs no vaguer one.
        and not rules.why_unreliable(habitat.obstacles(basin.timeline))
    ]
    members += [
        member
        for member in basin.layout.estuaries
        if _is_unreliable(member) and basin.modelled[member.id] in basin.estuaries
    ]
    if doubted := [member for member in members if member]:
        yield rules.uses_unreliable([member.name for member in doubted], doubted[0].id)


def _left_out(basin: Basin) -> Iterator[Obstacle]:
    if basin.missing:
        names = at_most([member.name for member in basin.missing], _MOST_NAMED)
        reason = T("Left out for lack of a result: {names}.", names=names)
        yield rules.LEFT_OUT(reason, node=basin.missing[0].id)
    if apart := [habitat for habitat in basin.habitats if habitat not in basin.counted]:
        if member := apart[0].place.member:
            yield rules.LEFT_OUT(lacking_bbest(apart), parameter=f"{member.id}.bbest_kg")
        else:
            yield rules.LEFT_OUT(lacking_bbest(apart), table="habitats")


def _figures_of_other_sites(basin: Basin) -> Iterator[Obstacle]:
    # A habitat's size may itself be another site's, so no habitat is negligible here.
    yield from _needing_figures(rules.ANOTHER_SITE, [(h, h.borrowed) for h in basin.counted])


def _assumed_figures(basin: Basin) -> Iterator[Obstacle]:
    assumed = [
        (h, [figure for figure in (*h.unconfirmed, *h.lacking) if figure not in h.borrowed])
        for h in basin.counted
    ]
    yield from _needing_figures(rules.ASSUMED_FIGURE, assumed)


def _from_habitats(basin: Basin) -> Iterator[Obstacle]:
    """A negligible habitat's obstacles count only if they put its very size in doubt."""
    for habitat in basin.relied_on:
        found = list(habitat.obstacles(basin.timeline))
        if short := habitat.short_series(basin.timeline):
            found.append(short.obstacle(_node(habitat)))
        for each in found:
            if each.rule.unreliable or habitat in basin.material:
                yield each.replace(reason=_of(habitat, each.reason))


def _old_data(basin: Basin) -> Iterator[Obstacle]:
    year = basin.timeline.year
    for habitat in basin.material:
        for name, years in ((habitat.name, habitat.covered), *habitat.series(basin.timeline)):
            nearest = min(years, key=lambda each: abs(each - year), default=year)
            if abs(nearest - year) > _OLDEST_YEARS:
                reason = T(
                    "The data of “{name}” are of {nearest}: too far from {year} to show that "
                    "the target is met.",
                    name=name,
                    nearest=nearest,
                    year=year,
                )
                node = _node(habitat)
                yield rules.OLD_DATA(reason, node=node, table=None if node else "habitats")
                break


CHECKS = (
    _unreliable_models,
    _left_out,
    _figures_of_other_sites,
    _assumed_figures,
    _from_habitats,
    _old_data,
)


def obstacles_of(basin: Basin) -> tuple[Obstacle, ...]:
    return rules.in_order(obstacle for check in CHECKS for obstacle in check(basin))


def lacking_bbest(habitats: Sequence[Habitat]) -> Label:
    names = at_most([habitat.name for habitat in habitats], _MOST_NAMED)
    return T("Left out for lack of a biomass (Bbest): {names}.", names=names)


def lacking_b0(basin: Basin) -> Obstacle | None:
    """It names the habitats that have none, and leads to the first."""
    if not basin.without_b0:
        return None
    names = at_most([habitat.name for habitat in basin.without_b0], _MOST_NAMED)
    reason = T("The pristine escapement (B0) is missing for: {names}.", names=names)
    if node := _node(basin.without_b0[0]):
        return rules.NO_B0(reason, parameter=f"{node}.b0_kg")
    return rules.NO_B0(reason, table="habitats")


def _needing_figures(
    rule: rules.Rule, needed: Sequence[tuple[Habitat, Sequence[Label]]]
) -> Iterator[Obstacle]:
    """One obstacle that names the figures of every habitat, and leads to the first."""
    if figures := [(habitat, figure) for habitat, its in needed for figure in its]:
        reason = rules.own_figures_needed([_of(habitat, figure) for habitat, figure in figures])
        habitat, figure = figures[0]
        yield rule(reason, node=_node(habitat), **habitat.input_for(figure))


def _of(habitat: Habitat, text: Label) -> Label:
    return T("{name}: {value}", name=habitat.name, value=text)


def _node(habitat: Habitat) -> str | None:
    return habitat.place.member.id if habitat.place.member else None


def _is_unreliable(member: Member | None) -> bool:
    return bool(member and member.result and member.result.unreliable)
