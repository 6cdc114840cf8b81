"""Reading a table on the command line, where flags answer what the import dialog would ask."""

import argparse
import csv
import re
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TextIO

from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table import Table, TableSpec
from eeldesk.core.table_checks import without_its_cell
from eeldesk.core.text import Label, T, _
from eeldesk.importing.questions import Topic, key
from eeldesk.importing.reading import Reading
from eeldesk.importing.values.cells import as_plain_text
from eeldesk.scripting.reading import COLUMN_TOPICS, TableReader, idle_answer

_FLAGS: dict[Topic, tuple[str, Label]] = {
    "sheet": ("NAME", T("the sheet to read")),
    "header-row": ("ROW", T("the row that holds the headers, or none")),
    "encoding": ("NAME", T("the character set of a text file that is not Unicode")),
    "separator": ("NAME", T("comma, semicolon, tab, bar, space or none")),
    "across": ("COLUMN", T("the column whose values run across a wide sheet, or none")),
    "column": ("COLUMN=HEADER", T("the header or letter that feeds a column, or none")),
    "fill": ("COLUMN=VALUE", T("one value for every row of a column")),
    "unit": ("COLUMN=UNIT", T("the unit that the file uses for a column")),
    "decimal": ("MARK", T("comma or point, for numbers such as 1,234")),
    "dates": ("ORDER", T("day-first, month-first or year-first, for dates such as 01/02/03")),
    "epoch": ("YEAR", T("1900 or 1904, for dates written as numbers of days")),
    "ranges": ("POINT", T("lower or middle, for classes such as 30-35")),
    "blanks": ("RULE", T("above or none: whether an empty name or date repeats the one above")),
    "spellings": ("RULE", T("same or apart, for names that differ only by case or accents")),
    "keep": ("HEADER=VALUE", T("keep the rows with this value; repeat it for more, or give all")),
    "repeats": ("RULE", T("sum, sum-season or mean, for rows that share a key")),
    "faulty": ("RULE", T("skip or empty, for cells with a problem")),
    "code": ("COLUMN/CODE=VALUE", T("what an unknown code stands for, or missing, or skip")),
    "lots": ("RULE", T("share, measured or each, for a lot’s count repeated on its measured eels")),
    "batches": ("RULE", T("spread, middle or none, for eels with a smallest and a largest length")),
    "merged": ("RULE", T("once, share or each, for a figure merged over several rows")),
    "totals": ("RULE", T("skip or keep, for rows that equal the sum of others")),
    "struck": ("RULE", T("skip or keep, for cells that are struck through")),
    "scaled": ("RULE", T("shown or stored, for figures that a number format divides")),
    "swapped": ("RULE", T("restore or keep, for dates whose day and month Excel swapped")),
    "seasons": ("RULE", T("end, start or calendar: what the year of a season with months is")),
    "crs": ("CODE", T("the EPSG code of coordinates whose system is not named, or is wrong")),
    "axes": ("RULE", T("swap or keep, for a longitude and a latitude that seem swapped")),
    "others": ("RULE", T("ignore, for unknown columns that sort the rows into groups")),
    "uncounted": (
        "RULE",
        T("zero or skip, for a visit or a day whose eels may not have been counted"),
    ),
    "catch": ("RULE", T("passes or total, where the passes do not add up to their total")),
    "unmatched": ("RULE", T("skip or keep, for fish whose visit is not among the operations")),
}


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        _("reading tables"),
        _("With several tables, start an answer with its table, as in --sheet effort:2020."),
    )
    for topic, (metavar, text) in _FLAGS.items():
        group.add_argument(
            f"--{topic}",
            dest=f"reading_{topic}",
            action="append",
            default=[],
            metavar=metavar,
            help=str(text).replace("%", "%%"),
        )


def read_table_file(
    path: Path | str, spec: TableSpec, related: Mapping[str, Table], args: argparse.Namespace
) -> Table:
    """Prints what was assumed or left out. Raises `InputError` on a problem or a question."""
    return FlagReader(args).read(Path(path), spec, related)


def read_joint_file(
    path: Path, spec: TableSpec, args: argparse.Namespace
) -> Mapping[str, Table] | None:
    """Both tables of a sheet that holds two, as `read_table_file` reads one. Or else None."""
    return FlagReader(args).read_joint(path, spec, {})


def reader_of(args: argparse.Namespace) -> TableReader:
    return FlagReader(args)


class FlagReader(TableReader):
    def __init__(self, args: argparse.Namespace, reads_all: bool = False) -> None:
        """With ``reads_all``, it reads every table named, and ends with `report_idle_flags`."""
        self._args, self._tables = args, _tables_named(args)
        self.reads_several = reads_all and len(self._tables) > 1
        #: With several tables: whether each flag has acted on one of those read so far.
        self._has_acted: dict[str, bool] = {}
        #: By table: its file, the reading of it, and the row of that reading for each of its own.
        self._sources: dict[str, tuple[Path, Reading, Sequence[int]]] = {}

    def was_read(self, path: Path, spec: TableSpec, reading: Reading) -> None:
        rows: Mapping[str, Sequence[int]] = {spec.name: range(len(reading.table))}
        if spec.visits:
            rows = spec.visits.sources(reading.table)
        self._sources |= {name: (path, reading, own) for name, own in rows.items()}

    def in_its_file(self, problem: Problem) -> Problem:
        """A fault that a model finds in a table, placed by the file's own row and header."""
        fault = without_its_cell(problem)
        if fault is None or problem.row is None or problem.table not in self._sources:
            return problem
        path, reading, rows = self._sources[problem.table]
        place = [str(path), *reading.where(problem.replace(row=rows[problem.row]))]
        return problem.replace(text=T("{name}: {value}", name=place, value=fault))

    def idle(self, spec: TableSpec, keys: Sequence[str]) -> None:
        if not self.reads_several:
            super().idle(spec, keys)
            return
        columns = [column.name for column in spec.columns]
        for name, values in _answers(spec, self._args, self._tables, is_strict=False).items():
            topic, _colon, subject = name.partition(":")
            flag = f"--{topic} {_quoted(f'{subject}={values[0]}' if subject else values[0])}"
            fits = topic not in COLUMN_TOPICS or subject.partition("/")[0] in columns
            self._has_acted[flag] = self._has_acted.get(flag, False) or (fits and name not in keys)

    def report_idle_flags(self) -> None:
        """Once every table is read, since a flag that names no table is offered to each."""
        for flag in (flag for flag, has_acted in self._has_acted.items() if not has_acted):
            if flag.startswith(("--keep", "--column", "--fill", "--unit")):
                raise InputError(T("{flag}: none of the tables has that column.", flag=flag))
            self.warn(idle_answer(flag))

    def answers(self, spec: TableSpec) -> dict[str, tuple[str, ...]]:
        return _answers(spec, self._args, self._tables, is_strict=not self.reads_several)

    def syntax(self, spec: TableSpec, topic: Topic, subject: str = "", value: str = "…") -> str:
        table = f"{spec.name}:" if len(self._tables) > 1 else ""
        answer = f"{subject}={value}" if subject else value
        return f"--{topic} {_quoted(table + answer)}"

    def warn(self, text: Label, topic: Topic | None = None) -> None:
        print(f"{text} [--{topic}]" if topic else text, file=sys.stderr)

    def summarise(self, text: Label) -> None:
        print(text, file=sys.stderr)


def _tables_named(args: argparse.Namespace) -> list[str]:
    given = getattr(args, "table", None)
    given = given if isinstance(given, list) else []
    return [item.partition("=")[0] if isinstance(item, str) else item[0] for item in given]


def _answers(
    spec: TableSpec, args: argparse.Namespace, tables: list[str], is_strict: bool
) -> dict[str, tuple[str, ...]]:
    answers: dict[str, tuple[str, ...]] = {}
    names = [column.name for column in spec.columns]
    for topic, (metavar, _help) in _FLAGS.items():
        for text in getattr(args, f"reading_{topic}", ()):
            table, colon, rest = text.partition(":")
            is_addressed = bool(colon) and table in (spec.name, *tables)
            if is_addressed and table != spec.name:
                continue
            text = rest if is_addressed else text
            if "=" not in metavar:
                answers[topic] = (text,)
                continue
            subject, equals, value = (
                text.rpartition("=") if topic == "code" else text.partition("=")
            )
            if not equals or not value:
                raise InputError(T("Write --{flag} {form}.", flag=topic, form=metavar))
            is_unknown = topic in COLUMN_TOPICS and subject.partition("/")[0] not in names
            if is_unknown and (is_strict or is_addressed):
                raise InputError(
                    T(
                        "--{flag}: the table {table} has no column “{name}”, only: {known}.",
                        flag=topic,
                        table=spec.name,
                        name=subject,
                        known=names,
                    )
                )
            before = answers.get(key(topic, subject), ()) if topic == "keep" else ()
            answers[key(topic, subject)] = (*before, value)
    return answers


def _quoted(argument: str) -> str:
    return f'"{argument}"' if re.search(r"[\s()&|<>]", argument) else argument


def write_csv(table: Table, spec: TableSpec, stream: TextIO) -> None:
    """Commas, decimal points, ISO dates, and the columns' own names in their own order."""
    names = [column.name for column in spec.columns if column.name in table.columns]
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(names)
    writer.writerows(zip(*(map(as_plain_text, table.columns[n]) for n in names), strict=True))
