"""What the plan search says: its headline, its answer and what they rest on."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.builders import note, warning
from eeldesk.core.habitat.adjustable import Adjustable
from eeldesk.core.result import Notice
from eeldesk.core.text import Label, T, at_most
from eeldesk.core.verdict import chance, shown
from eeldesk.models.basin.outputs.notices import unused as unused_in_basin
from eeldesk.models.basin.outputs.outlook import share
from eeldesk.models.basin.records.search import NEGLIGIBLE, PlanSearch

_MOST_NAMED = 6


def in_words(found: PlanSearch, measure: Adjustable, value: float) -> Label:
    """The measure with its size, after its model's name unless the basin has nothing else."""
    layout, words = found.basin.layout, measure.in_words(value)
    member = next((m for m in layout.inputs.members if m.id == measure.target), None)
    if member is None or len(layout.places) + len(layout.estuaries) == 1:
        return words
    return T("{name}: {value}", name=member.name, value=words)


def money(amount: Label, currency: str) -> Label:
    return T("{number}\u00a0{unit}", number=amount, unit=currency) if currency else amount


def _waits_for_figures(found: PlanSearch) -> bool:
    """Whether the unknown impacts could overturn all that the search would say."""
    gaps = found.basin.gaps
    nothing_to_do = found.passes and not found.chosen.settings and not found.is_shown_to_pass
    return bool(gaps) and (nothing_to_do or (found.goal.is_limit and gaps.hides_bbest))


def headline(found: PlanSearch) -> Label:
    basin = found.basin
    facts = {
        "year": basin.timeline.horizon,
        "percent": float(shown(found.chosen.percent, basin.target_percent, 0)),
    }
    if _waits_for_figures(found):
        return T("No verdict: the search needs a figure for the unknown impacts")
    in_doubt = found.goal.is_limit and not found.goal.out_of_reach
    if in_doubt and found.passes and not found.no_verdict_reason:
        if not found.chosen.settings:
            return T(
                "No plan is sure to meet the target, but human-caused mortality is already within "
                "its limit"
            )
        return T(
            "No plan is sure to meet the target, but this one brings human-caused mortality within "
            "its limit"
        )
    if found.goal.is_limit and (found.passes or not in_doubt):
        if not found.passes:
            return T("The target is out of reach, and no plan is sure to meet the mortality limit")
        if found.no_verdict_reason:
            return T(
                "No verdict yet: so far, the plan found lowers mortality enough but misses "
                "the target"
            )
        if not found.chosen.settings:
            return T(
                "The target is out of reach, but human-caused mortality is already within its limit"
            )
        return T(
            "The target is out of reach, but this plan brings human-caused mortality within its "
            "limit"
        )
    if not found.passes:
        return T(
            "No plan is sure to meet the target: at best {percent:.0f}% of pristine escapement in "
            "{year}",
            **facts,
        )
    if found.no_verdict_reason:
        return T(
            "No verdict yet: so far, the cheapest plan gives {percent:.0f}% of pristine escapement "
            "in {year}",
            **facts,
        )
    if not found.chosen.settings:
        return T("No new measure is needed: {percent:.0f}% of pristine in {year}", **facts)
    return T(
        "The cheapest plan that meets the target gives {percent:.0f}% of pristine escapement in "
        "{year}",
        **facts,
    )


def answer(found: PlanSearch) -> Iterator[Label]:
    basin, chosen = found.basin, found.chosen
    year, target = basin.timeline.horizon, basin.target_percent
    best = found.goal.best_percents
    if found.goal.is_limit and basin.gaps.hides_bbest:
        yield T(
            "Ending the known impacts may not be enough to meet the target in {year}. Ending the "
            "unknown ones would help, by an amount that cannot be told.",
            year=year,
        )
    elif found.goal.unsure:
        yield T(
            "Even with no human impact, the probability of meeting the target in {year} is only "
            "{chance}. So the search looks for a plan that keeps mortality within its limit, and "
            "whose best estimate reaches the target.",
            year=year,
            chance=chance(100 * (best[1:] >= target).mean(), len(best) - 1),
        )
    elif found.goal.is_limit and not found.goal.out_of_reach:
        yield T(
            "Even with no human impact, the probability of meeting the target in {year} is only "
            "{chance}. So the search aims at the mortality limit.",
            year=year,
            chance=chance(100 * (best[1:] >= target).mean(), len(best) - 1),
        )
    elif found.goal.is_limit:
        yield T(
            "With so few glass eels, removing every human impact would not be enough: it gives "
            "{percent:.1f}% of the pristine escapement in {year}. So the search aims at the "
            "mortality limit.",
            percent=shown(best[0], target),
            year=year,
        )
    names = [in_words(found, each.measure, value) for each, value in chosen.settings]
    facts = {"year": found.start, "names": at_most(names, _MOST_NAMED)}
    if not found.passes:
        yield T("No plan made of the measures allowed is sure enough to succeed.")
        if found.goal.too_soon:
            yield T(
                "Measures that start in {start} do not have their full effect by {year}. Choose "
                "a later horizon.",
                start=found.start,
                year=year,
            )
    if not names:
        yield _without_measures(found)
    elif found.passes:
        yield T("The cheapest plan starts in {year}. Its measures are: {names}.", **facts)
    else:
        yield T("The strongest plan starts in {year}. Its measures are: {names}.", **facts)
    percent = share(chosen.percent, target)
    if not np.isnan(basin.gaps.rate("sum_a", np.array([chosen.sum_a]))[0]):
        yield T(
            "In {year}, human-caused mortality (ΣA) is then {sum_a} for a limit of {limit:.2f}, "
            "and escapement is {percent} of pristine.",
            year=year,
            sum_a=basin.gaps.amount("sum_a", T("{n:.2f}", n=chosen.sum_a)),
            limit=found.limit[0],
            percent=percent,
        )
    else:
        said = T("In {year}, escapement is then {percent} of pristine.", year=year, percent=percent)
        yield basin.gaps.noted(said)
    if (probability := found.probability_percent) is not None:
        yield T(
            "The probability of {goal} is {chance}, and {required:.4g}% is required.",
            goal=T("meeting the mortality limit")
            if found.goal.is_limit
            else T("meeting the target"),
            chance=chance(probability, len(basin.rows) - 1),
            required=basin.required_percent,
        )
    elif found.is_shown_to_pass:
        yield T("Every input is treated as exact, so this plan keeps no margin for error.")
    if reason := found.no_verdict_reason:
        yield reason
        if basin.gaps:
            yield basin.gaps.request


def _without_measures(found: PlanSearch) -> Label:
    if not found.passes:
        return T("None of the measures allowed in the search’s settings would help.")
    if not found.is_shown_to_pass:
        return T("Whether new measures are needed cannot be told.")
    if found.goal.is_limit:
        return T("The mortality limit needs no new measure.")
    return T("It needs no new measure.")


def notices(found: PlanSearch) -> Iterator[Notice]:
    costs = found.costs
    yield from _remedies(found)
    if found.chosen.effort_kg:
        yield _about_missing_costs(found).replace(effect=0.5)
    if not found.catch_by_value:
        text = T(
            "The catch lost is an average in which every fishery counts the same, whatever its "
            "size."
        )
        yield note(text, parameter="loss_rule")
    elif any(fishery.glass_eels and fishery.in_kg for fishery in found.basin.fisheries):
        text = T(
            "The catch lost is a yearly mean over the projection, in which a kilogram of "
            "glass eels counts as {n:.4g} kg of larger eels.",
            n=found.basin.values.number("glass_eel_value"),
        )
        yield note(text, parameter="glass_eel_value")
    if costs.left_out:
        text = T(
            "Not tried, as together they would save less than {n:.2g}% of the eels: {names}.",
            n=100 * NEGLIGIBLE,
            names=at_most([offer.label for offer in costs.left_out], _MOST_NAMED),
        )
        yield note(text)
    if found.passes and found.chosen.settings and found.plans_tried < found.plans_allowed:
        text = T(
            "The search tried {n:,} plans, which is not all of them: a slightly cheaper one may "
            "exist.",
            n=found.plans_tried,
        )
        yield note(text, parameter="plans")


def _about_missing_costs(found: PlanSearch) -> Notice:
    values = found.basin.values
    if found.costs.in_money:
        text = T(
            "The costs that were not entered are estimated from similar works, or from a price of "
            "{price} for a kilogram of eels. The real costs could change this plan.",
            price=money(T("{n:,.4g}", n=values.number("eel_price")), found.basin.currency),
        )
        return warning(text, parameter="eel_price")
    text = T(
        "No cost is entered, so the measures are compared by the catch given up. Works that save "
        "1 kg of silver eels count as {n:,.4g} kg of catch. The real costs could change this plan.",
        n=values.number("works_effort"),
    )
    return warning(text, parameter="works_effort")


def _remedies(found: PlanSearch) -> Iterator[Notice]:
    if not found.passes and (unticked := [offer.label for offer in found.costs.unticked]):
        text = T(
            "These measures would help, but are not ticked in the search’s settings: {names}.",
            names=at_most(unticked, _MOST_NAMED),
        )
        yield warning(text, parameter="search_start").replace(effect=2)
    if found.goal.unsure and not found.basin.gaps.hides_bbest:
        text = T(
            "The data are too imprecise for any plan to be sure of meeting the target. The basin’s "
            "assessment says what to measure first."
        )
        yield warning(text).replace(effect=2)


def unused(found: PlanSearch) -> tuple[str, ...]:
    """The provisional settings that played no part."""
    unpriced = {each.measure.burden for each in found.costs.measures if not each.money}
    unread = set(unused_in_basin(found.basin))
    if "stocking" in unpriced:
        unread.discard("glass_eel_value")
    if not unpriced & {"works", "structure"}:
        unread.add("works_effort")
    if not (unpriced and found.costs.in_money):
        unread.add("eel_price")
    return tuple(sorted(unread))
