"""A network for a timetable that comes without one, fitted so that nothing conflicts."""

from stringline.formats.inference.course import Course, Halt, Journey, Place
from stringline.formats.inference.project import infer_project

__all__ = ["Course", "Halt", "Journey", "Place", "infer_project"]
