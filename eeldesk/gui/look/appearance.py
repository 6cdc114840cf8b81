"""Applying the chosen language and theme to the whole application."""

import os

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication

from eeldesk.core.text import install_region, language
from eeldesk.gui import preferences
from eeldesk.gui.look import theme
from eeldesk.system.language import set_language


def apply_preferences() -> None:
    """Widgets made from now on follow them."""
    set_language(preferences.choice("language"))
    install_region(_regional_marks())
    theme.apply(preferences.choice("theme"))
    locale = QLocale("fr_FR" if language() == "fr" else "en_GB")
    QLocale.setDefault(locale)
    application = QApplication.instance()
    assert application is not None
    # Qt's own words, in file dialogs and context menus.
    translator = application.findChild(QTranslator) or QTranslator(application)
    application.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if translator.load(locale, "qtbase", "_", folder):
        application.installTranslator(translator)


def _regional_marks() -> tuple[str, str] | None:
    """On Windows, those of the Region settings, which Excel uses whatever its language."""
    wanted = os.environ.get("EELDESK_REGION")
    region = QLocale(wanted) if wanted else QLocale.system()
    if region.language() == QLocale.Language.C or region.decimalPoint() not in (".", ","):
        return None
    return region.decimalPoint(), region.groupSeparator()
