"""The pages of the manual agree with each other, and the guide with the window."""

import re

import pytest
from babel.messages.pofile import read_po
from PySide6.QtWidgets import QWidget

import eeldesk
from eeldesk.gui.dialogs import manual
from eeldesk.system.folders import bundled

DOCS = bundled("docs")
PAGES = sorted(DOCS.rglob("*.md"))
AT_THE_ROOT = [bundled(name) for name in ("README.md", "CONTRIBUTING.md", "CHANGELOG.md")]
FOLDERS = {"en": DOCS, "fr": DOCS / "fr"}


def text_of(page):
    return page.read_text(encoding="utf-8")


def links_of(page):
    """The file and the heading that each link leads to. Web addresses are left out."""
    for name, heading in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", text_of(page)):
        yield ((page.parent / name).resolve() if name else page), heading


def test_the_help_lists_every_page_and_users_pages_exist_in_french():
    listed = {DOCS / f"{name}.md" for name in manual.PAGES}
    assert {page for page in PAGES if "fr" not in page.relative_to(DOCS).parts} == listed
    for name in set(manual.PAGES) - set(manual.TECHNICAL_PAGES):
        assert (DOCS / "fr" / f"{name}.md").exists(), name


@pytest.mark.parametrize("language", FOLDERS)
def test_the_contents_page_has_the_pages_of_the_help_in_their_order(language):
    folder = FOLDERS[language]
    expected = [
        ((DOCS if name in manual.TECHNICAL_PAGES else folder) / f"{name}.md").resolve()
        for name in manual.PAGES[1:]
    ]
    linked = [page for page, _ in links_of(folder / "README.md") if page.name != "README.md"]
    assert linked == expected


def test_links_and_images_lead_somewhere():
    broken = []
    for page in (*PAGES, *AT_THE_ROOT):
        for target, heading in links_of(page):
            found = target.exists()
            if found and heading:
                titles = re.findall(r"^#+ (.+)$", text_of(target), re.MULTILINE)
                found = heading in map(manual.anchor, titles)
            if not found:
                broken.append(f"{page.relative_to(DOCS.parent)}: {target.name}#{heading}")
    assert not broken, "\n".join(broken)


def plainly(label):
    """A label without its shortcut mark, its figures and its typography."""
    label = re.sub(r"\{[^}]*\}|[&…]", "", label).replace("’", "'")
    return " ".join(re.sub(r"[“”«»]", "", label).split())


@pytest.fixture(scope="module")
def labels():
    with bundled("resources", "translations", "fr.po").open("rb") as file:
        messages = [message for message in read_po(file) if message.id]

    def forms(texts):
        return {plainly(f) for text in texts for f in ([text] if isinstance(text, str) else text)}

    return {"en": forms(m.id for m in messages), "fr": forms(m.string for m in messages)}


@pytest.mark.parametrize("language", FOLDERS)
def test_what_the_guide_prints_in_bold_is_a_label_of_the_window(language, labels):
    pages = [FOLDERS[language] / f"{name}.md" for name in (manual.CONTENTS, *manual.GUIDE)]
    if language == "en":
        pages.append(bundled("README.md"))
    unknown = [
        f"{page.name}: {label}"
        for page in pages
        for bold in re.findall(r"\*\*([^*]+)\*\*", text_of(page))
        for label in plainly(bold).split(" > ")
        if label not in labels[language]
    ]
    assert not unknown, "\n".join(unknown)


def test_the_help_shrinks_its_pictures_to_the_page(qtbot):
    qtbot.addWidget(parent := QWidget())
    dialog = manual.ManualDialog(parent)
    for width_px in (1130, 900):  # The second is a small laptop's screen at 150%.
        dialog.resize(width_px, 470)
        for name in ("plans", manual.FIRST_PAGE):
            dialog.show_page(name)
            qtbot.wait(20)
            assert dialog.browser.horizontalScrollBar().maximum() == 0, (name, width_px)


def results_of(example, *names):
    project = eeldesk.open_project(bundled("projects", f"{example}.eeldesk"))
    return [eeldesk.run(project[name]) for name in names]


@pytest.fixture(scope="module")
def worked_figures():
    """By page. The examples that need the recruitment model are too slow to be run here."""
    basin, river = (r.indicators["value"] for r in results_of("river", "Invented basin", "River"))
    (mapped,) = results_of("mapped_river", "River")
    (lagoon,) = results_of("camargue", "Vaccarès and Impériaux lagoons")
    (estuary,) = results_of("vilaine", "Vilaine estuary")
    (lengths,) = results_of("garonne", "Seven water bodies")
    plans = estuary.tables["scenarios"]
    best_plan = plans.loc[plans["settled_percent"].idxmax()]
    site = lengths.tables["samples"].set_index("sample").loc["6 Garonne amont"]

    def tonnes(values, *names):
        return [f"{values[name] / 1000:.1f} t" for name in names]

    def percents(*values):
        return [f" {value:.0f}%" for value in values]

    return {
        "reading-the-verdicts": [
            *tonnes(basin, "b0_kg", "bbest_kg", "bcurrent_kg"),
            *percents(basin["bcurrent_percent"]),
            f"{basin['sum_a']:.2f}",
        ],
        "river": tonnes(river, "production_kg", "escapement_kg", "b0_kg"),
        "counts": tonnes(river, "surveys_alone_kg", "counts_alone_kg"),
        "map": [
            *percents(mapped.indicators["value"]["escapement_percent"]),
            f"{mapped.tables['dams']['dying_kg'].max():.0f} kg",
        ],
        "lagoon": [
            f"{lagoon.indicators['value']['recent_escapement_kg'] / 1000:.0f} t",
            *percents(*lagoon.tables["scenarios"]["last_years_percent"][:3]),
        ],
        "estuary": [
            *(f"{value:.1f}%" for value in plans["settled_percent"][:2]),
            *percents(estuary.indicators["value"]["exploitation_percent"]),
            *percents(best_plan["settled_percent"], -best_plan["catch_change_percent"]),
        ],
        "lengths": percents(site["spy_percent"], site["spy_low_percent"]),
    }


@pytest.mark.parametrize("language", FOLDERS)
def test_the_worked_examples_have_the_figures_that_the_program_gives(language, worked_figures):
    for name, expected in worked_figures.items():
        text = " ".join(text_of(FOLDERS[language] / f"{name}.md").split())
        text = text.replace(",", ".").replace(" %", "%")
        assert [figure for figure in expected if figure not in text] == [], name
