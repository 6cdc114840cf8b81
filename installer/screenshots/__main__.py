"""Retake the manual's pictures: all of them, or those that are named.

python -m installer.screenshots [--into FOLDER] [NAME ...]
"""

import argparse
import os
import tempfile
from pathlib import Path

from PySide6.QtWidgets import QApplication

from eeldesk.gui import preferences
from eeldesk.gui.look import appearance
from eeldesk.project.workspace import Workspace
from eeldesk.system.folders import bundled
from eeldesk.system.language import LANGUAGES
from installer.screenshots.scenes import SCENES
from installer.screenshots.studio import Studio, Unavailable, save


def main() -> None:
    parser = argparse.ArgumentParser(description="Retake the manual's pictures.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(SCENES))
    parser.add_argument("--into", type=Path, default=bundled("docs"), help="in place of docs/")
    asked = parser.parse_args()
    if unknown := [name for name in asked.names if name not in SCENES]:
        parser.error(f"no picture is named {unknown[0]}: choose from {', '.join(SCENES)}")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    QApplication([])
    # A result holds its words untranslated, so one run serves both languages.
    already_run: dict[tuple[str, str], Workspace] = {}
    for code in LANGUAGES:
        images = asked.into / ("" if code == "en" else code) / "images"
        with tempfile.TemporaryDirectory() as folder:
            os.environ["EELDESK_HOME"] = folder
            preferences.settings().setValue("language", code)
            preferences.settings().setValue("theme", "light")
            appearance.apply_preferences()
            studio = Studio(Path(folder), already_run)
            for name in asked.names or SCENES:
                path = images / f"{name}.png"
                try:
                    save(SCENES[name](studio), path)
                except Unavailable as reason:
                    print(f"{path} was not retaken: {reason}", flush=True)
                else:
                    print(f"{path}: {path.stat().st_size / 1000:.0f} kB", flush=True)
            studio.close()


if __name__ == "__main__":
    main()
