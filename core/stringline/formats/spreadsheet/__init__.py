"""Timetables as planners keep them in spreadsheets, and the workbook that we write for them."""

from stringline.formats.spreadsheet.reading import Understood, read, recognises, understand
from stringline.formats.spreadsheet.writing import write

__all__ = ["Understood", "read", "recognises", "understand", "write"]
