"""The plain CSV pair: a timetable with a row for each call, and a table of its line."""

from stringline.formats.plain.line_table import line_table_beside
from stringline.formats.plain.reading import read, read_plan, recognises
from stringline.formats.plain.writing import write

__all__ = ["line_table_beside", "read", "read_plan", "recognises", "write"]
