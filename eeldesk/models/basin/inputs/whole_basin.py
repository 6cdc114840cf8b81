"""Whether a habitat is the whole of its basin, so that its own page may say "not met"."""

from collections.abc import Mapping

from eeldesk.core.inputs import Link
from eeldesk.core.parameters import Value

#: The basin's settings that give it another target, B0 or period than its habitat's. A typed
#: estuary is among them, since it may change the habitat's B0 as well as its escapement.
_CHANGE_THE_VERDICT = {
    "target_percent",
    "probability_percent",
    "year",
    "mean_years",
    "b0_kg",
    "settled_percent",
}
#: Its settings about a habitat that can only lower the escapement.
_ONLY_ADD_LOSSES = {"route", "estuary", "turbine_percent", "turbine_range"}


def is_whole_basin(
    basin_values: Mapping[str, Value],
    settings: Mapping[str, Value],
    others: bool,
    link: Link | None = None,
    source_kind: str | None = None,
) -> bool:
    """``basin_values`` and the ``settings`` about the habitat hold only what is not the default.

    ``others`` tells whether the basin has another model or typed rows. ``link`` is the one from
    which the habitat takes its glass eels, if any.
    """
    # Only the basin draws a share of the glass eels, or what an estuary lets through.
    if link and (link.share < 1 or source_kind == "estuary"):
        return False
    own_verdict = basin_values.keys() & _CHANGE_THE_VERDICT or settings.keys() - _ONLY_ADD_LOSSES
    return not (others or own_verdict)
