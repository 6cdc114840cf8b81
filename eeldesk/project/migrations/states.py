"""Which results of a file saved by version 1.1.0 were up to date.

That file does not say, so its fingerprints are worked out again here, just as 1.1.0 did, from the
parameters and defaults that 1.1.0 declared. Nothing here may follow later changes to the program.
"""

import hashlib
import json
from functools import cache
from typing import Any

from pydantic_core import to_json

from eeldesk.system.folders import bundled

Json = dict[str, Any]

_VERSION = "1.1.0"
_OF_THE_VERDICT = {"b0_kg", "mean_years", "probability_percent", "target_percent", "year"}
_ON_THE_WAY = {"estuary", "route", "turbine_percent", "turbine_range"}


def up_to_date(content: Json, results: Any) -> list[tuple[str, str]] | None:
    """The node and task of each, from the JSON before migration. None if it cannot be told."""
    if content.get("program_version") != _VERSION or not results:
        return None
    try:
        states = States(content["project"], results)
        return [step for step in states.stored if step[0] in states.paths and states.holds(*step)]
    except (AttributeError, LookupError, TypeError):
        return None


@cache
def _kinds() -> Json:
    declared: Json = json.loads(bundled("resources", f"declarations-{_VERSION}.json").read_bytes())
    return declared


def _digest(*parts: object) -> str:
    return hashlib.sha256(to_json(parts)).hexdigest()[:32]


class States:
    def __init__(self, project: Json, results: list[Json]) -> None:
        self.stored = {(each["node"], each["task"]): each for each in results}
        self.paths: dict[str, tuple[Json, ...]] = {}
        self._fingerprints: dict[tuple[str, str], str] = {}
        self._list((project,))

    def _list(self, path: tuple[Json, ...]) -> None:
        self.paths[path[-1]["id"]] = path
        for child in path[-1]["children"]:
            self._list((*path, child))

    def holds(self, node_id: str, task: str = "run") -> bool:
        stored = self.stored.get((node_id, task), {})
        made_from = (stored.get("fingerprint"), stored.get("applied_fingerprint"))
        return self.fingerprint(node_id, task) in made_from

    def fingerprint(self, node_id: str, task: str = "run") -> str:
        if (node_id, task) not in self._fingerprints:
            *above, node = self.paths[node_id]
            sources = [
                other
                for owner in above
                for other in owner["children"]
                if other["kind"] in _kinds()[node["kind"]]["links_to"]
                and other["id"] == (node["link"] or {}).get("source")
            ]
            used = [
                (other["id"], other["name"], self.fingerprint(other["id"]), self.holds(other["id"]))
                for other in (*sources, *node["children"])
            ]
            is_part = task == "run" and above and _is_part(node, above[-1], sources)
            part = ["part"] if is_part else []
            self._fingerprints[node_id, task] = _digest(_own_digest(node, task), used, *part)
        return self._fingerprints[node_id, task]


def _is_part(node: Json, basin: Json, sources: list[Json]) -> bool:
    kind, owner = _kinds()[node["kind"]], _kinds()[basin["kind"]]
    if not kind["habitat"]:
        return False
    is_fed = node["link"] and kind["takes_glass_eels"]
    if is_fed and (node["link"]["share"] < 1 or any(s["kind"] == "estuary" for s in sources)):
        return True
    defaults = {each["name"]: each["default"] for each in owner["parameters"]}
    about = basin["member_values"].get(node["id"], {})
    return bool(
        len(basin["children"]) > 1
        or basin["values"].get("settled_percent") is not None
        or basin["tables"]
        or _changed(basin["values"], defaults) & _OF_THE_VERDICT
        or _changed(about, owner["member_defaults"][node["kind"]]) - _ON_THE_WAY
    )


def _changed(values: Json, defaults: Json) -> set[str]:
    return {name for name, default in defaults.items() if values.get(name, default) != default}


def _own_digest(node: Json, task: str) -> str:
    kind, given = _kinds()[node["kind"]], node["values"]
    described, values = kind["tasks"][task], {}
    for each in kind["parameters"]:
        value = given.get(each["name"], each["default"])
        value = each.get("stand_in") if value is None else value
        values[each["name"]] = float(value) if type(value) is int else value
    read = [
        each["name"]
        for each in kind["parameters"]
        if each.get("task", "run") in described["reads"]
        and all(values[name] in allowed for name, allowed in each.get("shown_if", ()))
    ]
    return _digest(
        _VERSION,
        node["kind"],
        task,
        node["seed"],
        [(n, values[n], n in given and node["standings"].get(n, "user")) for n in read],
        [
            (
                name,
                hashlib.sha256(to_json(sorted(table["columns"].items()))).hexdigest(),
                table["origin"]["standing"],
                table["origin"]["note"],
            )
            for name, table in sorted(node["tables"].items())
        ],
        [(s["name"], s["measures"]) for s in node["scenarios"]] if described["scenarios"] else None,
        sorted(node["fit"].items()) if described["fit"] else None,
        node["link"],
        node["member_values"],
        sorted(item for item in node["standings"].items() if "." in item[0]),
    )
