"""railML: infrastructure of versions 2 and 3, and timetables of version 2, which is written."""

from stringline.formats.railml.reading import read, recognises, service_days
from stringline.formats.railml.writing import omissions, write

__all__ = ["omissions", "read", "recognises", "service_days", "write"]
