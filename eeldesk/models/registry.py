"""The kinds of model. Each is a folder here whose ``kind`` module defines ``KIND``."""

import importlib
from functools import cache

from eeldesk.core.kind import ModelKind

#: In the order in which eels pass through them.
MODELS = ("recruitment", "estuary", "demography", "lengths", "river")
BASIN, PROJECT = "basin", "project"
NAMES = (*MODELS, BASIN, PROJECT)


@cache
def kind(name: str) -> ModelKind:
    if name not in NAMES:
        raise KeyError(name)
    module = "basin.project_kind" if name == PROJECT else f"{name}.kind"
    described: ModelKind = importlib.import_module(f"eeldesk.models.{module}").KIND
    return described


def kinds_within(parent: str) -> list[ModelKind]:
    return [kind(name) for name in NAMES if kind(name).parent == parent]
