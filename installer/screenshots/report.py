"""The first page of the brief report, as LibreOffice prints it."""

import os
import shutil
import subprocess

from PIL import Image, ImageOps

from eeldesk.core.text import language
from eeldesk.reports.brief.workbook import write_brief
from installer.screenshots.studio import Picture, Studio, Unavailable

_DOTS_PER_INCH = 100


def first_page(studio: Studio) -> Picture:
    office, printer = shutil.which("soffice"), shutil.which("pdftoppm")
    if not (office and printer):
        raise Unavailable("it needs LibreOffice (soffice) and Poppler (pdftoppm) on the PATH")
    studio.open("river")
    book = studio.folder / "report.xlsx"
    write_brief(studio.session.workspace, book)
    # With a profile of its own, LibreOffice converts even while the user has it open.
    profile = f"-env:UserInstallation={(studio.folder / 'office').as_uri()}"
    # A cell shows its number with the separators of the reader's region.
    region = {"LC_ALL": "fr_FR.UTF-8" if language() == "fr" else "en_GB.UTF-8"}
    for command in (
        [office, "--headless", profile, "--convert-to", "pdf", book.name],
        [printer, "-r", str(_DOTS_PER_INCH), "-singlefile", "-png", "report.pdf", "report"],
    ):
        subprocess.run(
            command, cwd=studio.folder, env=os.environ | region, check=True, capture_output=True
        )
    with Image.open(book.with_suffix(".png")) as file:
        page = file.convert("RGB")
    printed = page.crop(ImageOps.invert(page).getbbox())
    return ImageOps.expand(ImageOps.expand(printed, 24, "white"), 1, "silver")
