"""Where the modules and names of version 1.0.0 are now, and the importer that keeps them working.

Nothing in EelDesk imports an old name. To move a module or a name, add it here.
"""

import importlib
import sys
from collections.abc import Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

#: By old package, then new package: the modules that went there, as ``name`` or ``old>new``.
MODULES = {
    "core": {
        "core": "target>verdict",
        "models": "checks registry",
    },
    "core.basin": {
        "models.basin": "kind project_kind",
        "models.basin.inputs": "check>checks habitat_parameters layout levers>search_measures "
        "measures parameters tables",
        "models.basin.model": "front>pareto",
        "core.habitat": "draws stock timeline",
        "models.demography": "lagoon>link",
        "models.basin.tasks": "assembly estuaries>typed habitats>typed planner project_run "
        "run search",
        "models.basin.outputs": "answers charts diagram ices indicators notices plan_notices plans",
    },
    "core.demography": {
        "models.demography": "chain>link kind",
        "models.demography.inputs": "arrivals camargue check>checks draws>fitted_parameters hauls "
        "history labels life_parameters measures observations sample_tables "
        "site_parameters>parameters tables tasks>task_settings windows>mean_years",
        "models.demography.model": "curves kernel life objective schedule water_body",
        "models.demography.tasks": "assessment calibrate fish_fits run search trait_fit traits",
        "models.demography.outputs": "assumptions>notices fit_figures>fit_charts previews "
        "run_figures>charts run_tables>tables",
    },
    "core.estuary": {
        "models.estuary": "chain>link kind supply>link",
        "models.estuary.inputs": "columns daily defaults estuary knobs>fitted_parameters measures "
        "network observations observed_tables parameters prepare seasons setup_parameters tables",
        "models.estuary.model": "curves dates kernel pigment simulate",
        "models.estuary.tasks": "calibrate least_squares outcome>assessment run sensitivity",
        "models.estuary.outputs": "charts comparison>fit_charts diagram previews summaries>tables",
    },
    "core.lengths": {
        "models.lengths": "chain>link kind",
        "models.lengths.inputs": "measures parameters samples tables trend",
        "models.lengths.model": "fit model>equations",
        "models.lengths.tasks": "analysis>assessment run",
        "models.lengths.outputs": "charts notices summary>tables",
    },
    "core.recruitment": {
        "models.recruitment": "kind supply>link",
        "models.recruitment.inputs": "check>checks parameters study tables",
        "models.recruitment.model": "curves density diagnostics draws model>layout posterior "
        "priors quantities",
        "models.recruitment.tasks": "fit run sampler sensitivity summary>assessment",
        "models.recruitment.outputs": "beliefs>prior_charts charts coverage data_notices>notices "
        "fit_notices result_tables>tables",
    },
    "gui": {"gui.look": "appearance plain states theme widgets"},
    "gui.pages": {"gui.plans": "scenarios>tab"},
    "reports.drawing": {"figures": "flow marks palette scales wording"},
    "tables": {
        "importing": "editing importing>preparing pasting questions reader reading template",
        "importing.formats": "decoding delimited ods sheet sources xls xlsx",
        "importing.layout": "across choosing frame ices layout>header_rows pruning wide",
        "importing.meaning": "columns faults filters headers mapping plan rows scaling units",
        "importing.values": "cells dates numbers values>fields words",
    },
}

#: By old module: the names that left it or changed, each as ``module:name``.
NAMES = {
    "core.basin.parameters": {"SEARCH": "models.basin.inputs.search_settings:SETTINGS"},
    "core.demography.draws": {"distrust": "core.calibration:distrust"},
    "core.estuary.dates": {"Floats": "core.arrays:Floats"},
}


def _new_homes() -> dict[str, str]:
    return {
        f"eeldesk.{old}.{entry.split('>')[0]}": f"eeldesk.{new}.{entry.split('>')[-1]}"
        for old, packages in MODULES.items()
        for new, entries in packages.items()
        for entry in entries.split()
    }


class _Finder:
    """Gives an old path a module that forwards each name to its new home."""

    homes = _new_homes()
    packages = {f"eeldesk.{name}" for name in MODULES if name not in ("core", "gui", "gui.pages")}

    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> Any:
        if name in self.homes or name in self.packages:
            return ModuleSpec(name, self, is_package=name in self.packages)  # type: ignore[arg-type]
        return None

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        if module.__name__ not in self.homes:
            return
        home = importlib.import_module(self.homes[module.__name__])
        left = NAMES.get(module.__name__.removeprefix("eeldesk."))
        if not left:
            sys.modules[module.__name__] = home
            return

        def forward(name: str) -> Any:
            if name not in left:
                return getattr(home, name)
            where, called = left[name].split(":")
            return getattr(importlib.import_module(f"eeldesk.{where}"), called)

        vars(module)["__getattr__"] = forward


def install() -> None:
    sys.meta_path.insert(0, _Finder())
