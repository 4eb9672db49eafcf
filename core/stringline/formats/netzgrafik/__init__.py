"""The JSON export of the Netzgrafik-Editor: a clock-face timetable, read as patterns."""

from stringline.formats.netzgrafik.reading import read, recognises

__all__ = ["read", "recognises"]
