"""Import of a workbook of measured eels, beside ``pandas.read_excel`` with openpyxl.

Ours is the whole job: headers, units, dates, checks. Pandas only loads the cells.
Run ``python -m tests.benchmarks.importing``; ``--more`` adds CSV and a stray far cell.
"""

import csv
import datetime as dt
import gc
import random
import sys
import tempfile
import time
from pathlib import Path

import pandas as pd
import xlsxwriter

from eeldesk.importing.formats.sources import Source
from eeldesk.importing.reader import read
from eeldesk.importing.reading import Request
from eeldesk.models import registry

HEADERS = ["Station", "Date", "Longueur (cm)", "Poids (g)", "Stade"]
SMALL, LARGE, FISH = 20_000, 200_000, 50_000


def eels(count):
    draw = random.Random(1)
    for _ in range(count):
        length_cm = round(draw.uniform(12, 90), 1)
        yield (
            f"Station {draw.randrange(60)}",
            dt.date(2005, 1, 1) + dt.timedelta(draw.randrange(6000)),
            length_cm,
            round(0.0015 * length_cm**3 * draw.uniform(0.8, 1.2), 1),
            draw.choice(["jaune", "argentée"]),
        )


def workbook(path, count, stray=False):
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADERS, *eels(count)]):
            sheet.write_row(number, 0, row)
        if stray:
            sheet.write("E1048576", "x")
    return path


def text_file(path, count):
    with path.open("w", encoding="cp1252", newline="") as file:
        writer = csv.writer(file, delimiter=";")
        writer.writerow(HEADERS)
        for site, day, *numbers, stage in eels(count):
            commas = (str(number).replace(".", ",") for number in numbers)
            writer.writerow([site, f"{day:%d/%m/%Y}", *commas, stage])
    return path


def survey(path, count):
    """A row for each fish, one in four of which is an eel."""
    draw = random.Random(1)
    with xlsxwriter.Workbook(path, {"default_date_format": "dd/mm/yyyy"}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Site", "Date", "Area (m2)", "Pass", "Species", "Length (mm)"])
        for n in range(count):
            visit = [f"Site {n // 100 % 60}", dt.date(2005, 1, 1) + dt.timedelta(n // 100), 200]
            species = draw.choice(["Eel", "Roach", "Trout", "Pike"])
            sheet.write_row(n + 1, 0, [*visit, draw.randint(1, 3), species, draw.randint(90, 800)])
    return path


def gathered(path):
    reading = read(Source(path), Request(spec=registry.kind("river").table("operations")))
    assert reading.is_ready


def seconds(action, repeats):
    """The least processor time of some tries."""
    times = []
    for _ in range(repeats):
        gc.collect()
        start = time.process_time()
        action()
        times.append(time.process_time() - start)
    return min(times)


def ours(path, count):
    def action():
        reading = read(Source(path), Request(spec=registry.kind("demography").table("fish")))
        assert reading.is_ready
        assert len(reading.table) == count

    return seconds(action, 3)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        small = ours(workbook(folder / "small.xlsx", SMALL), SMALL)
        large = ours(workbook(folder / "large.xlsx", LARGE), LARGE)
        peer = seconds(lambda: pd.read_excel(folder / "large.xlsx", engine="openpyxl"), 1)
        print(f"xlsx, {SMALL:,} rows of {len(HEADERS)} columns: {small:.2f} s")
        print(f"xlsx, {LARGE:,} rows: {large:.2f} s, {large / small:.1f} times as long (aim: 10)")
        print(f"pandas with openpyxl: {peer:.2f} s, {peer / large:.1f} times ours (aim: 3 or more)")
        fish = survey(folder / "survey.xlsx", FISH)
        own = seconds(lambda: gathered(fish), 2)
        peer = seconds(lambda: pd.read_excel(fish, engine="openpyxl"), 1)
        print(f"a survey of {FISH:,} fish: {own:.2f} s; pandas takes {peer / own:.1f} times that")
        if "--more" in sys.argv:
            print(f"CSV, {LARGE:,} rows: {ours(text_file(folder / 'a.csv', LARGE), LARGE):.2f} s")
            stray = ours(workbook(folder / "stray.xlsx", LARGE, stray=True), LARGE)
            print(f"xlsx, {LARGE:,} rows and a cell at E1048576: {stray:.2f} s")


if __name__ == "__main__":
    main()
