"""The commands and their flags."""

from argparse import ArgumentParser
from pathlib import Path

from eeldesk import __version__
from eeldesk.cli import commands, describe, keeping, reading, updating
from eeldesk.core.kind import RUN
from eeldesk.core.text import _
from eeldesk.models import registry


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="eeldesk-cli", description=_("Assess eel stocks from the command line.")
    )
    parser.add_argument("--version", action="version", version=f"EelDesk {__version__}")
    add = parser.add_subparsers(
        required=True, metavar="{run,quick,update,keep,compare,read,describe}"
    ).add_parser

    run = add("run", help=_("run the models of a project whose results are out of date"))
    run.set_defaults(command=commands.run)
    run.add_argument("project", type=Path, metavar="PROJECT")
    run.add_argument("--only", metavar="NAME", help=_("one model or basin, and what it uses"))
    run.add_argument(
        "--export",
        action="append",
        default=[],
        metavar="TABLE=OUT.xlsx",
        help=_("write one table, such as ices_annex_10"),
    )
    run.add_argument(
        "--annex",
        action="append",
        default=[],
        nargs=2,
        type=Path,
        metavar=("ANNEX.xlsx", "OUT.xlsx"),
        help=_("fill in a copy of ICES Annex 10 or 11"),
    )
    _add_task_flags(run)

    quick = add("quick", help=_("run one model on spreadsheets, without a project"))
    quick.set_defaults(command=commands.quick)
    quick.add_argument("kind", choices=registry.MODELS)
    for flag, metavar, text in (
        ("--table", "NAME=FILE", _("fill a table from a file")),
        ("--set", "PARAMETER=VALUE", _("change a parameter")),
        ("--fit", "NAME[=LOW:HIGH]", _("fit only the quantities named this way")),
    ):
        quick.add_argument(flag, action="append", default=[], metavar=metavar, help=text)
    quick.add_argument("--seed", default="1", metavar="N", help=_("seed of the random draws"))
    _add_task_flags(quick)
    reading.add_reading_flags(quick)

    updating.add_flags(add("update", help=_("add and correct rows of a project from files")))

    read = add("read", help=_("print a table as it is understood, as plain CSV"))
    read.set_defaults(command=commands.read)
    read.add_argument("file", type=Path, metavar="FILE")
    read.add_argument("--as", dest="target", required=True, metavar="KIND.TABLE")
    reading.add_reading_flags(read)

    keeping.add_commands(add)

    listing = add("describe", help=_("list the parameters, tables and tasks of a model"))
    listing.set_defaults(command=describe.describe)
    listing.add_argument("kind", choices=registry.NAMES)
    return parser


def _add_task_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--task", default=RUN, help=_("the task to run (default: run)"))
    parser.add_argument("--save", type=Path, metavar="PROJECT", help=_("save with the results"))
    parser.add_argument("--report", type=Path, metavar="OUT.xlsx", help=_("write the report"))
    parser.add_argument("--brief", action="store_true", help=_("make it the brief report"))
    parser.add_argument(
        "--geopackage", type=Path, metavar="OUT.gpkg", help=_("write the map with its results")
    )
    parser.add_argument("--prepared-by", metavar="NAME", help=_("who signs the report"))
    parser.add_argument("--json", action="store_true", help=_("print the results as JSON"))
