"""Where released modules and names are now, and the importer that keeps the old ones working.

Nothing in EelDesk imports an old name. To move a module or a name, add a line to `MOVES`.
"""

import importlib
import sys
from collections.abc import Sequence
from functools import cache
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

#: One move a line, under its heading, with paths that leave out ``eeldesk.``:
#:
#:     old.module -> new.module                 the module, with all the names not listed apart
#:     old.module:one,two -> new.module         names that went elsewhere
#:     old.module:Old -> new.module:New         a new name, in the same module or another
#:
#: A line may lead to a place that has since moved too, so earlier lines never need rewriting.
MOVES = """
# Core
core.result:Figured -> core.result:OptionalNumber
core.estuary.dates:Floats -> core.arrays

# Habitats
core.habitat.passage:caught -> models.basin.model.survival
core.habitat.role:is_whole_basin -> models.basin.inputs.whole_basin
core.habitat.stock:combined -> models.basin.model.totals

# The verdict
models.basin.tasks.assembly:lacking_bbest -> models.basin.tasks.obstacles

# Basin
models.basin.tasks.typed -> models.basin.inputs.typed
models.basin.tasks.assembly:Assessment -> models.basin.records.assessment:Estimates
models.basin.tasks.finding -> models.basin.records.search
models.basin.tasks.finding:Finding -> models.basin.records.search:PlanSearch
models.basin.tasks.project_total:Assessed -> models.basin.records.project:BasinResult
models.basin.tasks.project_total:unassessed_in -> models.basin.records.project
models.basin.tasks.project_total:paired,in_common_years -> models.basin.tasks.project_run
models.basin.tasks.project_total:in_other_years -> models.basin.tasks.project_total:different_years
models.basin.tasks.project_total:OTHER_YEARS -> models.basin.tasks.project_total:DIFFERENT_YEARS
models.basin.tasks.project_total:doubt -> former.basin:total_doubt
models.basin.tasks.assembly:Basin -> former.basin
models.basin.tasks.judging:usual_bcurrent,borne_out,held -> former.basin
models.basin.outputs.notices:doubt -> former.basin:basin_doubt
models.basin.outputs.outlook:Outlook,outlook -> former.basin
core.basin.parameters:SEARCH -> models.basin.inputs.search_settings:SETTINGS

# River
models.river.inputs.layout:STAGES -> models.river.inputs.landings
models.river.inputs.layout:Landed -> models.river.inputs.landings:Landings
models.river.inputs.rules:in_counts -> models.river.inputs.counts
models.river.inputs.survey_tables:COUNTS -> models.river.inputs.counts
models.river.model.removal:Removal,LEAST_DEPLETED -> former.river
models.river.model.sites:Sample -> former.river
models.river.outputs.charts:projection -> models.river.outputs.projection:chart
models.river.outputs.notices:doubt -> models.river.tasks.obstacles:reason_unreliable
models.river.outputs.tables:scenarios -> models.river.outputs.projection
models.river.tasks.assessment:Assessment -> models.river.tasks.estimate:Estimator
models.river.tasks.assessment:State -> models.river.records:Estimate
models.river.tasks.assessment:Counts -> models.river.inputs.counts
models.river.tasks.assessment:MOST_UNMEASURED -> models.river.inputs.river
models.river.tasks.assessment:NOTHING_KG -> models.river.model.escapement
models.river.tasks.assessment:LEAST_SURVIVAL,landed_share -> models.river.model.fishing
models.river.tasks.biology -> models.river.inputs.biology
models.river.tasks.course:Course -> models.river.tasks.projection:Projection
models.river.tasks.drawn:Drawn -> models.river.tasks.draws:UncertainInputs
models.river.tasks.extrapolation -> models.river.model.extrapolation
models.river.tasks.page:Page -> models.river.tasks.standalone:StandaloneRiver

# Demography
models.demography.model.ensemble:Variants -> models.demography.model.ensemble:DrawnValues
core.demography.draws:distrust -> core.calibration
models.demography.link:Outcome -> models.demography.link:YearlyTotals
models.demography.model.objective -> models.demography.inputs.objective
models.demography.model.schedule -> models.demography.inputs.schedule
models.demography.model.schedule:Schedule -> models.demography.inputs.schedule:read_schedule
models.demography.model.water_body -> models.demography.inputs.water_body
models.demography.model.water_body:by_year -> models.demography.model.simulation
models.demography.model.water_body:MORTALITY_FACTOR -> models.demography.model.simulation
models.demography.model.water_body:TURBINE_FACTOR -> models.demography.model.simulation
models.demography.model.water_body:Course -> models.demography.model.simulation:Simulation
models.demography.model.water_body:warm_up -> models.demography.tasks.warm_up
models.demography.outputs.previews -> models.demography.inputs.previews
models.demography.tasks.assessment:interval,chance_of_target -> models.demography.records
models.demography.tasks.assessment:Case -> models.demography.records:ScenarioRun

# Estuary
models.estuary.inputs.defaults:MONTHS -> core.days
models.estuary.inputs.seasons:Stated -> models.estuary.inputs.seasons:SeasonRow
models.estuary.outputs.fit_charts:Compared -> models.estuary.outputs.fit_charts:Comparison
models.estuary.inputs.defaults:STAGE_SHAPES,MONTHLY_PERCENT -> models.estuary.model.constants
models.estuary.inputs.defaults:MONTHLY_TEMPERATURE_C -> models.estuary.model.constants
models.estuary.link:Fate -> models.estuary.records
models.estuary.link:Delivery -> models.estuary.tasks.chain
models.estuary.link:Case -> models.estuary.tasks.chain:SeasonCase
models.estuary.link:Spread -> models.estuary.tasks.draws:SurvivalDraws
models.estuary.model.simulate:Simulator -> models.estuary.inputs.simulator
models.estuary.outputs.previews -> models.estuary.inputs.previews
models.estuary.tasks.assessment:Outcome -> models.estuary.tasks.assessment:assess

# Lengths
models.lengths.inputs.samples:Measured -> models.lengths.inputs.samples:LengthTable
models.lengths.tasks.prepared:Prepared -> models.lengths.tasks.prepared:PreparedSample
models.lengths.inputs.measures:pressure -> former.lengths
models.lengths.model.exposure:borne -> former.lengths
models.lengths.link:kept_for_scripts -> models.lengths.outputs.arrays
models.lengths.model.exposure:Fitted -> models.lengths.records.fitted
models.lengths.tasks.assessment:interval -> models.lengths.records.assessment
models.lengths.tasks.assessment:Analysis -> models.lengths.records.assessment:Assessment

# Recruitment
models.recruitment.inputs.study:has_local_effects -> models.recruitment.model.monitoring
models.recruitment.model.density:BETA,CONCENTRATION -> models.recruitment.model.terms.data
models.recruitment.model.density:LOG_LOCAL_SD,VAGUE -> models.recruitment.model.terms.data
models.recruitment.model.density:LOCAL_LOG_SD,ZONE_LOG_SD -> models.recruitment.model.terms.data
models.recruitment.model.density:SETUP,BOUNDED,SHIFT,SITE -> models.recruitment.model.terms.data
models.recruitment.model.density:SERIES,OBSERVATION -> models.recruitment.model.terms.data
models.recruitment.model.density:CELL,NOISE,Data -> models.recruitment.model.terms.data
models.recruitment.model.density:SHARPNESS -> models.recruitment.model.terms.coordinates
models.recruitment.model.density:LOCAL_LOG_MEDIAN,ZONE_LOG_MEDIAN -> models.recruitment.model.priors
models.recruitment.model.layout:Model -> models.recruitment.inputs.model
models.recruitment.tasks.assessment -> models.recruitment.records.assessment
models.recruitment.tasks.assessment:Summary -> models.recruitment.tasks.run:assess
models.recruitment.tasks.fit:MOST_RHAT,LEAST_ESS -> models.recruitment.records.fit

# Importing
importing.values.words -> importing.terms.words
importing.values.vocabulary -> importing.terms.vocabulary
importing.values.fields -> importing.meaning.fields
importing.meaning.units -> importing.terms.units
importing.meaning.headers -> importing.terms.headers
importing.meaning.plan -> importing.layout.plan
importing.layout.choosing -> importing.meaning.choosing
importing.layout.marks -> importing.meaning.marks
importing.layout.subtotals -> importing.meaning.subtotals
importing.preparing:Outcome -> importing.preparing:PreparedImport
importing.together:parted -> former.together
importing.formats.looks:unsaid_divisor -> importing.formats.looks:hidden_divisor
importing.formats.looks:telling_styles -> importing.formats.looks:meaningful_styles
importing.values.numbers:Written -> importing.values.numbers:ParsedNumber
importing.layout.pruning:Fed -> importing.layout.frame:MappedField
importing.layout.pruning:pruned -> importing.layout.pruning:without_non_data_rows
importing.layout.wide:lengthened -> importing.layout.wide:to_long_form
importing.meaning.doubts:several -> importing.meaning.doubts:which_of_several
importing.meaning.doubts:doubt_about -> importing.meaning.doubts:reason_to_ask
importing.meaning.filters:ask_which -> importing.meaning.filters:reopen_mixed_groups
importing.meaning.filters:follows -> importing.meaning.filters:is_determined_by
importing.meaning.lots:figures -> importing.layout.frame
importing.meaning.sifting:Sift -> importing.meaning.sifting:RowFilter
importing.meaning.sifting:sifts -> importing.meaning.sifting:row_filters
importing.layout.ices:warn_of_quality -> former.importing
importing.meaning.marks:without_struck,shown_or_stored,merged_once -> former.importing
importing.meaning.subtotals:without_subtotals -> former.importing
importing.meaning.codes:recode -> former.importing
importing.meaning.combining:combined -> former.importing
importing.meaning.faults:check_cells_of,resolve_repeats -> former.importing
importing.meaning.leftovers:account_for -> former.importing
importing.meaning.lots:lots_counted_once,without_lots,batches_measured -> former.importing
importing.meaning.rows:select_rows -> former.importing
importing.meaning.scaling:evened -> former.importing
importing.meaning.seasons:to_calendar_years -> former.importing
importing.reading:Work -> importing.reading:ReadingState

# Project, reports, figures, command line and window
cli.outputs:workbook_path -> scripting.running
cli.printing:as_json -> scripting.plain
reports.brief.grounds -> reports.brief.evidence
reports.excel.grid -> former.report_grid
reports.brief.tables:figure_cell,written,interval_cell -> former.report_tables
reports.brief.tables:of_indicators,of_result -> former.report_tables
reports.sections.report:Outcome -> reports.sections.report:TaskRun
reports.charts.figure:Drawn -> reports.charts.figure:SizedChart
gui.data.background:Outcome -> gui.data.background:_Value
gui.data.bringing:Bringer -> gui.data.bringing:FileImporter
gui.data.bringing:Brought -> gui.data.bringing:ImportedTables
gui.look.layouts:Sides -> gui.look.layouts:SideBySide
gui.plans.forecast:Basis -> gui.plans.forecast:Baseline
gui.plots.canvas:Type -> gui.plots.canvas:Font
gui.plots.reading:Reader -> gui.plots.reading:HoverReadout

"""

#: The modules of version 1.0.0, by old package, then new package, as ``name`` or ``old>new``.
MODULES = {
    "core": {
        "core": "target>verdict",
        "models": "checks registry",
    },
    "core.basin": {
        "models.basin": "kind project_kind",
        "models.basin.inputs": "check>checks habitat_parameters layout levers>search_measures "
        "estuaries>typed habitats>typed measures parameters tables",
        "models.basin.model": "front>pareto",
        "core.habitat": "draws stock timeline",
        "models.demography": "lagoon>link",
        "models.basin.tasks": "assembly planner project_run run search",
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


@cache
def _read_moves(moves: str) -> tuple[dict[str, str], dict[str, dict[str, tuple[str, str]]]]:
    """By old module: its new path, and the new module and name of each name that left it."""
    homes = {
        f"eeldesk.{old}.{entry.split('>')[0]}": f"eeldesk.{new}.{entry.split('>')[-1]}"
        for old, packages in MODULES.items()
        for new, entries in packages.items()
        for entry in entries.split()
    }
    names: dict[str, dict[str, tuple[str, str]]] = {}
    for line in moves.splitlines():
        if not line or line.startswith("#"):
            continue
        before, after = (f"eeldesk.{side.strip()}" for side in line.split("->"))
        old_module, _, old_names = before.partition(":")
        new_module, _, new_name = after.partition(":")
        if not old_names:
            homes[old_module] = new_module
        for name in old_names.replace(",", " ").split():
            names.setdefault(old_module, {})[name] = (new_module, new_name or name)
    return homes, names


#: By old module, the new ``module:name`` of each name that left it.
NAMES = {
    module.removeprefix("eeldesk."): {
        name: ":".join(home).removeprefix("eeldesk.") for name, home in left.items()
    }
    for module, left in _read_moves(MOVES)[1].items()
}


class _Importer:
    """Answers for each module that has moved or has lost a name, and for its packages."""

    def __init__(self, moves: str) -> None:
        self._homes, self._names = _read_moves(moves)
        self._modules = {*self._homes, *self._names}
        self._packages = {
            module.rsplit(".", depth)[0]
            for module in self._modules
            for depth in range(1, module.count("."))
        }

    def find_spec(self, name: str, path: Sequence[str] | None, target: Any = None) -> Any:
        if name not in self._modules and name not in self._packages:
            return None
        others = (finder for finder in sys.meta_path if finder is not self)
        spec = next(filter(None, (finder.find_spec(name, path) for finder in others)), None)
        # A folder that holds only stale bytecode is found too, but without a loader.
        if spec is None or spec.loader is None:
            return ModuleSpec(name, self, is_package=name in self._packages)  # type: ignore[arg-type]
        if name in self._modules:
            spec.loader = _ExtendingLoader(spec.loader, self)  # type: ignore[assignment]
        return spec

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        """An empty module that looks up elsewhere the names that it lacks."""
        home, names = self._homes.get(spec.name), self._names.get(spec.name, {})

        def forward(name: str) -> Any:
            if name in names:
                new_module, new_name = names[name]
                return getattr(importlib.import_module(new_module), new_name)
            if home and not name.startswith("__"):
                return getattr(importlib.import_module(home), name)
            raise AttributeError(f"module {spec.name!r} has no attribute {name!r}")

        module = ModuleType(spec.name)
        vars(module)["__getattr__"] = forward
        return module

    def exec_module(self, module: ModuleType) -> None:
        """A module that moved whole is the same object under both paths."""
        name = module.__name__
        if name in self._homes and name not in self._names and name not in self._packages:
            sys.modules[name] = importlib.import_module(self._homes[name])


class _ExtendingLoader:
    """Has the usual loader run a module that still exists, in a module that forwards names."""

    def __init__(self, loader: Any, importer: _Importer) -> None:
        self._loader = loader
        self.create_module = importer.create_module

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)


def install() -> None:
    sys.meta_path.insert(0, _Importer(MOVES))
