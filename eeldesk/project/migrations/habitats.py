"""The steps for the lagoon, the estuary and the river."""

from typing import Any

_CAMARGUE = {"area_ha": 9200.0, "recruits_per_index": 7.76e6}


def keep_a_rivers_horizon(node: dict[str, Any]) -> None:
    """Format 2 to 3. A river's plans stay 25 years ahead, where they have been compared."""
    if node.get("kind") == "river" and node.get("scenarios"):
        node.setdefault("values", {}).setdefault("projection_years", 25)


def keep_what_a_habitat_relied_on(node: dict[str, Any]) -> None:
    """The Camargue's facts stay, marked as unconfirmed, and so does a replay of the past.

    A measure dated in the years of data can only have been a "what if" where nothing is projected.
    """
    if node.get("kind") not in ("demography", "estuary"):
        return
    values = node.setdefault("values", {})
    if node["kind"] == "demography":
        for name, value in _CAMARGUE.items():
            if name not in values:
                values[name] = value
                node.setdefault("standings", {})[name] = "provisional"
    measures = [m for scenario in node.get("scenarios", ()) for m in scenario.get("measures", ())]
    if values.get("project_to_year") is None and any(m.get("start_year") for m in measures):
        values["past_measures"] = "what_if"
