"""Translates the words of the charts and their export outside of widgets."""

from PySide6.QtCore import QCoreApplication


def tr(text: str) -> str:
    return QCoreApplication.translate("charts", text)
