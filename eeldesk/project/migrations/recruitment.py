"""A recruitment model of format 1 keeps sharing glass eels out as it did. Its results say so."""

from typing import Any


def keep_allocation(node: dict[str, Any]) -> None:
    if node.get("kind") == "recruitment" and "allocation_noise" not in node.setdefault(
        "values", {}
    ):
        node["values"]["allocation_noise"] = False
        node.setdefault("standings", {})["allocation_noise"] = "setting"
