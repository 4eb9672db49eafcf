"""OSRD's RailJSON infrastructure, and its train schedules."""

from stringline.formats.osrd.files import has_infrastructure, has_schedules
from stringline.formats.osrd.reading import read_infrastructure, read_schedules

__all__ = ["has_infrastructure", "has_schedules", "read_infrastructure", "read_schedules"]
