"""A table written in a random dialect reads back as the same table."""

import csv
import datetime as dt
import io
from decimal import Decimal

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.importing.samples import FISH, SERIES, WRITERS, asked, reading_of, rows_of, spec_of

NAMES = st.sampled_from(["Vaccarès", "Rhône, aval", 'Le "Grau"', "a;b", "Somme", "Étang d’Or"])
EELS = st.tuples(
    st.integers(1500, 9500).map(lambda n: Decimal(n) / 10),
    st.none() | st.integers(1, 3_000_000).map(lambda n: Decimal(n) / 1000),
    NAMES,
    st.dates(dt.date(1960, 1, 1), dt.date(2024, 12, 31)),
)
HEADERS = [
    [("length_mm", 1), ("Longueur (cm)", 10), ("LONGUEUR [mm]", 1)],
    [("weight", 1), ("Poids en kg", 1000), ("poids (g)", 1)],
    [("site", 1), (" Station ", 1)],
    [("date", 1), ("DATE", 1)],
]
MARKS = [(".", ""), (",", ""), (",", "\u00a0"), (",", " "), (".", ","), (",", ".")]
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%d.%m.%Y", "%d %B %Y", "%Y/%m/%d"]


def saved(draw, folder, rows, as_text):
    """In any format, under any title, above any note."""
    width = len(rows[0])
    above = draw(st.sampled_from([[], [["Suivi des anguilles, 2020"], []], [[], []]]))
    below = draw(st.sampled_from([[], [[], ["Source : fédération de pêche"]]]))
    kind = draw(st.sampled_from(["csv", "csv", "csv", "xlsx", "xls", "ods"]))
    if kind == "csv" or draw(st.booleans()):
        rows = [[as_text(cell) for cell in row] for row in rows]
    rows = [[float(c) if isinstance(c, Decimal) else c for c in row] for row in rows]
    rows = [row + [None] * (width - len(row)) for row in (*above, *rows, *below)]
    if kind != "csv":
        return WRITERS[kind](folder / f"table.{kind}", rows)
    separator = draw(st.sampled_from(",;\t"))
    text = io.StringIO()
    if draw(st.booleans()):
        text.write(f"sep={separator}\r\n")
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    ending = draw(st.sampled_from(["\n", "\r\n"]))
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=ending).writerows(rows)
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    (folder / "table.csv").write_bytes(text.getvalue().encode(encoding))
    return folder / "table.csv"


def read_back(draw, folder, rows, spec):
    """Any question is answered truthfully, and only two kinds are fair."""
    decimal, grouping = draw(st.sampled_from(MARKS))
    missing, pattern = draw(st.sampled_from(["", "NA", "-", "NC"])), draw(st.sampled_from(DATES))

    def as_text(cell):
        if isinstance(cell, Decimal):
            return f"{cell:,f}".translate({ord("."): decimal, ord(","): grouping})
        if isinstance(cell, dt.date):
            return cell.strftime(pattern)
        return missing if cell is None else str(cell)

    path = saved(draw, folder, rows, as_text)
    truth = {"decimal": "comma" if decimal == "," else "point", "dates": "day-first"}
    return reading_of(path, spec, {key: truth[key] for key in asked(reading_of(path, spec))})


@settings(max_examples=150)
@given(st.lists(EELS, min_size=1, max_size=8), st.data())
def test_individual_fish(tmp_path, eels, data):
    eels[0] = (eels[0][0], eels[0][1] or Decimal(1), *eels[0][2:])
    headers = [data.draw(st.sampled_from(spellings)) for spellings in HEADERS]
    order = data.draw(st.permutations(range(4)))
    rows = [[headers[n][0] for n in order]]
    for eel in eels:
        rows.append(
            [eel[n] / headers[n][1] if isinstance(eel[n], Decimal) else eel[n] for n in order]
        )
    expected = [(float(mm), g and float(g), site, day.isoformat()) for mm, g, site, day in eels]
    assert rows_of(read_back(data.draw, tmp_path, rows, FISH)) == expected


@settings(max_examples=100)
@given(st.lists(NAMES, min_size=1, max_size=4, unique=True), st.integers(2, 6), st.data())
def test_series_long_or_wide(tmp_path, names, size, data):
    years = range(1995, 1995 + size)
    numbers = st.integers(0, 10**7).map(lambda n: Decimal(n) / 100)
    table = {(name, year): data.draw(numbers) for name in names for year in years}
    label = data.draw(st.sampled_from([int, lambda year: f"{year - 1}/{year}"]))
    layouts = [
        [["Série", "Année", "Valeur"], *([n, label(y), v] for (n, y), v in table.items())],
        [["year", *names], *([label(y), *(table[n, y] for n in names)] for y in years)],
        [["series", *map(label, years)], *([n, *(table[n, y] for y in years)] for n in names)],
    ]
    reading = read_back(data.draw, tmp_path, data.draw(st.sampled_from(layouts)), SERIES)
    assert rows_of(reading) == [(name, year, float(value)) for (name, year), value in table.items()]


def answered(path, spec, truth):
    """The reading once each question has its true answer. Any other question fails the test."""
    answers = {}
    while questions := asked(reading_of(path, spec, answers)):
        assert not answers.keys() & set(questions)
        answers |= {key: truth[key] for key in questions}
    return reading_of(path, spec, answers)


def shuffled(draw, folder, columns):
    rows = [list(row) for row in zip(*draw(st.permutations(columns)), strict=True)]
    return saved(draw, folder, rows, lambda cell: "" if cell is None else str(cell))


QUICK = settings(max_examples=50, phases=[Phase.generate])
#: A header, a name for the eel, and one for another fish. The last of each list is unknown.
SPECIES = [
    ("Species", "European eel", "Brown trout"),
    ("code_taxon", "ANG", "PES"),
    ("Fischart", "Aal", "Quappe"),
    ("kalalaji", "Anguilla anguilla", "Lota lota"),
    ("Especie", "AA", "ST"),
]
COUNTS = ["Effectif", "aantal", "No. of fish", "Nº ejemplares", "kpl"]
SITES = ["Station", "libelle_station", "Messstelle", "Lokal"]
UNIT_HEADERS = ["unit", "Einheit", "unidad", "yksikkö"]
FISHES = st.tuples(
    st.booleans(), st.integers(150, 950), st.integers(1, 40), NAMES, st.sampled_from(["mm", "cm"])
)


@QUICK
@given(st.lists(FISHES, min_size=2, max_size=7), st.data())
def test_a_survey_gives_its_eels_or_a_question(tmp_path, fishes, data):
    def draw(options):
        return data.draw(st.sampled_from(options))

    fishes[0] = (True, fishes[0][1], 2, *fishes[0][3:])
    (species, eel, other), count = draw(SPECIES), draw(COUNTS)
    is_eel, mm, counts, sites, units = zip(*fishes, strict=True)
    columns = [
        [species, *(eel if each else other for each in is_eel)],
        [
            "Length",
            *(Decimal(n) / (10 if u == "cm" else 1) for n, u in zip(mm, units, strict=True)),
        ],
        [draw(UNIT_HEADERS), *units],
        [count, *counts],
        [draw(SITES), *sites],
        [draw(["Operator", "Bemerkung"]), *(draw(["JM", "PL"]) for _ in fishes)],
    ]
    truth = {f"keep:{species}": eel, "column:count": count, "across": "none"}
    truth |= {"lots": "each", "totals": "keep"}
    reading = answered(shuffled(data.draw, tmp_path, columns), spec_of("lengths.lengths"), truth)
    assert rows_of(reading) == [fish[1:4] for fish in fishes if fish[0]]


@QUICK
@given(st.lists(st.tuples(*[st.integers(1, 900)] * 2), min_size=1, max_size=5), st.data())
def test_landings_give_their_kilograms_or_a_question(tmp_path, catches, data):
    def draw(options):
        return data.draw(st.sampled_from(options))

    (species, eel, other), total = draw(SPECIES), draw([None, "All gears", "Yhteensä", "Summa"])
    rows, expected = [], []
    for year, (a, b) in enumerate(catches, 2001):
        a, b = a + 20, b + 1000
        rows += [(year, "fyke", eel, a), (year, "line", eel, b)]
        rows += [(year, total, eel, a + b)] * bool(total)
        rows += [(year, "fyke", other, 7)] * draw([0, 1])
        expected += [(year, "fyke", 1000 * a), (year, "line", 1000 * b)]
    years, gears, names, tonnes = zip(*rows, strict=True)
    mass, unit = draw(
        [("Landings (t)", None), ("Tonnes", None), ("Menge", "Tonnen"), ("OBS_VALUE", "TLW")]
    )
    columns = [
        [draw(["Year", "Jahr", "Año", "TIME_PERIOD"]), *years],
        [draw(["Gear", "Redskap", "Vistuig"]), *gears],
        [species, *names],
        [mass, *tonnes],
        [draw(["Value (EUR)", "Erlös", "Valeur (€)", "Värde tkr"]), *(8000 * t for t in tonnes)],
        *([[draw(UNIT_HEADERS), *[unit] * len(rows)]] if unit else []),
    ]
    truth = {f"keep:{species}": eel, "column:landings_kg": mass, "totals": "skip"}
    path = shuffled(data.draw, tmp_path, columns)
    assert rows_of(answered(path, spec_of("demography.landings"), truth)) == expected
