"""GTFS Schedule: the rail trips of one day, from a folder or a zip file, and a plan as a feed."""

from stringline.formats.gtfs.feed import recognises
from stringline.formats.gtfs.reading import read, service_days
from stringline.formats.gtfs.writing import omissions, write

__all__ = ["omissions", "read", "recognises", "service_days", "write"]
