"""Choosing the language, and loading its catalogue."""

import gettext
import io
import locale
import os
import sys

from eeldesk.core import text
from eeldesk.system.folders import bundled

#: Each language in its own words.
LANGUAGES = {"en": "English", "fr": "Français"}


def system_language() -> str:
    """``EELDESK_LANGUAGE`` if set, else the language of the user's desktop, else English."""
    wanted = os.environ.get("EELDESK_LANGUAGE", "")
    if not wanted and sys.platform == "win32":
        import ctypes

        wanted = locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), "")
    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        wanted = wanted or os.environ.get(variable, "")
    return wanted[:2].lower() if wanted[:2].lower() in LANGUAGES else "en"


def set_language(code: str | None = None) -> None:
    """Use a language from now on; by default, the system's."""
    code = code if code in LANGUAGES else system_language()
    text.install(code, gettext.NullTranslations() if code == "en" else _catalogue(code))


def _catalogue(code: str) -> gettext.NullTranslations:
    """A saved result keeps the messages of the version that made it, reworded since or not."""
    catalogue = _compiled(code)
    catalogue.add_fallback(_compiled(f"{code}-retired"))
    return catalogue


def _compiled(name: str) -> gettext.NullTranslations:
    # Compiled at each start, so that no build step stands between a checkout and its French.
    from babel.messages.mofile import write_mo
    from babel.messages.pofile import read_po

    compiled = io.BytesIO()
    with bundled("resources", "translations", f"{name}.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    compiled.seek(0)
    return gettext.GNUTranslations(compiled)
