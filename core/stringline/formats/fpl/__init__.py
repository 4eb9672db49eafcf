"""The `.fpl` files of jTrainGraph and FPLedit: one line, or FPLedit's network of routes."""

from stringline.formats.fpl.reading import read, recognises, service_days
from stringline.formats.fpl.writing import omissions, write

__all__ = ["omissions", "read", "recognises", "service_days", "write"]
