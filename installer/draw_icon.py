"""Write the PNG and ICO icons from ``resources/icons/eeldesk.svg``.

python installer/draw_icon.py
"""

from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

ICON = Path(__file__).resolve().parent.parent / "resources" / "icons" / "eeldesk"
SIZES_PX = (16, 20, 24, 32, 40, 48, 64, 256)


def main() -> None:
    image = QImage(256, 256, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(f"{ICON}.svg").render(painter)
    image.save(f"{ICON}.png")
    with Image.open(f"{ICON}.png") as picture:
        picture.save(f"{ICON}.ico", sizes=[(size, size) for size in SIZES_PX])


if __name__ == "__main__":
    main()
