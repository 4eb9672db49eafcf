"""GTFS Schedule: the rail trips of one day, from a folder or a zip file."""

from stringline.formats.gtfs.feed import recognises
from stringline.formats.gtfs.reading import read, service_days

__all__ = ["read", "recognises", "service_days"]
