"""Format 1 to 2: the names of the plans that were picked from a search."""

from typing import Any

_WITH_FIGURES = "Escapement {percent:.1f}%, catch lost {loss:.0f}%"


def drop_figures_from_plan_names(node: dict[str, Any]) -> None:
    """Those figures went stale at the first edit, and are no longer how a plan is scored."""
    names = [plan["name"] for plan in node.get("scenarios", ())]
    picked = [name for name in names if isinstance(name, dict) and name["id"] == _WITH_FIGURES]
    for number, name in enumerate(picked, 1):
        args = {"name": {"id": "Plan from the search"}, "value": number}
        name.update(id="{name} ({value})", args=args)
