"""The two verdicts, each with its reason and what to do next, and the terms that they use."""

import math
import re
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import Any

from eeldesk.core.digits import against_limit, rounded_indicator, survivals
from eeldesk.core.habitat.impacts import IMPACTS
from eeldesk.core.obstacles import (
    ANOTHER_SITE,
    NEEDS_B0,
    NO_B0,
    UNKNOWN_IMPACT,
    UNRELIABLE,
    Obstacle,
)
from eeldesk.core.result import Indicator, Result, ResultTable
from eeldesk.core.standing import STAMPS
from eeldesk.core.text import Label, T, _, english, format_number
from eeldesk.core.verdict import (
    MORTALITY_VERDICTS,
    VERDICTS,
    Verdict,
    VerdictState,
    least_probability,
    to_lift,
)
from eeldesk.reports.brief import numbers, tables, titles
from eeldesk.reports.brief.impersonal import sentences
from eeldesk.reports.brief.subjects import table_named
from eeldesk.reports.excel.cells import Cell, Style
from eeldesk.reports.excel.sheet import Line, Row
from eeldesk.reports.sections.indicators import VERDICT_STYLES
from eeldesk.reports.sections.report import TaskRun

_BANNERS: dict[VerdictState, Style] = {"met": "met", "not_met": "not_met"}
_MOST_ADVICE, _MOST_REASONS, _MOST_STUDIES = 3, 2, 5
_ROUNDING = 1e-9
#: The English words by which a verdict's reason says that a plan can be made meanwhile.
_NEED_NOT_WAIT = "Measures can begin meanwhile"
#: The dash of an interval such as 17–52%, after which a line could break.
_DASH = re.compile(r"(?<=\d)–(?=[\d.,]+\s?%)")


def cells(result: Result) -> Row:
    """The two verdicts in a word or two, under `heads`."""
    on_mortality = VERDICTS | {"met": T("Within limit"), "not_met": T("Over limit")}
    return [
        Cell(words[verdict.state], VERDICT_STYLES.get(verdict.state, "unsure"))
        if verdict and not verdict.is_left_to_basin
        else Cell()
        for verdict, words in ((result.verdict, VERDICTS), (result.mortality_verdict, on_mortality))
    ]


def heads() -> Row:
    return [Cell(_("Verdict on biomass"), "header"), Cell(_("Verdict on mortality"), "header")]


def are_given_by(run: TaskRun) -> bool:
    """Whether it is a sound result that judges both biomass and mortality itself."""
    verdict, mortality = run.verdict, run.result.mortality_verdict
    return bool(verdict and mortality and not run.mark and not mortality.is_left_to_basin)


def both(run: TaskRun, required_percent: float | None) -> list[Line]:
    """For a result that `are_given_by` accepts."""
    result, biomass, mortality = run.result, run.verdict, run.result.mortality_verdict
    assert biomass and mortality
    known = {each.name: each for each in result.indicators if each.value is not None}
    headline = str(result.headline)
    if not headline.startswith(str(VERDICTS[biomass.state])):
        headline = str(VERDICTS[biomass.state])
    why = list(_why_biomass(biomass, known, required_percent))
    on_biomass = list(_block(why, _next_for_biomass(run, biomass, known)))
    on_mortality = list(
        _block(_why_mortality(mortality, known), _next_for_mortality(run, mortality))
    )
    if on_mortality == on_biomass:
        on_mortality = [(_("The reason and what to do next are the same."), "text")]
    elif (
        on_biomass and on_mortality and str(on_biomass[-1][0]).startswith(str(on_mortality[-1][0]))
    ):
        on_mortality[-1:] = _block((), [_("The same as for biomass.")])
    return [
        (_("Verdict on biomass: do enough silver eels reach the sea?"), "subheading"),
        (headline, _BANNERS.get(biomass.state, "undecided")),
        *on_biomass,
        (_("Verdict on mortality: do enough eels survive human impacts?"), "subheading"),
        (MORTALITY_VERDICTS[mortality.state], _BANNERS.get(mortality.state, "undecided")),
        *on_mortality,
        *run.caveat,
    ]


def gives_every_obstacle(run: TaskRun) -> bool:
    """Whether `both` has room for them all."""
    verdicts = (run.result.verdict, run.result.mortality_verdict)
    given = verdicts[0].to_lift[:_MOST_REASONS] if verdicts[0] else ()
    return are_given_by(run) and set(to_lift(*verdicts)) <= set(given)


def where_the_obstacles_are() -> list[Line]:
    """The next step of a result that gets no verdict from `both`."""
    words = _("The page “{name}” says what is missing for a verdict.", name=titles.EVIDENCE)
    return list(_block((), [words]))


def _block(why: Iterable[Label], steps: Iterable[Label]) -> Iterator[Line]:
    if words := _joined(why):
        yield _("Why: {words}", words=words), "text"
    if words := _joined(steps):
        yield _("What to do next: {words}", words=words), "text"


def _joined(said: Iterable[Label]) -> str:
    return _DASH.sub("\u2011", " ".join(dict.fromkeys(filter(None, map(str, said)))))


def _chance(percent: float, draws: int) -> str:
    """As the tables give it, and no nearer to 0 or 100% than ``draws`` can show."""
    least = least_probability(draws)
    if percent <= least:
        return _("{n}% or less", n=least)
    if percent >= 100 - least:
        return _("{n}% or more", n=100 - least)
    return _("{n}%", n=int(percent + 1e-9))


def _why_biomass(
    verdict: Verdict, known: dict[str, Indicator], required_percent: float | None
) -> Iterator[Label]:
    share = known.get("bcurrent_percent")
    if verdict.state != "none" and share and share.target is not None:
        figure = rounded_indicator(share)
        if figure.limits and figure.low != figure.high:
            yield _(
                "The data place the escapement between {low}% and {high}% of pristine, and the "
                "target is {target:.4g}%.",
                low=figure.limits[0],
                high=figure.limits[1],
                target=share.target,
            )
        else:
            yield _("The target is {target:.4g}% of pristine.", target=share.target)
    if verdict.probability_percent is not None:
        odds = _chance(verdict.probability_percent, verdict.draws)
        if verdict.is_at_best and verdict.state == "cannot_tell":
            odds = _("{chance} at best", chance=odds)
        yield _("The probability that the target is met is {chance}.", chance=odds)
        if required_percent and verdict.state == "cannot_tell":
            yield _(
                "It would take {high:.4g}% or more to say “met”, and {low:.4g}% or less to say "
                "“not met”.",
                high=required_percent,
                low=100 - required_percent,
            )
    obstacles = verdict.to_lift[:_MOST_REASONS]
    # After its first sentence, the reason of "cannot tell" goes on to what would settle it.
    reason = sentences(verdict.reason)[0] if verdict.state == "cannot_tell" else verdict.reason
    if not any(str(reason) in str(each.reason) for each in obstacles):
        yield reason
    yield from (each.explanation for each in obstacles)


def _next_for_biomass(
    run: TaskRun, verdict: Verdict, known: dict[str, Indicator]
) -> Iterator[Label]:
    if verdict.state == "cannot_tell":
        yield from sentences(verdict.reason)[1:]
        drivers = table_named(run, "drivers")
        advice = [str(each) for each in drivers.cells("advice") if each] if drivers else []
        if not any(each in str(verdict.reason) for each in advice):
            yield from advice[:_MOST_ADVICE]
        elif drivers and len(studies_listed(drivers)) > 1:
            yield _("The page “{name}” lists other studies.", name=titles.EVIDENCE)
    yield from _remedies(verdict)
    if verdict.state == "cannot_tell":
        if plan := plan_that_works(run):
            yield plan
        elif _NEED_NOT_WAIT not in english(verdict.reason):
            yield _(
                "A plan can be made meanwhile: reducing the losses helps, whatever the verdict."
            )
    if verdict.state == "met":
        yield _("Keep the present measures, and assess the basin again when there are new data.")
    if verdict.state != "not_met":
        return
    best, share = known.get("bbest_percent"), known.get("bcurrent_percent")
    target = share.target if share else None
    yield _reduce(run)
    if best and target and (best.value or 0) < target and not verdict.is_at_best:
        yield _("Too few young eels arrive for any cut in human impacts to reach the target alone.")
        yield _("The stock can recover only if mortality is within its limit.")
    yield plan_that_works(run)


def studies_listed(drivers: ResultTable) -> list[tuple[Any, ...]]:
    """Each study with the ends of the interval that it leaves, down to the one that is enough."""
    actions = tables.only(drivers, "advice", "narrowed_from_percent", "narrowed_to_percent")
    first = tables.some_rows(tables.each_name_once(actions), slice(_MOST_STUDIES))
    rows = list(zip(*(column.cells for column in first.columns), strict=True))
    return [*rows[:1], *takewhile(lambda row: row[1:] != (None, None), rows[1:])]


def plan_that_works(run: TaskRun) -> str:
    """No plan is credited with a target that would be met without it, as the first row tells."""
    table = table_named(run, "plans")
    if table is None or not any(column.name == "verdict" for column in table.columns):
        return ""
    meets = [str(verdict) == str(VERDICTS["met"]) for verdict in table.cells("verdict")]
    if meets[0] or not any(meets):
        return ""
    return _(
        "The plan “{name}” would in time meet the target, as the page “{page}” shows.",
        name=table.cells("plan")[meets.index(True)],
        page=titles.PLANS,
    )


def _why_mortality(verdict: Verdict, known: dict[str, Indicator]) -> Iterator[Label]:
    rate = known.get("sum_a")
    if verdict.state != "none" and rate and rate.value is not None and rate.target is not None:
        survive, needed = survivals(rate.value, rate.target)
        # Eels held back in earlier years can make ΣA negative, and it is then no survival.
        if rate.value > -_ROUNDING:
            yield (
                _("The impacts that are known let {survive} of the eels survive.", survive=survive)
                if verdict.is_at_best
                else _("Human impacts let {survive} of the eels survive.", survive=survive)
            )
        yield _(
            "At least {needed} must survive, which is a ΣA of {limit} or less.",
            needed=needed,
            limit=format_number(rate.target, against_limit(rate.target, 0, 2)),
        )
        share = known.get("bcurrent_percent")
        if share and share.target and round(100 * math.exp(-rate.target)) > share.target:
            yield _(
                "That is more than the usual {target:.4g}%, because the stock is estimated to be "
                "below its target and has to recover.",
                target=share.target,
            )
    if verdict.probability_percent is not None:
        odds = _chance(verdict.probability_percent, verdict.draws)
        yield _("The probability that enough survive is {chance}.", chance=odds)
    yield verdict.reason


def _next_for_mortality(run: TaskRun, verdict: Verdict) -> Iterator[Label]:
    yield from _remedies(verdict)
    if verdict.state == "not_met":
        yield _reduce(run)
    elif verdict.state == "met":
        yield _("Let no human impact grow.")
    elif verdict.state == "cannot_tell":
        yield _("Measure the largest losses more closely, or reduce them to be on the safe side.")
        yield _largest_losses(run)


def _remedies(verdict: Verdict) -> Iterator[str]:
    return map(remedy, verdict.to_lift)


def remedy(obstacle: Obstacle) -> str:
    """As an action of the agency, where the window names a box to tick."""
    if obstacle.rule == UNKNOWN_IMPACT:
        return _("Each unknown impact has to be measured, or shown not to occur in the basin.")
    if obstacle.rule == NO_B0 and obstacle.reason == NEEDS_B0:
        return _("The waters where the eels grow have to be assessed.")
    if obstacle.rule == NO_B0:
        return _("The pristine escapement (B0) has to be estimated.")
    # These remedies only repeat their reason.
    return "" if obstacle.rule in (UNRELIABLE, ANOTHER_SITE) else f"{obstacle.remedy}."


def _losses(run: TaskRun) -> list[str]:
    """The known human causes of loss, from the largest, each with the silver eels that it costs."""
    table = table_named(run, "losses")
    causes = [english(each) for each in IMPACTS.values()]
    steps = zip(table.cells("kg"), table.cells("step"), strict=True) if table else ()
    losses = [(-kg, str(name)) for kg, name in steps if kg and kg < 0 and english(name) in causes]
    tonnes = numbers.are_in_tonnes(run.result.indicators)
    return [
        _(
            "“{name}” ({mass} of silver eels lost a year)",
            name=name,
            mass=numbers.loss(kg, tonnes).text,
        )
        for kg, name in sorted(losses, reverse=True)
    ]


def _largest_losses(run: TaskRun) -> str:
    if len(names := _losses(run)) > 1:
        return _("They are {first} and {second}.", first=names[0], second=names[1])
    return _("The only one known is {name}.", name=names[0]) if names else ""


def _reduce(run: TaskRun) -> str:
    if not (losses := _losses(run)):
        return _("Reduce the losses to fishing and to other human impacts.")
    return _("Reduce the losses, starting with the largest known: {name}.", name=losses[0])


def terms(shown: str) -> list[Line]:
    """The meaning of each term that the words ``shown`` use."""
    meanings = {
        "Bcurrent": _(
            "Bcurrent, or escapement, is the mass of silver eels (the adults that leave to spawn) "
            "that now reach the sea each year."
        ),
        "B0": _(
            "B0, or pristine escapement, is the mass that would reach the sea if people had never "
            "affected the stock."
        ),
        "Bbest": _(
            "Bbest is the mass that would reach the sea with today’s arrivals of young eels, if "
            "no human impact killed any."
        ),
        "ΣA": _(
            "ΣA is the mortality that people cause over an eel’s life: ΣF by fishing, plus ΣH by "
            "turbines and other causes. A ΣA of 0 lets all the eels survive, 0.92 lets 40% "
            "survive, and 2.3 only 10%."
        ),
        str(STAMPS["provisional"]): _(
            "Provisional defaults are values that EelDesk supplied and that the agency has not "
            "confirmed. The page “{page}” lists them.",
            page=titles.DATA,
        ),
        _("Habitat survival"): _(
            "Habitat survival (%SPY) is the share of the yellow eels that survive human impacts."
        ),
        _("Estuary survival"): _(
            "Estuary survival (%S/R) is the glass eels that survive, as a percentage of those "
            "that would with no fishing and no water intake."
        ),
    }
    found = [words for term, words in meanings.items() if term.casefold() in shown.casefold()]
    return [(words, "fine") for words in found]


def about_intervals() -> Line:
    words = _(
        "No figure is known exactly. The true value very probably lies between the two ends of its "
        "95% interval, unless the method itself is wrong."
    )
    return words, "fine"
