"""Material Design icons, drawn from the font that QtAwesome ships.

Importing that package would build every class of Qt and load all its fonts: a sixth of the start.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QPainter, QPixmap

#: Of the picture's height.
_GLYPH_SHARE = 0.875


@cache
def _typeface() -> tuple[str, dict[str, str]]:
    """The font's family, and each icon's code in hexadecimal."""
    spec = find_spec("qtawesome")
    assert spec is not None and spec.origin is not None
    fonts = Path(spec.origin).with_name("fonts")
    font, codes = (max(fonts.glob(f"materialdesignicons6-*.{kind}")) for kind in ("ttf", "json"))
    number = QFontDatabase.addApplicationFontFromData(font.read_bytes())
    return QFontDatabase.applicationFontFamilies(number)[0], json.loads(codes.read_bytes())


def icon_picture(name: str, size: QSize, colour: QColor) -> QPixmap:
    family, codes = _typeface()
    font = QFont(family)
    font.setPixelSize(round(_GLYPH_SHARE * size.height()))
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    ratio = max((screen.devicePixelRatio() for screen in QGuiApplication.screens()), default=1.0)
    picture = QPixmap(size * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setFont(font)
        painter.setPen(colour)
        box = QRect(0, 0, size.width(), size.height())
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, chr(int(codes[name], 16)))
    return picture
