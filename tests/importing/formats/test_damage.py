"""Whatever is done to its bytes, a file that we parse ourselves gives a table or says why not."""

import zipfile

from eeldesk.importing.formats import sheet
from tests.fuzzing import damaged_bytes, rounds
from tests.importing.samples import FISH, asked, faults, reading_of, write_ods

ROWS = [
    ["site", "date", "length (mm)", "weight", "count"],
    *([f"Étang {n % 3}", f"2020-05-{n + 1:02}", 300 + 7 * n, 41.5 + n, 1] for n in range(12)),
]


def is_read(path):
    reading = reading_of(path, FISH)
    assert reading.is_ready or asked(reading) or faults(reading)
    return reading.is_ready


def test_damaged_delimited_text(tmp_path):
    pieces = [b'"', b'\\"', b";", b",", b"\t", b"\r", b"\n", b"\0", b"\xff\xfe", b"sep=|\n"]
    pieces += [b"9" * 400, b"1e999", b"x" * 140_000, b"\xef\xbb\xbf", b"```", b"-", b"\xc2\xb2"]
    outcomes = set()
    for rng in rounds(150):
        text = "\r\n".join(";".join(map(str, row)) for row in ROWS)
        text = text.replace(";", rng.choice(";,\t| "))
        data = text.encode(rng.choice(["utf-8", "utf-8", "cp1252", "utf-16"]))
        (tmp_path / "a.csv").write_bytes(damaged_bytes(data, rng, pieces))
        outcomes.add(is_read(tmp_path / "a.csv"))
    assert outcomes == {True, False}


def test_a_damaged_libreoffice_workbook(tmp_path, monkeypatch):
    monkeypatch.setattr(sheet, "MOST_CELLS", 20_000)
    with zipfile.ZipFile(write_ods(tmp_path / "whole.ods", ROWS)) as whole:
        content = whole.read("content.xml")
    attributes = ("number-columns-repeated", "number-rows-repeated", "number-rows-spanned")
    numbers = ("0", "-1", "-999999999", "3", "999999999", "1e3", "", "nan")
    outcomes = set()
    for rng in rounds(150):
        if rng.random() < 0.3:
            data = damaged_bytes(content, rng, [b"<", b"&", b'"', b"9" * 400, b"inf", b"e999"])
        else:
            data = content
            for name in rng.sample(attributes, rng.randint(1, 3)):
                tag = b"<table:table-row" if "rows-repeated" in name else b"<table:table-cell"
                at = data.rfind(tag, 0, rng.randrange(data.index(tag) + len(tag), len(data)))
                added = f' table:{name}="{rng.choice(numbers)}"'.encode()
                data = data[: at + len(tag)] + added + data[at + len(tag) :]
        with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
            archive.writestr("content.xml", data)
        outcomes.add(is_read(tmp_path / "a.ods"))
    assert outcomes == {True, False}
